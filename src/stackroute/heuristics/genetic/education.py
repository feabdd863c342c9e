"""Education: the repair and the local search that turn the routes of an offspring into a good solution."""

from collections.abc import Sequence

from stackroute._core import CompactRoute, CompactSolution, RouteSearch
from stackroute.control import StopToken
from stackroute.heuristics.budget import Effort
from stackroute.heuristics.search_problem import SearchProblem

# The length of GRASP's restricted candidate list.
_CANDIDATES = 15
# For each request: the iterations that one attempt to drop a route may take, and the perturbations.
_FLEET_ITERATIONS, _PERTURBATIONS = 3, 5


class Education:
    """One thread's compiled search, which educates one offspring at a time."""

    def __init__(self, problem: SearchProblem, seed: int, stop: StopToken) -> None:
        self._problem = problem
        self.search = RouteSearch(problem.instance, seed, stop)

    def educate(self, routes: Sequence[CompactRoute], effort: Effort) -> CompactSolution:
        """Repair, complete and improve the routes, and return the result. No routes give a GRASP solution."""
        search, size = self.search, self._problem.requests
        end = search.iterations + effort.iterations

        def share(per_request: int) -> Effort:
            return Effort(min(per_request * size, end - search.iterations), effort.seconds)

        search.load(routes)
        search.construct(search.current().vehicles)
        search.build_routes(_CANDIDATES)
        if search.insert_unassigned(size, *share(_PERTURBATIONS)):
            return search.best()
        while (best := search.best()).vehicles > 1:
            search.drop_route()
            if search.insert_unassigned(best.vehicles - 1, *share(_FLEET_ITERATIONS)):
                break
            if search.best().vehicles >= best.vehicles:
                break
        search.load(search.best().routes)
        search.descend()
        vehicles = search.best().vehicles if self._problem.indexed.vehicles_first else size
        search.anneal(vehicles, 0.0, 0.0, *share(_PERTURBATIONS))
        search.load(search.best().routes)
        search.descend()
        return search.best()

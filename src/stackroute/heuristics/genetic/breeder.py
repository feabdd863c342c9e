"""One thread of the population search: it turns the routes of an offspring into a good solution."""

from collections.abc import Sequence

from stackroute._core import RouteSearch, Snapshot, Tour
from stackroute.control import StopToken
from stackroute.heuristics.budget import Effort
from stackroute.heuristics.encoding import Encoding

_CANDIDATES = 15
# For each request: the iterations that one attempt to drop a route may take, and the perturbations.
_ELIMINATIONS, _PERTURBATIONS = 3, 5


class Breeder:
    def __init__(self, encoding: Encoding, seed: int, stop: StopToken) -> None:
        self._encoding, self._stop = encoding, stop
        self.search = RouteSearch(encoding.instance, seed)

    def raise_offspring(self, tours: Sequence[Tour], effort: Effort) -> Snapshot:
        """Repair and complete the routes, then improve them. Without routes, this is one GRASP solution."""
        search, size, stop = self.search, self._encoding.requests, self._stop
        end = search.iterations + effort.iterations

        def share(per_request: int) -> Effort:
            return Effort(min(per_request * size, end - search.iterations), effort.seconds)

        search.load(tours)
        search.construct(search.current().vehicles, stop)
        search.build_routes(_CANDIDATES, stop)
        if search.serve_absent(size, *share(_PERTURBATIONS), stop):
            return search.best()
        while (best := search.best()).vehicles > 1:
            search.drop_route()
            if search.serve_absent(best.vehicles - 1, *share(_ELIMINATIONS), stop):
                break
            if search.best().vehicles >= best.vehicles:
                break
        search.load((best := search.best()).tours)
        search.descend(stop)
        vehicles = search.best().vehicles if self._encoding.vehicles_first else size
        search.anneal(vehicles, 0.0, 0.0, *share(_PERTURBATIONS), stop)
        search.load(search.best().tours)
        search.descend(stop)
        return search.best()

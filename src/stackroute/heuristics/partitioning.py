"""Set partitioning: the cheapest plan that can be put together from the routes seen."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from stackroute._core import CompactRoute, CompactSolution, RouteStore
from stackroute.backends import Backend, load_backend
from stackroute.backends.mip import MipOptions
from stackroute.backends.model import Model, Row, Variable
from stackroute.control import StopToken
from stackroute.control.deadline import call_with_deadline
from stackroute.heuristics.search_problem import SearchProblem, route_cost

_MIP_COLUMNS = 600
_MIP_NODES = 50
# Beyond this, sums of duals could overflow.
_DEAREST = 1e100
# With fewer routes, a MIP solver seldom finds in its time what the compiled search has missed.
_FEWEST_ROUTES_FOR_MIP = 20


class SetPartitioning:
    """A store of routes, with a compiled search over them and a MIP for plans of many routes.

    Leaving out a request with a penalty is a route too, of a vehicle type beyond the problem's.

    Args:
        problem: The problem.
        backend: The MIP solver that the user has named, if any.

    Attributes:
        solves: The number of compiled searches so far.
        seconds: The time that the MIPs have taken.
    """

    def __init__(self, problem: SearchProblem, backend: str | None) -> None:
        self._problem, self._backend_name = problem, backend
        self._omitting = len(problem.counts)
        self._counts = problem.counts + [problem.requests] * bool(problem.penalties)
        self._store = RouteStore(problem.requests, self._counts, problem.indexed.vehicles_first)
        self._finished = False
        self.solves, self.seconds = 0, 0.0

    @cached_property
    def backend(self) -> Backend:
        """The MIP solver, which is loaded when it is first needed."""
        return load_backend(self._backend_name or "highs")

    def add(self, routes: Iterable[CompactRoute]) -> None:
        """Store routes. Of those with one vehicle type and set of requests, the cheapest stays."""
        self._store.add(list(routes))

    def can_help(self, best: CompactSolution) -> bool:
        """Return whether a partitioning could improve on this solution."""
        # Two long routes have no parts to mix, and annealing alone solves a dozen requests.
        large = best.vehicles > 2 and self._problem.requests > 12
        # The limit on the routes would count the omissions.
        if self._problem.penalties and self._problem.indexed.vehicles_first:
            return False
        return large and not best.unassigned and 0 < route_cost(best) < _DEAREST

    def search(self, best: CompactSolution, work: float, stop: StopToken) -> CompactSolution:
        """Return a solution no worse than the complete one `best`, after looking at about `work` routes."""
        if penalties := self._problem.penalties:
            mean = route_cost(best) / best.vehicles
            self._store.forget(self._omitting)
            self._store.add([self._omission(r, mean) for r, penalty in penalties.items() if penalty < mean])
        routes, self._finished = self._store.partition(self._columns(best), work, stop)
        self.solves += 1
        return self._solution(routes)

    def wants_mip(self, best: CompactSolution) -> bool:
        """Return whether a MIP should follow the last `search`. With a named backend it always does."""
        return bool(self._backend_name) or (not self._finished and best.vehicles >= _FEWEST_ROUTES_FOR_MIP)

    def solve_mip(self, best: CompactSolution, stop: StopToken) -> CompactSolution:
        """Return a solution no worse than `best`, from the most promising routes of the last `search`."""
        began = stop.elapsed()
        known = self._columns(best)
        backend, routes = self.backend, [*known, *self._store.promising(_MIP_COLUMNS)]
        if len(routes) == len(known) or stop.stopped():
            return best
        start = (np.arange(len(routes)) < len(known)).astype(np.float64)
        options = MipOptions(stop, start=start, good_start=True, node_limit=_MIP_NODES)
        solved = call_with_deadline(lambda: backend.solve_mip(self._model(routes, best), options), stop)
        self.seconds += stop.elapsed() - began
        values = solved.values if solved else None
        return (
            best
            if values is None
            else self._solution([routes[index] for index in np.flatnonzero(values > 0.5)])
        )

    def _columns(self, solution: CompactSolution) -> list[CompactRoute]:
        """Return the routes of a solution, and its omissions."""
        routes, mean = solution.routes, route_cost(solution) / solution.vehicles
        left_out = self._problem.left_out(routes) if self._problem.penalties else []
        return routes + [self._omission(request, mean) for request in left_out]

    def _omission(self, request: int, most: float) -> CompactRoute:
        """Return the column that leaves a request out. A huge penalty would drown the routes' costs."""
        return CompactRoute(self._omitting, [request], [0], [0], min(self._problem.penalties[request], most))

    def _solution(self, columns: Sequence[CompactRoute]) -> CompactSolution:
        return self._problem.solution_of([route for route in columns if route.vehicle != self._omitting])

    def _model(self, routes: Sequence[CompactRoute], best: CompactSolution) -> Model:
        """Build the MIP. Costs are in units of the mean route of `best`, whatever the problem's own scale."""
        problem = self._problem
        unit = route_cost(best) / best.vehicles
        variables = [Variable(f"r{i}", route.cost / unit, 0.0, 1.0, True) for i, route in enumerate(routes)]
        serving: list[list[int]] = [[] for _ in range(problem.requests)]
        driven_by: list[list[int]] = [[] for _ in self._counts]
        for column, route in enumerate(routes):
            driven_by[route.vehicle].append(column)
            for node in route.nodes:
                if node < problem.requests:
                    serving[node].append(column)
        # The rows are equalities, since a route need not stay feasible without one of its requests.
        sums = [(columns, 1.0, 1.0) for columns in serving]
        sums += [
            (columns, -math.inf, count)
            for columns, count in zip(driven_by, self._counts, strict=True)
            if columns
        ]
        if problem.indexed.vehicles_first:
            sums.append((list(range(len(routes))), -math.inf, best.vehicles))
        rows = [
            Row(columns, [1.0] * len(columns), low, high, f"c{i}")
            for i, (columns, low, high) in enumerate(sums)
        ]
        return Model(variables, rows)

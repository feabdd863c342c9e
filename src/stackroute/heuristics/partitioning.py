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
from stackroute.heuristics.search_problem import SearchProblem

_MIP_COLUMNS = 600
_MIP_NODES = 50
# Beyond this, sums of duals could overflow.
_DEAREST = 1e100
# With fewer routes, a MIP solver seldom finds in its time what the compiled search has missed.
_FEWEST_ROUTES_FOR_MIP = 20


class SetPartitioning:
    """A store of routes, with a compiled search over them and a MIP for plans of many routes.

    Args:
        problem: The problem.
        backend: The MIP solver that the user has named, if any.

    Attributes:
        solves: The number of compiled searches so far.
        seconds: The time that the MIPs have taken.
    """

    def __init__(self, problem: SearchProblem, backend: str | None) -> None:
        self._problem, self._backend_name = problem, backend
        self._store = RouteStore(problem.requests, problem.counts, problem.indexed.vehicles_first)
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
        return large and not best.unassigned and 0 < best.cost < _DEAREST

    def search(self, best: CompactSolution, work: float, stop: StopToken) -> CompactSolution:
        """Return a solution no worse than the complete one `best`, after looking at about `work` routes."""
        routes, self._finished = self._store.partition(best.routes, work, stop)
        self.solves += 1
        return CompactSolution(routes)

    def wants_mip(self, best: CompactSolution) -> bool:
        """Return whether a MIP should follow the last `search`. With a named backend it always does."""
        return bool(self._backend_name) or (not self._finished and best.vehicles >= _FEWEST_ROUTES_FOR_MIP)

    def solve_mip(self, best: CompactSolution, stop: StopToken) -> CompactSolution:
        """Return a solution no worse than `best`, from the most promising routes of the last `search`."""
        began = stop.elapsed()
        backend, routes = self.backend, [*best.routes, *self._store.promising(_MIP_COLUMNS)]
        if len(routes) == best.vehicles or stop.stopped():
            return best
        start = (np.arange(len(routes)) < best.vehicles).astype(np.float64)
        options = MipOptions(stop, start=start, good_start=True, node_limit=_MIP_NODES)
        solved = call_with_deadline(lambda: backend.solve_mip(self._model(routes, best), options), stop)
        self.seconds += stop.elapsed() - began
        values = solved.values if solved else None
        return (
            best
            if values is None
            else CompactSolution([routes[index] for index in np.flatnonzero(values > 0.5)])
        )

    def _model(self, routes: Sequence[CompactRoute], best: CompactSolution) -> Model:
        """Build the MIP. Costs are in units of the mean route of `best`, whatever the problem's own scale."""
        problem = self._problem
        unit = best.cost / best.vehicles
        variables = [Variable(f"r{i}", route.cost / unit, 0.0, 1.0, True) for i, route in enumerate(routes)]
        serving: list[list[int]] = [[] for _ in range(problem.requests)]
        driven_by: list[list[int]] = [[] for _ in problem.counts]
        for column, route in enumerate(routes):
            driven_by[route.vehicle].append(column)
            for node in route.nodes:
                if node < problem.requests:
                    serving[node].append(column)
        # The rows are equalities, since a route need not stay feasible without one of its requests.
        sums = [(columns, 1.0, 1.0) for columns in serving]
        sums += [
            (columns, -math.inf, count)
            for columns, count in zip(driven_by, problem.counts, strict=True)
            if columns
        ]
        if problem.indexed.vehicles_first:
            sums.append((list(range(len(routes))), -math.inf, best.vehicles))
        rows = [
            Row(columns, [1.0] * len(columns), low, high, f"c{i}")
            for i, (columns, low, high) in enumerate(sums)
        ]
        return Model(variables, rows)

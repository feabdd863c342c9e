"""Set partitioning: the cheapest plan that can be put together from the routes seen."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from stackroute._core import RouteStore, Snapshot, Tour
from stackroute.backends import Backend, load_backend
from stackroute.backends.mip import MipOptions
from stackroute.backends.model import Model, Row, Variable
from stackroute.control import StopToken
from stackroute.control.deadline import call_with_deadline
from stackroute.heuristics.encoding import Encoding

_MIP_COLUMNS = 600
_MIP_NODES = 50
_USUAL_WORK = 1e6
# Beyond this, sums of duals could overflow.
_DEAREST = 1e100
# With fewer routes, a MIP solver seldom finds in its time what the compiled search has missed.
_FEWEST_ROUTES_FOR_MIP = 20


class Partitioning:
    """A compiled search, and a MIP for the plans of many routes, where that search does not get far."""

    def __init__(self, encoding: Encoding, backend: str | None, *, repeatable: bool = True) -> None:
        """It is repeatable whatever `repeatable` says."""
        self._encoding, self._backend_name = encoding, backend
        self._store = RouteStore(encoding.requests, encoding.counts, encoding.vehicles_first)
        self._finished = False
        self.solves, self.seconds = 0, 0.0

    @cached_property
    def backend(self) -> Backend:
        return load_backend(self._backend_name or "highs")

    def add(self, tours: Iterable[Tour]) -> None:
        self._store.add(list(tours))

    def can_help(self, best: Snapshot) -> bool:
        """Two long routes have no parts to mix, and annealing alone solves a dozen requests."""
        large = best.vehicles > 2 and self._encoding.requests > 12
        return large and not best.absent and 0 < best.cost < _DEAREST

    def improve(self, best: Snapshot, stop: StopToken) -> Snapshot:
        """`search`, then `solve_mip`."""
        return self.solve_mip(self.search(best, _USUAL_WORK, stop), stop)

    def search(self, best: Snapshot, work: float, stop: StopToken) -> Snapshot:
        """A plan that is no worse than `best`, which serves every request. `work` counts routes looked at."""
        tours, self._finished = self._store.partition(best.tours, work, stop)
        self.solves += 1
        return _plan_of(tours)

    def wants_mip(self, best: Snapshot) -> bool:
        """A backend that the user has named is always asked."""
        return bool(self._backend_name) or (not self._finished and best.vehicles >= _FEWEST_ROUTES_FOR_MIP)

    def solve_mip(self, best: Snapshot, stop: StopToken) -> Snapshot:
        """The same, over the routes that the last `search` found most promising. It adds to `seconds`."""
        began = stop.elapsed()
        backend, tours = self.backend, [*best.tours, *self._store.promising(_MIP_COLUMNS)]
        if len(tours) == best.vehicles or stop.stopped():
            return best
        start = (np.arange(len(tours)) < best.vehicles).astype(np.float64)
        options = MipOptions(stop, start=start, good_start=True, node_limit=_MIP_NODES)
        solved = call_with_deadline(lambda: backend.solve_mip(self._model(tours, best), options), stop)
        self.seconds += stop.elapsed() - began
        values = solved.values if solved else None
        return best if values is None else _plan_of([tours[index] for index in np.flatnonzero(values > 0.5)])

    def _model(self, tours: Sequence[Tour], best: Snapshot) -> Model:
        """Costs are in units of the mean route of `best`, whatever the problem's own scale."""
        encoding = self._encoding
        unit = best.cost / best.vehicles
        variables = [Variable(f"r{i}", tour.cost / unit, 0.0, 1.0, True) for i, tour in enumerate(tours)]
        serving: list[list[int]] = [[] for _ in range(encoding.requests)]
        driven_by: list[list[int]] = [[] for _ in encoding.counts]
        for column, tour in enumerate(tours):
            driven_by[tour.vehicle].append(column)
            for node in sorted(tour.nodes)[::2]:
                serving[node >> 1].append(column)
        # Equality, not covering: a route need not stay feasible without one of its requests.
        sums = [(columns, 1.0, 1.0) for columns in serving]
        sums += [
            (columns, -math.inf, count)
            for columns, count in zip(driven_by, encoding.counts, strict=True)
            if columns
        ]
        if encoding.vehicles_first:
            sums.append((list(range(len(tours))), -math.inf, best.vehicles))
        rows = [
            Row(columns, [1.0] * len(columns), low, high, f"c{i}")
            for i, (columns, low, high) in enumerate(sums)
        ]
        return Model(variables, rows)


def _plan_of(tours: Sequence[Tour]) -> Snapshot:
    return Snapshot(tours, 0, sum(tour.cost for tour in tours))

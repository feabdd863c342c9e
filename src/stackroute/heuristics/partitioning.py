"""Set partitioning: the cheapest plan that can be put together from the routes seen."""

import itertools
import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from stackroute._core import Snapshot, Tour
from stackroute.backends import Backend, load_backend
from stackroute.backends.mip import MipOptions
from stackroute.backends.model import Model, Row, Variable
from stackroute.control import StopToken
from stackroute.heuristics.encoding import Encoding
from stackroute.heuristics.reduced_costs import by_simplex, by_subgradient

_POOL_SIZE = 6000
_MIP_COLUMNS = 600
_MIP_NODES = 50

Key = tuple[int, tuple[int, ...]]


def _key(tour: Tour) -> Key:
    return tour.vehicle, tuple(sorted(tour.nodes)[::2])


class Partitioning:
    def __init__(self, encoding: Encoding, backend: str | None, *, repeatable: bool) -> None:
        self._encoding, self._backend_name = encoding, backend or "highs"
        self._repeatable = repeatable
        self._pool: dict[Key, Tour] = {}
        self.solves, self.seconds = 0, 0.0

    @cached_property
    def backend(self) -> Backend:
        return load_backend(self._backend_name)

    def add(self, tours: Iterable[Tour]) -> None:
        for tour in tours:
            known = self._pool.setdefault(key := _key(tour), tour)
            if tour.cost < known.cost:
                self._pool[key] = tour
        # Reduced costs thin the pool out better, but are not always worked out.
        for key in list(itertools.islice(self._pool, max(0, len(self._pool) - 3 * _POOL_SIZE))):
            del self._pool[key]

    def can_help(self, best: Snapshot) -> bool:
        """Two long routes have no parts to mix, and annealing alone solves a dozen requests."""
        return not best.absent and best.vehicles > 2 and best.cost > 0 and self._encoding.requests > 12

    def improve(self, best: Snapshot, stop: StopToken) -> Snapshot:
        """A plan that is no worse than `best`, which serves every request."""
        began = stop.elapsed()
        for tour in best.tours:
            # At the end, where making room does not reach.
            self.add([self._pool.pop(_key(tour), tour), tour])
        found = self._solve(best, stop)
        self.solves, self.seconds = self.solves + 1, self.seconds + stop.elapsed() - began
        return found

    def _solve(self, best: Snapshot, stop: StopToken) -> Snapshot:
        used = [_key(tour) for tour in best.tours]
        keys = list(dict.fromkeys([*used, *self._promising(best, stop)]))
        if len(keys) == len(used):
            return Snapshot([self._pool[key] for key in used], 0, sum(self._pool[key].cost for key in used))
        start = (np.arange(len(keys)) < len(used)).astype(np.float64)
        options = MipOptions(stop, start=start, good_start=True, node_limit=_MIP_NODES)
        values = self.backend.solve_mip(self._model(keys, best, integer=True), options).values
        tours = [
            self._pool[keys[index]] for index in np.flatnonzero((start if values is None else values) > 0.5)
        ]
        return Snapshot(tours, 0, sum(tour.cost for tour in tours))

    def _promising(self, best: Snapshot, stop: StopToken) -> list[Key]:
        """The routes whose reduced cost lets them be part of a cheaper plan. Also thins the pool out."""
        keys = list(self._pool)
        model = self._model(keys, best, integer=False)
        if self._repeatable:
            pricing = by_subgradient(model, best.vehicles, stop)
        else:
            pricing = by_simplex(model, self.backend, stop)
        if pricing is None:
            return []
        reduced = pricing.reduced
        order = np.argsort(reduced, kind="stable")
        kept = [*(keys[index] for index in order[:_POOL_SIZE]), *map(_key, best.tours)]
        self._pool = {key: self._pool[key] for key in kept}
        gap = best.vehicles - pricing.bound - 1e-6
        return [keys[index] for index in order[:_MIP_COLUMNS] if max(0, reduced[index]) < gap]

    def _model(self, keys: Sequence[Key], best: Snapshot, *, integer: bool) -> Model:
        """Costs are in units of the mean route of `best`, whatever the problem's own scale."""
        encoding = self._encoding
        unit = best.cost / best.vehicles
        upper = 1.0 if integer else math.inf
        variables = [
            Variable(f"r{i}", self._pool[key].cost / unit, 0.0, upper, integer) for i, key in enumerate(keys)
        ]
        serving: list[list[int]] = [[] for _ in range(encoding.requests)]
        driven_by: list[list[int]] = [[] for _ in encoding.counts]
        for column, (vehicle, pickups) in enumerate(keys):
            driven_by[vehicle].append(column)
            for node in pickups:
                serving[node >> 1].append(column)
        # Equality, not covering: a route need not stay feasible without one of its requests.
        sums = [(columns, 1.0, 1.0) for columns in serving]
        sums += [
            (columns, -math.inf, count)
            for columns, count in zip(driven_by, encoding.counts, strict=True)
            if columns
        ]
        if encoding.vehicles_first:
            sums.append((list(range(len(keys))), -math.inf, best.vehicles))
        rows = [
            Row(columns, [1.0] * len(columns), low, high, f"c{i}")
            for i, (columns, low, high) in enumerate(sums)
        ]
        return Model(variables, rows)

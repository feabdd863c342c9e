"""The general path: the legality and the cost of a route under the rules that need its whole order."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stackroute._core import StopToken
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.plan import Route

# The most labels at a stop. Only the loadings of a long route with rehandling come near it.
EXACT_BEAM = 200_000


class PathValue(NamedTuple):
    """What the evaluator found for a path.

    Attributes:
        cost: Its whole cost, with the fixed cost and the route rules; infinity if no legal way was found.
        exact: Whether that is the least cost. If not, the search was cut short, and it is an upper bound.
        compartments: The compartment at each node between the ends, if the evaluator chose the loading.
        rehandled: The requests rehandled at each, likewise.
    """

    cost: float
    exact: bool
    compartments: list[int]
    rehandled: list[list[int]]


class PathEvaluation:
    """The evaluator of the paths of a problem. Any thread may call it.

    A path must already keep what the methods see for themselves: the stages of its nodes, the loading rules,
    the limits on loads and the route limits.
    """

    def __init__(self, indexed: IndexedProblem) -> None:
        self._indexed = indexed
        self._legs: dict[int, dict[tuple[int, int], tuple[float, bool]]] = {}

    def value(self, path: Sequence[int], stop: StopToken, beam: int = EXACT_BEAM) -> PathValue:
        """Return the least cost of a path over its schedules and loadings."""
        indexed, vehicle = self._indexed, self._indexed.vehicle_type_of(path)
        tails, heads = np.array(path[:-1]), np.array(path[1:])
        cost = vehicle.fixed_cost + float(indexed.travel_cost(tails, heads, vehicle).sum())
        value = self.schedule(path, stop, beam) if vehicle.schedule else PathValue(0.0, True, [], [])
        cost += value.cost
        if cost < math.inf and indexed.has_route_rules:
            extra = indexed.extra_cost(path)
            cost = math.inf if extra is None else cost + extra
        return value._replace(cost=cost)

    def schedule(self, path: Sequence[int], stop: StopToken, beam: int = EXACT_BEAM) -> PathValue:
        """Return the least cost of duration, service and rehandling, for a vehicle type with a schedule."""
        durations, moves = zip(*self.legs(path), strict=True)
        found = self._indexed.evaluator.evaluate(path, durations, moves, beam, stop)
        loading = found.loading
        return PathValue(
            found.cost if found.feasible else math.inf,
            found.exact,
            [each.compartment for each in loading],
            [each.rehandled for each in loading],
        )

    def legs(self, path: Sequence[int]) -> list[tuple[float, bool]]:
        """Return the travel time of each leg of a path, and whether it leads to another location."""
        known = self._legs.setdefault(path[0], {})
        try:
            return [known[leg] for leg in pairwise(path)]
        except KeyError:
            indexed, ends = self._indexed, (path[:-1], path[1:], self._indexed.vehicle_type_of(path))
            legs = list(zip(indexed.duration(*ends).tolist(), indexed.moves(*ends).tolist(), strict=True))
            known.update(zip(pairwise(path), legs, strict=True))
            return legs

    def route(self, path: Sequence[int], value: PathValue) -> Route:
        """Return the route of a path with the loading that `value` chose."""
        hold = self._indexed.vehicle_type_of(path).record.hold
        return self._indexed.route(path, [hold[index] for index in value.compartments], value.rehandled)

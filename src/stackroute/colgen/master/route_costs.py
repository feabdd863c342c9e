"""The objective coefficients of the master's columns."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from stackroute._core.master import path_costs
from stackroute.problem.indexed import Path
from stackroute.problem.travel import Floats

ExtraCost = Callable[[Path], float]
"""A function that gives what a route costs beyond its arcs: 0 or more, and infinite if it is forbidden."""


@dataclass(frozen=True)
class RouteCosts:
    """What the master's columns cost.

    Attributes:
        arcs: The cost of each arc. A route costs the sum of its arcs.
        extra: What a route costs beyond that, if there are rules that need its whole order.
        own_arcs: By their start nodes, the vehicle types that pay other costs in place of `arcs`.
        unserved: For each request that may be left out, the cost of that.
        scale: The factor by which these costs differ from the problem's.
        only_forbids: Whether `extra` is always 0 or infinite.
    """

    arcs: Floats
    extra: ExtraCost | None = None
    own_arcs: Mapping[int, Floats] = field(default_factory=dict)
    unserved: Mapping[int, float] = field(default_factory=dict)
    scale: float = 1.0
    only_forbids: bool = False

    @property
    def matrices(self) -> list[Floats]:
        """The arc costs of all vehicle types."""
        return [self.arcs, *self.own_arcs.values()]

    def arcs_from(self, start: int) -> Floats:
        """Return the arc costs of the vehicle type that has this start node."""
        return self.own_arcs.get(start, self.arcs)

    def of(self, paths: Sequence[Path]) -> Floats:
        """Return the cost of each path."""
        costs = path_costs(paths, self.arcs)
        for index, path in enumerate(paths if self.own_arcs else ()):
            costs[index] = path_costs([path], self.arcs_from(path[0]))[0]
        return costs if self.extra is None else costs + np.fromiter(map(self.extra, paths), float)

    def scaled(self, factor: float, cap: float) -> "RouteCosts":
        """Return these costs with each cut down to `cap` and multiplied. Forbidden routes stay forbidden."""
        extra = self.extra

        def scaled_extra(path: Path) -> float:
            assert extra is not None
            return cost if (cost := extra(path)) == math.inf else min(cost, cap) * factor

        return RouteCosts(
            np.minimum(self.arcs, cap) * factor,
            scaled_extra if extra else None,
            {start: np.minimum(arcs, cap) * factor for start, arcs in self.own_arcs.items()},
            {request: min(cost, cap) * factor for request, cost in self.unserved.items()},
            self.scale * factor,
            self.only_forbids,
        )

"""The objective coefficients of the master's columns."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from stackroute._core.master import path_costs
from stackroute.problem.indexed import Path
from stackroute.problem.travel import Floats

ExtraCost = Callable[[Path], float]
"""A function that gives what a route costs beyond its arcs: 0 or more, and infinite if it is forbidden."""


@dataclass(frozen=True)
class RouteCosts:
    """What a route costs: the sum of its arcs, plus an extra cost if there are route rules."""

    arcs: Floats
    extra: ExtraCost | None = None

    def of(self, paths: Sequence[Path]) -> Floats:
        """Return the cost of each path."""
        costs = path_costs(paths, self.arcs)
        return costs if self.extra is None else costs + np.fromiter(map(self.extra, paths), float)

    def scaled(self, factor: float, cap: float) -> "RouteCosts":
        """Return these costs with each cut down to `cap` and multiplied. Forbidden routes stay forbidden."""
        arcs, extra = np.minimum(self.arcs, cap) * factor, self.extra
        if extra is None:
            return RouteCosts(arcs)
        return RouteCosts(
            arcs, lambda path: cost if (cost := extra(path)) == math.inf else min(cost, cap) * factor
        )

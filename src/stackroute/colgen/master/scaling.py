"""Putting costs into the range where an LP solver's absolute tolerances are harmless."""

import math

import numpy as np

from stackroute.problem.travel import Floats

PLAN = 2.0**14
# A scaling serves plans whose cost is from a quarter to this many times the one that it was made for.
_RANGE = 32
# Dual values carry this much rounding, so a bound may fall this far short of a plan that it proves.
NOISE = 1e-5
_COARSEST = 1e-4
# Large costs are shrunk no further than leaves one unit clear of the noise, while the digits last.
_LEAST_FACTOR, _MOST_UNITS = 2.0**-14, 2.0**39


class CostScaling:
    """Multiplies by a power of two, which is exact, so that a `typical` cost comes to about `PLAN`."""

    def __init__(self, costs: Floats, typical: float) -> None:
        self._typical = typical
        self._factor = 2.0 ** min(round(math.log2(PLAN) - math.log2(typical)), 1000)
        if typical <= _MOST_UNITS:
            self._factor = max(self._factor, _LEAST_FACTOR)
        self.typical = typical * self._factor
        self.plan = PLAN if self._factor != _LEAST_FACTOR else max(PLAN, self.typical)
        """The order of a plan's scaled cost."""
        # No plan in range uses a dearer arc, such as one that a user forbids with a huge cost.
        capped = np.minimum(costs, 2 * _RANGE * typical)
        self.costs: Floats = capped * self._factor
        self._step = self._factor if np.all(costs == np.rint(costs)) else 0.0

    def suits(self, cost: float) -> bool:
        return self._typical / 4 <= cost <= self._typical * _RANGE

    def resolves(self, distance: float) -> bool:
        """Whether a proof says anything of this distance, beside the fixed costs that set the scaling."""
        return self._step > 3 * NOISE or distance == 0 or _COARSEST * distance * self._factor >= NOISE

    def cutoff(self, cost: float) -> float:
        """A bound this high proves that no plan is cheaper than `cost`."""
        scaled = cost * self._factor
        return scaled - max(self._step - 2 * NOISE, NOISE)

    def bound(self, scaled: float) -> float:
        cost = max(scaled - NOISE, 0.0) / self._factor
        return float(math.ceil(cost)) if self._step else cost

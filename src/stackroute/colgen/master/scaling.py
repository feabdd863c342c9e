"""Scaling costs into the range where an LP solver's absolute tolerances are harmless."""

import math

import numpy as np

from stackroute.colgen.master.route_costs import RouteCosts

PLAN = 2.0**14
# A scaling serves plans whose cost is from a quarter to this many times the one that it was made for.
_RANGE = 32
# Dual values carry this much rounding, so a bound may fall this far short of a plan that it proves.
BOUND_TOLERANCE = 1e-5
_COARSEST = 1e-4
# One unit of cost must stay above the noise, so large costs are shrunk only so far, while precision allows.
_LEAST_FACTOR, _MOST_UNITS = 2.0**-14, 2.0**39


class CostScaling:
    """A multiplication by a power of two, which is exact, that brings a `typical` cost to about `PLAN`.

    The factor is at least `least`, if that is given.

    Attributes:
        typical: The typical cost, scaled.
        plan: The order of magnitude of a plan's scaled cost.
        cap: The greatest scaled cost of an arc, and the greatest extra cost of a route.
        costs: The scaled costs.
    """

    def __init__(self, costs: RouteCosts, typical: float, least: float | None = None) -> None:
        self._typical, least = typical, least or _LEAST_FACTOR
        self._factor = 2.0 ** min(round(math.log2(PLAN) - math.log2(typical)), 1000)
        if typical <= _MOST_UNITS:
            self._factor = max(self._factor, least)
        self.typical = typical * self._factor
        self.plan = PLAN if self._factor != least else max(PLAN, self.typical)
        # No plan in range uses a dearer arc, such as one that a user forbids with a huge cost.
        cap = 2 * _RANGE * typical
        self.cap, self.costs = cap * self._factor, costs.scaled(self._factor, cap)
        parts = (*costs.matrices, np.array(list(costs.unserved.values())))
        on_arcs = costs.extra is None or costs.only_forbids
        integral = on_arcs and all(np.all(part == np.rint(part)) for part in parts)
        self._step = self._factor if integral else 0.0

    def suits(self, cost: float) -> bool:
        """Return whether the scaling serves a plan of this cost."""
        return self._typical / 4 <= cost <= self._typical * _RANGE

    def resolves(self, distance: float) -> bool:
        """Return whether the scaled bounds are precise enough to prove a plan of this distance optimal."""
        return (
            self._step > 3 * BOUND_TOLERANCE
            or distance == 0
            or _COARSEST * distance * self._factor >= BOUND_TOLERANCE
        )

    def factor_to_resolve(self, distance: float) -> float | None:
        """Return a greater factor that `resolves` this distance, if one is needed and the digits last."""
        if self.resolves(distance):
            return None
        exponent = math.floor(math.log2(BOUND_TOLERANCE / _COARSEST) - math.log2(distance)) + 1
        fits = exponent + math.log2(self._typical) <= math.log2(_LEAST_FACTOR * _MOST_UNITS)
        return 2.0**exponent if fits else None

    def cutoff(self, cost: float) -> float:
        """Return the scaled bound that proves that no plan is cheaper than `cost`."""
        scaled = cost * self._factor
        return scaled - max(self._step - 2 * BOUND_TOLERANCE, BOUND_TOLERANCE)

    def bound(self, scaled: float) -> float:
        """Return a scaled bound in the problem's units, rounded up if all costs are integers."""
        cost = max(scaled - BOUND_TOLERANCE, 0.0) / self._factor
        return float(math.ceil(cost)) if self._step else cost

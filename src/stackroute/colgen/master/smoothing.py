"""Dual smoothing: pricing between the master's duals and the best so far damps their swings."""

import math

from stackroute.problem.travel import Floats

_FIRST_WEIGHT, _LARGEST_WEIGHT, _STEP = 0.85, 0.95, 0.1
_RESUMED_WEIGHT = 0.5
_RETREAT = 2.0


class DualSmoothing:
    """Wentges smoothing around a stability centre, whose bound is `value`.

    The centre loses weight while the bound rises toward the master's duals, and gains it otherwise.
    """

    def __init__(self, centre: Floats | None, value: float, *, enabled: bool) -> None:
        self._centre, self._value, self._enabled = centre, value, enabled
        self._weight = _FIRST_WEIGHT if value == -math.inf else _RESUMED_WEIGHT
        self._untried = centre is not None and value == -math.inf

    def point(self, duals: Floats, misses: int) -> Floats:
        """Return the duals to price at. Each mispricing moves them toward `duals`, and at last onto them."""
        weight = 1 - _RETREAT**misses * (1 - self._weight)
        if not self._enabled or self._centre is None or weight <= 0.05:
            return duals
        if self._untried:
            self._untried = False
            return self._centre
        return weight * self._centre + (1 - weight) * duals

    def offer(self, point: Floats, value: float) -> None:
        """Make a point the stability centre if its bound is the best so far."""
        if value > self._value:
            self._centre, self._value = point, value

    def steer(self, duals: Floats, subgradient: Floats) -> None:
        """Adjust the centre's weight by whether the subgradient points toward the master's duals."""
        if self._centre is None:
            return
        if subgradient @ (duals - self._centre) > 0:
            self._weight = max(0.1, self._weight - _STEP)
        else:
            self._weight = min(_LARGEST_WEIGHT, self._weight + _STEP * (1 - self._weight))

    def forget_value(self) -> None:
        """Forget the centre's bound, which a more thorough pricing may show to be too high."""
        self._value = -math.inf

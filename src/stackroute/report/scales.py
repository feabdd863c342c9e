"""Axes: from values to percentages of a drawing, with round ticks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from stackroute.problem import Problem
from stackroute.report.itinerary import Itinerary

Ticks = list[tuple[float, str]]

_CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440)


@dataclass(frozen=True)
class AxisScale:
    """The range of an axis, and its ticks as (value, label) pairs."""

    low: float
    high: float
    ticks: Ticks
    is_logarithmic: bool = False

    def percent(self, value: float) -> float:
        """Return how far along the axis a value lies, in percent. One outside is put on the edge."""
        points = (self.low, min(max(value, self.low), self.high), self.high)
        low, value, high = map(math.log, points) if self.is_logarithmic else points
        return round((value - low) / (high - low) * 100, 2)


def linear_scale(low: float, high: float, count: int = 5, unit: str = "") -> AxisScale:
    """Return a linear axis with about `count` round ticks, whose labels end in `unit`."""
    low, high = _spread(low, high)
    step = _round_step((high - low) / count)
    digits = max(-math.floor(math.log10(step)), 0)
    form = f".{digits}f" if max(abs(low), abs(high)) < 1e15 else ".13g"
    return AxisScale(low, high, [(at, f"{at:{form}}{unit}") for at in _multiples(step, low, high)])


def logarithmic_scale(low: float, high: float, unit: str) -> AxisScale:
    """Return a logarithmic axis with a tick at each power of ten, whose labels end in `unit`."""
    powers = _multiples(1, math.log10(low), math.log10(high))
    return AxisScale(
        low, high, [(10**power, f"{10**power:g}{unit}") for power in powers], is_logarithmic=True
    )


def time_scale(problem: Problem, tours: Sequence[Itinerary]) -> AxisScale:
    """Return an axis that covers the routes' times, and the ends of those windows that lie near them."""
    first, last = min(tour.leaves for tour in tours), max(tour.ends for tour in tours)
    reach = (last - first) / 4
    edges = [edge for tour in tours for stop in tour.stops for edge in stop.window or ()]
    times = [first, last, *(edge for edge in edges if first - reach <= edge <= last + reach)]
    low, high = _spread(min(times), max(times))
    count = 8 if len(problem.time_text(round(high))) <= 6 else 4
    if not problem.clock:
        return linear_scale(low, high, count)
    least = (high - low) / count
    step = next((step for step in _CLOCK_STEPS if step >= least), 1440 * _round_step(least / 1440))
    return AxisScale(low, high, [(at, problem.time_text(at)) for at in _multiples(step, low, high)])


def _spread(low: float, high: float) -> tuple[float, float]:
    """Return the range, widened if it is a single value."""
    return (low, high) if high - low > 1e-12 * max(abs(high), 1) else (low, low + max(abs(low) / 100, 1))


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= least)


def _multiples(step: float, low: float, high: float) -> list[float]:
    return [index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1)]

"""Sizes and weights as integers, so that loading and unloading for thousands of stops leaves no drift."""

import math
from functools import lru_cache

from stackroute.checker.violation import figure
from stackroute.problem import with_tolerance

_FRACTION_BITS = 80


@lru_cache(maxsize=1024)
def units(amount: float) -> int:
    """Return an amount as a whole number of tiny units."""
    numerator, denominator = amount.as_integer_ratio()
    return (numerator << _FRACTION_BITS) // denominator


@lru_cache(maxsize=1024)
def room(limit: float | None) -> float:
    """Return the most units that fit in `limit`: an integer, or infinity."""
    most = with_tolerance(limit)
    return most if math.isinf(most) else units(most)


def amount(count: float) -> float:
    """Return a number of units as an ordinary amount."""
    try:
        return count / (1 << _FRACTION_BITS)
    except OverflowError:
        return math.inf


def amount_text(count: float) -> str:
    """Return a number of units as text for a message."""
    return figure(amount(count))

"""The one rule for comparing a sum of fractional numbers with a limit."""

import math


def with_tolerance(limit: float | None) -> float:
    """Return the largest value that still fits in `limit`, so that 0.1 + 0.2 fits in 0.3.

    The relative part covers rounding in Unix timestamps, and stays below a millisecond there.

    Args:
        limit: A capacity or a deadline. `None` is no limit, and gives infinity.
    """
    return math.inf if limit is None else limit + 1e-9 + 1e-13 * abs(limit)

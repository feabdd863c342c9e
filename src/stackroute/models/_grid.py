"""Rounding a model's loads and times to multiples of a small step (the grid), to protect CBC's proofs.

CBC accepts a point that is integral within its tolerance. If that point violates a row once it is rounded,
CBC drops the whole branch, and proves a wrong optimum. On the grid, an integral point either meets a row or
misses it by a whole step. The rounding only relaxes the rows, and the lazy rows check the true numbers.
"""

import math

from stackroute.backends import Backend

# A tolerance of 1e-7 in each arc, times its big M, stays below one step on a path of 75 arcs.
_STEPS = 2**16


def needs_grid(backend: Backend) -> bool:
    """Return whether to round for this backend: for any without lazy callbacks, since it may be CBC."""
    return not backend.capabilities.lazy_callback


def grid_step(span: float) -> float:
    """Return the grid's step for values up to `span`. It is a power of two, so that sums are exact."""
    return math.ldexp(1 / _STEPS, math.ceil(math.log2(max(span, 1.0))))

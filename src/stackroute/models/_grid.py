"""Loads and times on a grid, so that an integral point either meets a row or misses it clearly.

CBC takes a point that is a hair from integral for a solution. If it misses a row once it is rounded, CBC
drops the whole branch, and proves a wrong optimum. On a grid the rows are a relaxation, which the lazy rows
complete.
"""

import math

from stackroute.backends import Backend

# A tolerance of 1e-7 in each arc, times its big M, stays below one step on a path of 75 arcs.
_STEPS = 2**16


def needs_grid(backend: Backend) -> bool:
    """Every solver that works in rounds gets one, since PuLP may stand for any."""
    return not backend.capabilities.lazy_callback


def grid_step(span: float) -> float:
    """A power of two, so that sums are exact, and whole numbers of ordinary size stay as they are."""
    return math.ldexp(1 / _STEPS, math.ceil(math.log2(max(span, 1.0))))

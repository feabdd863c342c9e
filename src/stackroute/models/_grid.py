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
    """Return whether a backend gets the grid. All that solve in rounds do, since PuLP may stand for CBC."""
    return not backend.capabilities.lazy_callback


def grid_step(span: float) -> float:
    """Return the grid's step for values up to `span`. It is a power of two, so that sums are exact."""
    return math.ldexp(1 / _STEPS, math.ceil(math.log2(max(span, 1.0))))

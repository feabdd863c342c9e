"""Checks for input on which solvers hang, print, or wrongly call a model infeasible."""

import math
from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from stackroute.backends._batches import batches
from stackroute.backends.model import Model
from stackroute.control import StopToken
from stackroute.errors import BackendError


def require_below(largest: float, numbers: Iterable[float]) -> None:
    """Refuse a cost or a coefficient that is NaN, or whose size is `largest` or more."""
    size = np.abs(np.fromiter(numbers, float)).max(initial=0.0)
    if not size < largest:
        cause = "is too large for this backend" if math.isfinite(size) else "is not a finite number"
        raise BackendError(f"the model has a cost or a coefficient of size {size:g}, which {cause}")


def has_empty_range(model: Model, largest: float, stop: StopToken) -> bool:
    """Return whether the two limits of some column or row leave no value.

    Raises:
        BackendError: If a number is NaN, or a cost or coefficient has a size of `largest` or more.
    """
    empty = False
    for variables in batches(model.variables, stop):
        require_below(largest, [variable.cost for variable in variables])
        empty |= bool(empty_ranges([v.lower for v in variables], [v.upper for v in variables]).any())
    for rows in batches(model.rows, stop):
        require_below(largest, chain.from_iterable([row.coefficients for row in rows]))
        empty |= bool(empty_ranges([row.lower for row in rows], [row.upper for row in rows]).any())
    return empty


def empty_ranges(lowers: Sequence[float], uppers: Sequence[float]) -> NDArray[np.bool_]:
    """Return for each pair of limits whether it leaves no value. A NaN is a `BackendError`."""
    lower, upper = np.array(lowers, dtype=float), np.array(uppers, dtype=float)
    if np.isnan(lower).any() or np.isnan(upper).any():
        raise BackendError("the model has a bound that is not a number")
    # Limits that cross by a rounding error are left to the solver's tolerance.
    crossed = lower > upper + 1e-6 * np.clip(np.abs(upper), 1.0, 1e20)
    return np.asarray(crossed | (lower == math.inf) | (upper == -math.inf))

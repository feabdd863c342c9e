"""Refusing durations that have lost their format: a spreadsheet holds 0:10 as 0.00694 of a day."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from stackroute.errors import InputError
from stackroute.orders.sheet import OrderSheet
from stackroute.orders.unit_scales import Amounts
from stackroute.parsing.source import quoted
from stackroute.problem.clock import MINUTES_A_DAY
from stackroute.problem.travel import Floats


def refuse_in_services(sheet: OrderSheet, column: str, services: Sequence[float | None]) -> None:
    """Raise `InputError` at the first service time that looks like a fraction of a day."""
    minutes = np.array([service or 0.0 for service in services])
    for (order,) in _first_suspect(minutes):
        raise sheet.error(order, column, _complaint(minutes[order]))


def refuse_in_durations(matrix: Amounts, places: Sequence[str]) -> None:
    """Raise `InputError` at the first travel time that looks like a fraction of a day.

    Among many plain numbers one may do so by chance, so those are judged only if all are below 1.
    """
    if matrix.has_clock_form or matrix.values.max() < 1:
        for origin, target in _first_suspect(matrix.values):
            leg = f"the duration from {quoted(places[origin])} to {quoted(places[target])}"
            raise InputError(f"{leg} {_complaint(matrix.values[origin, target])}")


def _first_suspect(values: Floats) -> list[list[int]]:
    """Return the index of the first value below 1 that is a whole number of minutes if read as days.

    A value with at most three decimals is no suspect, nor is one that is whole seconds if read as minutes.
    """
    is_small = (values > 0) & (values < 1)
    small = values[is_small]

    def is_whole(factor: int) -> NDArray[np.bool_]:
        return np.asarray(np.abs(small * factor - np.round(small * factor)) < 1e-7)

    is_small[is_small] = is_whole(MINUTES_A_DAY) & ~is_whole(1000) & ~is_whole(60)
    return [list(map(int, place)) for place in np.argwhere(is_small)[:1]]


def _complaint(value: float) -> str:
    hours, minutes = divmod(round(value * MINUTES_A_DAY), 60)
    return (
        f"is {value:.5g}, which looks like a spreadsheet's number for {hours}:{minutes:02}; "
        "format it as a time, or give it in minutes"
    )

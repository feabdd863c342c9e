"""A spreadsheet holds 0:10 as 0.00694 of a day, which without its format would pass for minutes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from stackroute.errors import InputError
from stackroute.orders.matrix_file import LabelledMatrix
from stackroute.orders.sheet import OrderSheet
from stackroute.parsing.source import quoted
from stackroute.problem.clock import MINUTES_A_DAY
from stackroute.problem.travel import Floats


def refuse_in_services(sheet: OrderSheet, column: str, services: Sequence[float | None]) -> None:
    minutes = np.array([service or 0.0 for service in services])
    for (order,) in _first_suspect(minutes):
        raise sheet.error(order, column, _complaint(minutes[order]))


def refuse_in_durations(matrix: LabelledMatrix, places: Sequence[str]) -> None:
    """Among many plain numbers of minutes, one may look like this by chance."""
    if matrix.clocked or matrix.values.max() < 1:
        for origin, target in _first_suspect(matrix.values):
            leg = f"the duration from {quoted(places[origin])} to {quoted(places[target])}"
            raise InputError(f"{leg} {_complaint(matrix.values[origin, target])}")


def _first_suspect(values: Floats) -> list[list[int]]:
    """Whole minutes as a part of a day, unless they are also a short decimal or whole seconds in minutes."""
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

"""A table of distances or durations, with the locations' names along the top and down the left."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from stackroute.errors import InputError
from stackroute.instances.source import quoted
from stackroute.instances.spelling import Names, essence, suggestion
from stackroute.instances.tables.grid import CellError, Grid, Row, Unreadable, label
from stackroute.instances.tables.moments import minutes_of
from stackroute.instances.tables.numerals import Numerals, has_no_value
from stackroute.instances.tables.opening import open_grid
from stackroute.problem.travel import Floats


class LabelledMatrix(NamedTuple):
    """`clocked` if some duration was given in hours and minutes."""

    values: Floats
    clocked: bool


def read_matrix(
    table: Any, role: str, places: Sequence[str], decimal: str | None, encoding: str | None
) -> LabelledMatrix:
    """The entries for `places`, in their order. A row is where the leg starts."""
    wanted = {essence(place) for place in places}

    def score(cells: Sequence[Any]) -> int:
        names = (label(cell) for cell in cells[1:] if cell is not None and not isinstance(cell, Unreadable))
        return len(wanted & set(map(essence, names)))

    grid = open_grid(table, score, role, encoding=encoding)
    side = min((next(i for i, c in enumerate(row.cells) if c is not None) for row in grid.rows), default=0)
    top = [(grid.heading, column) for column in range(side + 1, len(grid.heading.cells))]
    columns = [column for _, column in _find(grid, top, places, f"the {role} have no column")]
    rows = [row for row, _ in _find(grid, [(r, side) for r in grid.rows], places, f"the {role} have no row")]
    width = 1 + max(column for _, column in top if grid.heading.cells[column] is not None)
    numerals = Numerals(
        decimal, grid.point_is_usual, lambda _: (c for r in rows for c in r.cells[side + 1 :])
    )
    values, clocked = np.zeros((len(places), len(places))), False
    for origin, row in enumerate(rows):
        if any(cell is not None for cell in row.cells[width:]):
            raise grid.error("has more entries than the heading has locations", row)
        cells, entries = row.cells + [None] * (width - len(row.cells)), []
        for target, column in enumerate(columns):
            cell = cells[column]
            try:
                if has_no_value(cell):
                    # Two spellings of one name share a row.
                    if row is not rows[target]:
                        raise CellError("is empty; give a large number where there is no road")
                    entries.append(0.0)
                elif role == "durations" and (minutes := minutes_of(cell)) is not None:
                    clocked = True
                    entries.append(minutes)
                else:
                    entries.append(numerals.amount(cell))
            except CellError as error:
                leg = f"the {role[:-1]} from {quoted(places[origin])} to {quoted(places[target])}"
                raise grid.error(f"{leg} {error}", row, column) from None
        values[origin] = entries
    values.flags.writeable = False
    return LabelledMatrix(values, clocked)


def _find(
    grid: Grid, cells: list[tuple[Row, int]], places: Sequence[str], lack: str
) -> list[tuple[Row, int]]:
    """Where each place's name stands among `cells`."""
    found: dict[str, tuple[Row, int]] = {}
    for row, column in cells:
        if row.cells[column] is not None:
            try:
                name = label(row.cells[column])
            except CellError as error:
                raise grid.error(f"the location {error}", row, column) from None
            if name in found:
                raise grid.error(f"the location {quoted(name)} is given twice", row, column)
            found[name] = row, column
    names, positions = Names(found), []
    for place in places:
        match = names.find(place)
        if match is None:
            raise InputError(f"{lack} for {quoted(place)}{suggestion(place, found)}", file=grid.file)
        positions.append(found[match])
    return positions

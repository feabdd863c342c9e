"""A table of distances or durations, with the locations' names along the top and down the left."""

import os
import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from stackroute.errors import InputError
from stackroute.files import read_bytes
from stackroute.input_limits import MAX_MATRIX_ROWS
from stackroute.orders import plain_matrix
from stackroute.parsing.source import Source, quoted
from stackroute.parsing.spelling import Names, essence, suggestion
from stackroute.problem.travel import Floats
from stackroute.tables.grid import CellError, Grid, TableRow, Unreadable, label
from stackroute.tables.number_parsing import NumberParser, has_no_value
from stackroute.tables.opening import open_grid
from stackroute.tables.records import is_frame
from stackroute.tables.time_parsing import parse_duration
from stackroute.tables.workbook import is_workbook


class LabelledMatrix(NamedTuple):
    """`clocked` if some duration was given in hours and minutes."""

    values: Floats
    clocked: bool


def read_matrix(
    table: Any, role: str, places: Sequence[str], decimal: str | None, encoding: str | None
) -> LabelledMatrix:
    """The entries for `places`, in their order. A row is where the leg starts."""
    if len(places) > MAX_MATRIX_ROWS:
        raise InputError(
            f"the matrix of {role} would have {len(places):,} rows; the limit is {MAX_MATRIX_ROWS:,}"
        )
    content, values = None, None
    if isinstance(table, str | os.PathLike):
        content = read_bytes(table)
        if not is_workbook(content):
            values = plain_matrix.from_text(Source(table, encoding, content), places, decimal)
    elif is_frame(table):
        values = plain_matrix.from_frame(table, places)
    if values is not None:
        return LabelledMatrix(values, clocked=False)
    wanted = {essence(place) for place in places}
    essence_of = cache(essence)

    def score(cells: Sequence[Any]) -> int:
        names = (label(cell) for cell in cells[1:] if cell is not None and not isinstance(cell, Unreadable))
        return len(wanted & set(map(essence_of, names)))

    return _cell_by_cell(
        open_grid(table, score, role, encoding=encoding, content=content), role, places, decimal
    )


def _cell_by_cell(grid: Grid, role: str, places: Sequence[str], decimal: str | None) -> LabelledMatrix:
    side = min((next(i for i, c in enumerate(row.cells) if c is not None) for row in grid.rows), default=0)
    top = [(grid.heading, column) for column in range(side + 1, len(grid.heading.cells))]
    columns = [column for _, column in _find(grid, top, places, f"the {role} have no column")]
    rows = [row for row, _ in _find(grid, [(r, side) for r in grid.rows], places, f"the {role} have no row")]
    width = 1 + max(column for _, column in top if grid.heading.cells[column] is not None)
    numbers = NumberParser(
        decimal, grid.point_is_usual, lambda _: (c for r in rows for c in r.cells[side + 1 :])
    )
    _require_even_rows(grid, rows, columns, side, width)

    @lru_cache(maxsize=2**16)
    def entry(cell: Any) -> tuple[float, bool] | None:
        if has_no_value(cell):
            return None
        minutes = parse_duration(cell) if role == "durations" else None
        return (numbers.amount(cell), False) if minutes is None else (minutes, True)

    values, clocked = np.zeros((len(places), len(places))), False
    for origin, row in enumerate(rows):
        cells, entries = row.cells + [None] * (width - len(row.cells)), []
        for target, column in enumerate(columns):
            cell = cells[column]
            try:
                found = entry(cell) if isinstance(cell, str) else entry.__wrapped__(cell)
                # Two spellings of one name share a row.
                if found is None and row is not rows[target]:
                    raise CellError("is empty; give a large number where there is no road")
            except CellError as error:
                leg = f"the {role[:-1]} from {quoted(places[origin])} to {quoted(places[target])}"
                raise grid.error(f"{leg} {error}", row, column) from None
            value, is_clocked = found or (0.0, False)
            entries.append(value)
            clocked |= is_clocked
        values[origin] = entries
    values.flags.writeable = False
    return LabelledMatrix(values, clocked)


def _require_even_rows(grid: Grid, rows: list[TableRow], columns: list[int], side: int, width: int) -> None:
    """In a text file, an entry that is left out shifts the rest, and a blank at the end would hide that."""
    short = [row for row in grid.rows if len(row.cells) < width] if grid.delimiter else []
    for row, diagonal in zip(rows, columns, strict=True):
        if any(cell is not None for cell in row.cells[width:]):
            raise grid.error("has more entries than the heading has locations", row)
        if len(short) == 1 and row is short[0]:
            # A 0 at the end is the diagonal, shifted, unless the other rows leave theirs blank too.
            blanks = (None in other.cells[side + 1 : width] for other in grid.rows if other is not row)
            is_shifted = re.fullmatch(r"[0.,:]+", str(row.cells[-1])) and not all(blanks)
            if diagonal != len(row.cells) or is_shifted:
                raise grid.error("has fewer entries than the heading has locations", row)


def _find(
    grid: Grid, cells: list[tuple[TableRow, int]], places: Sequence[str], lack: str
) -> list[tuple[TableRow, int]]:
    """Where each place's name stands among `cells`."""
    found: dict[str, tuple[TableRow, int]] = {}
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

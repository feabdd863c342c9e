"""A table of distances or durations, with the locations' names along the top and down the left."""

import os
import re
from collections.abc import Sequence
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from stackroute.errors import InputError
from stackroute.files import read_bytes
from stackroute.files.paths import name_of_file
from stackroute.input_limits import MAX_MATRIX_ROWS
from stackroute.orders import plain_matrix
from stackroute.orders.unit_scales import DIMENSIONS_OF, Amounts, Quantity, in_one_unit
from stackroute.parsing.source import Source, quoted
from stackroute.parsing.spelling import Names, match_key, suggestion
from stackroute.tables.grid import CellError, Grid, TableRow, Unreadable, label, warn_of
from stackroute.tables.number_parsing import NumberParser, has_no_value
from stackroute.tables.opening import open_grid
from stackroute.tables.records import is_frame
from stackroute.tables.time_parsing import has_clock_form, read_duration
from stackroute.tables.units import Unit, parse_unit, split_heading, unit_in, words_of
from stackroute.tables.workbook import is_workbook

_MEASURES = {"distances": "distance", "durations": "time"}
# Beside these words, a unit in a title can only be that of the entries.
_TITLE_WORDS = re.compile(
    r"\b(distances?|durations?|times?|travel|driv(e|ing)|road|matrix|from|to|in|units?)\b"
)


def read_matrix(
    table: Any, role: str, places: Sequence[str], decimal: str | None, encoding: str | None
) -> Amounts:
    """Return a labelled matrix as an array, whose rows are where the legs start.

    Args:
        table: A file's name or a DataFrame.
        role: `distances` or `durations`.
        places: The names of the rows and columns to take, in this order.
        decimal: The decimal mark, `point` or `comma`, if the user has said which.
        encoding: The code page of a file that is not Unicode.

    Raises:
        InputError: If a place is missing, or an entry is empty or no number.
    """
    if len(places) > MAX_MATRIX_ROWS:
        raise InputError(
            f"the matrix of {role} would have {len(places):,} rows; the limit is {MAX_MATRIX_ROWS:,}"
        )
    content, values, file, titles = None, None, None, []
    if isinstance(table, str | os.PathLike):
        content, file = read_bytes(table), name_of_file(table)
        if not is_workbook(content):
            source = Source(table, encoding, content)
            values, titles = plain_matrix.from_text(source, places, decimal), plain_matrix.corner(source)
    elif is_frame(table):
        values, titles = plain_matrix.from_frame(table, places), [table.index.name, table.columns.name]
    if values is not None:
        return Amounts(values, _stated_unit(titles, role, file), partial(_error, role, file))
    wanted = {match_key(place) for place in places}
    key_of = cache(match_key)

    def score(cells: Sequence[Any]) -> int:
        names = (label(cell) for cell in cells[1:] if cell is not None and not isinstance(cell, Unreadable))
        return len(wanted & set(map(key_of, names)))

    grid = open_grid(table, score, role, encoding=encoding, content=content)
    return _cell_by_cell(grid, role, places, decimal, titles if file is None else [])


def _error(role: str, file: str | None, reason: str) -> InputError:
    return InputError(f"the matrix of {role} {reason}", file=file)


def _stated_unit(titles: Sequence[Any], role: str, file: str | None) -> Unit | None:
    """Return the unit that the corner cell or a title states, and warn of one that is only hinted at."""
    texts = [title for title in titles if isinstance(title, str)]
    dimensions = DIMENSIONS_OF[_MEASURES[role]]
    for text in texts:
        rest = _TITLE_WORDS.sub("", " ".join(words_of(text)))
        remark = split_heading(text)[1] if not text[-1].isalnum() or "in" in words_of(text)[-3:] else ""
        if unit := parse_unit(rest, dimensions) or parse_unit(remark, dimensions):
            return unit
    for text in [*texts, *([Path(file).stem] if file else [])]:
        unit = unit_in(text, dimensions)
        # A single letter, as in matrix_d, is too little to go by.
        is_hint = (
            unit and unit.size != 1 and any(len(w) > 1 and parse_unit(w, dimensions) for w in words_of(text))
        )
        if unit and is_hint:
            reason = (
                f"states no unit, but {quoted(text)} suggests {unit.name}; put the unit in its top left cell"
            )
            warn_of(_error(role, file, reason))
        elif (
            role == "durations" and text in texts and parse_unit(split_heading(text)[1] or text, ("length",))
        ):
            warn_of(
                _error(role, file, f"is headed {quoted(text)}; if it holds distances, give it as --distances")
            )
    return None


def _cell_by_cell(
    grid: Grid, role: str, places: Sequence[str], decimal: str | None, titles: list[Any]
) -> Amounts:
    side = min((next(i for i, c in enumerate(row.cells) if c is not None) for row in grid.rows), default=0)
    top = [(grid.heading, column) for column in range(side + 1, len(grid.heading.cells))]
    columns = [column for _, column in _find(grid, top, places, f"the {role} have no column")]
    rows = [row for row, _ in _find(grid, [(r, side) for r in grid.rows], places, f"the {role} have no row")]
    width = 1 + max(column for _, column in top if grid.heading.cells[column] is not None)
    numbers = NumberParser(
        decimal, grid.point_is_usual, lambda _: (c for r in rows for c in r.cells[side + 1 :])
    )
    _require_even_rows(grid, rows, columns, side, width)

    grid.warn_of_code_page((grid.heading, column) for column in columns)
    measure = _MEASURES[role]

    @lru_cache(maxsize=2**16)
    def entry(cell: Any) -> Quantity | None:
        if has_no_value(cell):
            return None
        return (
            read_duration(cell, numbers)
            if measure == "time"
            else numbers.quantity(cell, DIMENSIONS_OF[measure])
        )

    def error_at(position: int, reason: str) -> InputError:
        origin, target = divmod(position, len(places))
        leg = f"the {role[:-1]} from {quoted(places[origin])} to {quoted(places[target])}"
        return grid.error(f"{leg} {reason}", rows[origin], columns[target])

    entries: list[Quantity] = []
    is_clocked = False
    for row in rows:
        cells = row.cells + [None] * (width - len(row.cells))
        for target, column in enumerate(columns):
            cell = cells[column]
            try:
                found = entry(cell) if isinstance(cell, str) else entry.__wrapped__(cell)
                # Two spellings of one name share a row.
                if found is None and row is not rows[target]:
                    raise CellError("is empty; give a large number where there is no road")
            except CellError as error:
                raise error_at(len(entries), str(error)) from None
            entries.append(found or (0.0, None))
            is_clocked = is_clocked or (entries[-1][1] is not None and has_clock_form(cell))
    titles = [
        *grid.heading.cells[: side + 1],
        *titles,
        *(c for row in reversed(grid.above) for c in row.cells),
    ]
    listed, unit = in_one_unit(entries, _stated_unit(titles, role, grid.file), measure, error_at)
    values = np.array(listed, dtype=np.float64).reshape(len(places), len(places)).copy()
    values.flags.writeable = False
    return Amounts(values, unit, partial(_error, role, grid.file), is_clocked and measure == "time")


def _require_even_rows(grid: Grid, rows: list[TableRow], columns: list[int], side: int, width: int) -> None:
    """Refuse a row of the wrong length, since in a text file an entry that is left out shifts the rest."""
    short = [row for row in grid.rows if len(row.cells) < width] if grid.delimiter else []
    for row, diagonal in zip(rows, columns, strict=True):
        if any(cell is not None for cell in row.cells[width:]):
            raise grid.error("has more entries than the heading has locations", row)
        if len(short) == 1 and row is short[0]:
            # A short row may lack only its diagonal entry. If it ends in 0, that is the diagonal and an
            # earlier entry is missing, unless all other rows have a blank too.
            blanks = (None in other.cells[side + 1 : width] for other in grid.rows if other is not row)
            is_shifted = re.fullmatch(r"[0.,:]+", str(row.cells[-1])) and not all(blanks)
            if diagonal != len(row.cells) or is_shifted:
                raise grid.error("has fewer entries than the heading has locations", row)


def _find(
    grid: Grid, cells: list[tuple[TableRow, int]], places: Sequence[str], lack: str
) -> list[tuple[TableRow, int]]:
    """Return where each place's name stands among `cells`."""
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
            hint = (
                "; is it Windows-1252? If not, name its code page with --encoding" * grid.is_code_page_guessed
            )
            raise InputError(f"{lack} for {quoted(place)}{hint or suggestion(place, found)}", file=grid.file)
        positions.append(found[match])
    return positions

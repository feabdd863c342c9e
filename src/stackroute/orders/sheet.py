"""The cells of the orders, read by what their column means."""

import re
import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeVar

from stackroute.errors import InputError
from stackroute.input_limits import MAX_REQUESTS
from stackroute.orders.columns import ENDS, Headings
from stackroute.orders.options import OrderOptions
from stackroute.orders.timeline import GivenTime
from stackroute.parsing.source import quoted
from stackroute.parsing.spelling import essence
from stackroute.tables.grid import CellError, Grid, TableRow, label
from stackroute.tables.number_parsing import NumberParser, has_no_value
from stackroute.tables.time_parsing import ParsedTime, parse_duration, parse_time

_T = TypeVar("_T")
_TOTAL = re.compile(r"(grand |sub)?totals?:?|sum:?")
# Shops number their orders #1001.
_COMMENT = re.compile(r"#(?![^\s\d]*\d)|```")
_CLOCK_WITHOUT_COLON = re.compile(r"0\d[.,]?[0-5]\d")
_DEGREES = {"lat": (-90, 90), "lon": (-180, 360)}


def read_time(cell: Any, numbers: NumberParser, column: str) -> float | ParsedTime:
    if moment := parse_time(cell):
        return moment
    if isinstance(cell, str) and _CLOCK_WITHOUT_COLON.fullmatch(cell):
        raise CellError(f"{cell!r} is ambiguous: give a clock time a colon, and a number no leading zero")
    if isinstance(cell, str) and re.search(r"[:/]|\d-\d|^[^\W\d]", cell):
        raise CellError(f"must be like 90, 08:30 or 2027-03-01 08:30 (got {quoted(cell)})")
    return numbers.amount(cell, column)


class OrderSheet:
    """Each method gives one value for each order, `None` where the cell or the whole column is missing."""

    def __init__(self, grid: Grid, headings: Headings, options: OrderOptions) -> None:
        self.grid = grid
        self._columns = headings.columns(grid)
        self.rows = [row for row in grid.rows if self._is_order(row)]
        if not self.rows:
            raise grid.error("there are no orders below it", grid.heading)
        if len(self.rows) > MAX_REQUESTS:
            reason = f"there are {len(self.rows):,} orders below it, but the limit is {MAX_REQUESTS:,}"
            raise grid.error(reason, grid.heading)
        self._numbers = NumberParser(options.decimal, grid.point_is_usual, self._numeric_cells)
        self.clocked_duration: Callable[[str], InputError] | None = None

    def error(self, order: int, name: str, reason: str) -> InputError:
        return self.grid.error(f"{name} {reason}", self.rows[order], self._columns.get(name))

    def has(self, name: str) -> bool:
        return name in self._columns

    def labels(self, name: str) -> list[str | None]:
        return self._read(name, label, lambda cell: cell is None)

    def amounts(self, name: str) -> list[float | None]:
        return self._read(name, lambda cell: self._numbers.amount(cell, name))

    def coordinates(self, name: str) -> list[float | None]:
        limits = _DEGREES.get(name.rpartition("_")[2])

        def coordinate(cell: Any) -> float:
            value = self._numbers.value(cell, name, below_1000=limits is not None)
            if limits and not limits[0] <= value <= limits[1]:
                raise CellError(f"must be between {limits[0]} and {limits[1]} degrees (got {value:g})")
            return value

        return self._read(name, coordinate)

    def durations(self, name: str) -> list[float | None]:
        """Notes in `clocked_duration` the first that is given in hours and minutes."""
        clocked = self._read(name, parse_duration)
        first = next((order for order, minutes in enumerate(clocked) if minutes), None)
        if first is not None:
            self.clocked_duration = self.clocked_duration or partial(self.error, first, name)
        numbers = self._read(
            name,
            lambda cell: self._numbers.amount(cell, name),
            lambda cell: has_no_value(cell) or parse_duration(cell) is not None,
        )
        return [
            number if minutes is None else minutes for minutes, number in zip(clocked, numbers, strict=True)
        ]

    def times(self, name: str) -> list[GivenTime | None]:
        readings = self._read(name, lambda cell: read_time(cell, self._numbers, name))
        closes = name.endswith("late")
        return [
            None if reading is None else GivenTime(cell, reading, closes, partial(self.error, order, name))
            for order, (cell, reading) in enumerate(zip(self._cells(name), readings, strict=True))
        ]

    def _read(
        self, name: str, read: Callable[[Any], _T], is_missing: Callable[[Any], bool] = has_no_value
    ) -> list[_T | None]:
        known: dict[str, _T | None] = {}
        values: list[_T | None] = []
        try:
            for cell in self._cells(name):
                if not isinstance(cell, str):
                    values.append(None if is_missing(cell) else read(cell))
                    continue
                if cell not in known:
                    known[cell] = None if is_missing(cell) else read(cell)
                values.append(known[cell])
        except CellError as error:
            raise self.error(len(values), name, str(error)) from None
        return values

    def _cell(self, row: TableRow, name: str) -> Any:
        column = self._columns.get(name)
        return None if column is None or column >= len(row.cells) else row.cells[column]

    def _cells(self, name: str) -> list[Any]:
        column = self._columns.get(name, sys.maxsize)
        return [row.cells[column] if column < len(row.cells) else None for row in self.rows]

    def _numeric_cells(self, name: str | None) -> Iterator[Any]:
        # Degrees are often pasted from a map, with a decimal mark that the other columns do not use.
        apart = ("id", "goods", "location", "lat", "lon")
        for each in [name] if name else [other for other in self._columns if not other.endswith(apart)]:
            yield from self._cells(each)

    def _is_order(self, row: TableRow) -> bool:
        """False for a repeated heading, a line of totals and a comment."""
        if row.cells == self.grid.heading.cells:
            return False
        first = next(cell for cell in row.cells if cell is not None)
        if not isinstance(first, str) or not (_COMMENT.match(first) or _TOTAL.fullmatch(essence(first))):
            return True
        places = (self._cell(row, f"{end}_{part}") for end in ENDS for part in ("location", "x", "lat"))
        has_place = any(cell is not None and cell is not first for cell in places)
        if has_place and _TOTAL.fullmatch(essence(first)) and self._cell(row, "pickup_location") is None:
            raise self.grid.error("looks like a row of totals; delete it, or give this order another id", row)
        return has_place

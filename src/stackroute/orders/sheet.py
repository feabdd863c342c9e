"""The cells of the orders, read by what their column means."""

import re
import sys
from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar

from stackroute.errors import InputError
from stackroute.input_limits import MAX_REQUESTS
from stackroute.orders.columns import AMOUNT, ENDS, PLACE_PARTS, Headings, kind_of, measure_of
from stackroute.orders.given_times import GivenTime, read_time, with_lost_zeros
from stackroute.orders.options import OrderOptions
from stackroute.orders.unit_scales import DIMENSIONS_OF, Amounts, in_one_unit
from stackroute.parsing.source import quoted
from stackroute.parsing.spelling import match_key
from stackroute.tables.grid import CellError, Grid, TableRow, Unreadable, label, warn_of
from stackroute.tables.number_parsing import NumberParser, has_no_value, says_none
from stackroute.tables.time_parsing import ParsedTime, has_clock_form, read_duration
from stackroute.tables.units import HOUR, LabelledNumber, Unit, scaled, unit_in_title
from stackroute.text import legible

_T = TypeVar("_T")
_TOTAL = re.compile(r"(grand |sub)?totals?:?|sum:?")
# Shops number their orders #1001.
_COMMENT = re.compile(r"#(?![^\s\d]*\d)|```")
_DEGREES = {"lat": (-90, 90), "lon": (-180, 360)}
# For each kind of column: what a blank is read as, and what says that on purpose.
_BLANKS = {
    "size": ("1", "its size"),
    "weight": ("0", "its weight or 0"),
    "goods": ("goods that no rule names", "its goods or a dash"),
    "amount": ("0", "its amount or 0"),
    "service": ("0", "its duration or 0"),
    "setup": ("0", "its duration or 0"),
    "max_ride_time": ("no limit", "a duration or a dash"),
    "early": ("open", "a time or a dash"),
    "late": ("open", "a time or a dash"),
}
_YES = {"yes", "y", "true", "x", "auto"}
_NO = {"no", "n", "false"}


class OrderSheet:
    """The orders of a table. Each method reads one column, with `None` for each blank or for no column.

    Attributes:
        grid: The table.
        rows: Its rows that are orders. An `order` is a position among these.
        without: For each end, the orders that have no such stop, once `find_missing_stops` has run.
    """

    def __init__(self, grid: Grid, headings: Headings, options: OrderOptions) -> None:
        self.grid = grid
        self._columns, self._notes = headings.columns(grid)
        self.without: dict[str, set[int]] = {end: set() for end in ENDS}
        self._positions = {name: column.position for name, column in self._columns.items()}
        self._blanks_allowed = headings.with_blanks_allowed(grid, self._columns)
        self._clock_times = options.clock_times
        shown = (row for row in grid.rows if not (row.is_hidden and options.skip_hidden_rows))
        self.rows = [row for row in shown if self._is_order(row)]
        if not self.rows:
            raise grid.error("there are no orders below it", grid.heading)
        if len(self.rows) > MAX_REQUESTS:
            reason = f"there are {len(self.rows):,} orders below it, but the limit is {MAX_REQUESTS:,}"
            raise grid.error(reason, grid.heading)
        self._numbers = NumberParser(options.decimal, grid.point_is_usual, self._numeric_cells)
        self._warn_of_marked_rows(options)
        names = [at for name, at in self._positions.items() if kind_of(name) in ("id", "location", "goods")]
        names += [note.position for note in self._notes]
        grid.warn_of_code_page((row, at) for row in self.rows for at in names)

    def error(self, order: int, name: str, reason: str) -> InputError:
        """Return an error that is placed at an order's cell in the column `name`."""
        return self.grid.error(f"{name} {reason}", self.rows[order], self._positions.get(name))

    def has(self, name: str) -> bool:
        """Return whether the table has this column."""
        return name in self._columns

    def unit(self, name: str) -> Unit | None:
        """Return the unit that a column's heading states, if any."""
        return self._columns[name].unit if self.has(name) else None

    def labels(self, name: str) -> list[str | None]:
        """Return a column of names."""
        return self._read(name, label, lambda cell: cell is None)

    def choices(self, name: str) -> list[str | None]:
        """Return a column of names of the fleet, in which a dash or `no` is a blank."""

        def names(cell: Any) -> str:
            return "; ".join(map(label, cell)) if type(cell) in (list, tuple) else label(cell)

        return self._read(name, names, lambda cell: has_no_value(cell) or str(cell).lower() in _NO)

    def numbers(self, name: str) -> list[float | None]:
        """Return a column of numbers that are not negative and have no unit."""
        return self._read(name, lambda cell: self._numbers.amount(cell, name))

    def splits(self) -> list[tuple[float, Unit | None] | bool | None]:
        """Return the column `split`: yes, no, or the largest size of a part with its unit."""

        def split(cell: Any) -> tuple[float, Unit | None] | bool:
            if str(cell).lower() in _YES | _NO:
                return str(cell).lower() in _YES
            if isinstance(cell, str) and cell[0].isalpha():
                raise CellError(f"must be yes, no or the largest size of a part (got {quoted(cell)})")
            size, unit = self._numbers.quantity(cell, DIMENSIONS_OF["size"], "split")
            return size > 0 and (size, unit or self.unit("split"))

        return self._read("split", split)

    def notes(self, order: int, end: str = "") -> dict[str, str]:
        """Return an order's notes on one of its stops or, without `end`, on the request."""
        notes: dict[str, str] = {}
        cells = self.rows[order].cells
        for at, owner, topic in self._notes:
            cell = cells[at] if owner == end and at < len(cells) else None
            if not (has_no_value(cell) or isinstance(cell, Unreadable)):
                notes[topic] = f"{notes[topic]}; {label(cell)}" if topic in notes else label(cell)
        return notes

    @property
    def names(self) -> list[str]:
        """Our names for the columns that the table has."""
        return list(self._columns)

    @property
    def amount_names(self) -> list[str]:
        """The names of the further amounts that have a column."""
        return [name.removeprefix(AMOUNT) for name in self._columns if kind_of(name) == "amount"]

    def place_column(self, end: str) -> str:
        """Return the column at which a fault in the place of a `pickup` or a `delivery` is shown."""
        names = [f"{end}_{part}" for part in PLACE_PARTS]
        return next(filter(self.has, names), names[0])

    def allows_blanks(self, name: str) -> bool:
        """Return whether the user has said that a column's blanks are meant."""
        return name in self._blanks_allowed

    def amounts(self, name: str) -> Amounts:
        """Return a column of sizes, weights or durations, in one unit."""
        measure, stated = measure_of(name) or name, self.unit(name)
        if measure == "time":
            quantities = self._read(name, lambda cell: read_duration(cell, self._numbers, name))
        else:
            quantities = self._read(
                name, lambda cell: self._numbers.quantity(cell, DIMENSIONS_OF[measure], name)
            )
        values, unit = in_one_unit(quantities, stated, measure, lambda at, why: self.error(at, name, why))
        cells = self.cells(name)
        clocked = [
            at for at, cell in enumerate(cells) if measure == "time" and values[at] and has_clock_form(cell)
        ]
        if stated and stated.size < HOUR.size:
            for at in [at for at in clocked if re.fullmatch(r"[1-9]\d*:\d\d", str(cells[at]))][:1]:
                reason = (
                    f"{quoted(cells[at])} is read as hours and minutes; write minutes and seconds as 0:01:30"
                )
                warn_of(self.error(at, name, reason))
        if unit is None:
            self._warn_of_hinted_unit(name, measure)
        first = clocked[0] if clocked else next((at for at, value in enumerate(values) if value), 0)
        return Amounts(values, unit, partial(self.error, first, name), bool(clocked))

    def _warn_of_hinted_unit(self, name: str, measure: str) -> None:
        """Warn if a column without a unit seems to have one in its number format or in the title."""
        if not self.has(name):
            return
        dimensions = ("volume",) if measure == "size" else DIMENSIONS_OF[measure]
        heading = legible(str(self.grid.heading.cells[self._positions[name]]))
        example = {"size": "l", "weight": "kg"}.get(measure, "min")

        def remedy(unit: str) -> str:
            return f"name its unit, as in --column '{heading}={name} ({unit})'"

        # A size may count anything, such as crates.
        for order, cell in enumerate(self.cells(name) if measure != "size" else ()):
            if isinstance(cell, LabelledNumber):
                fact = (
                    f"is shown with {quoted(cell.word)}, which is not a known unit, and is read as it stands"
                )
                warn_of(self.error(order, name, f"{fact}; {remedy(example)}"))
                return
        for title in (cell for row in self.grid.above for cell in row.cells if isinstance(cell, str)):
            if (unit := unit_in_title(title, dimensions)) and unit.size != 1:
                fact = (
                    f"{name} has no unit, and is read as it stands, but {quoted(title)} suggests {unit.name}"
                )
                warn_of(
                    self.grid.error(f"{fact}; {remedy(unit.name)}", self.grid.heading, self._positions[name])
                )
                return

    @property
    def planar_unit(self) -> Unit | None:
        """The first unit that a heading of x or y states."""
        return next(filter(None, (self.unit(f"{end}_{axis}") for end in ENDS for axis in "xy")), None)

    def coordinates(self, name: str) -> list[float | None]:
        """Return a column of coordinates. Planar ones are in the unit of `planar_unit`."""
        unit, common = self.unit(name), self.planar_unit
        factor = unit.size / common.size if unit and common else Fraction(1)
        limits = _DEGREES.get(name.rpartition("_")[2])

        def coordinate(cell: Any) -> float:
            value = self._numbers.value(cell, name, below_1000=limits is not None)
            if limits and not limits[0] <= value <= limits[1]:
                raise CellError(f"must be between {limits[0]} and {limits[1]} degrees (got {value:g})")
            return scaled(value, factor)

        return self._read(name, coordinate)

    def times(self, name: str) -> list[GivenTime | None]:
        """Return a column of times."""
        clock_times = (self.has(name) and self._columns[name].has_clock_times) or self._clock_times
        typed = with_lost_zeros(self.cells(name)) if clock_times else {}

        def read(cell: Any) -> tuple[float | ParsedTime, Unit | None]:
            cell = typed.get(cell, cell) if isinstance(cell, str | int | float) else cell
            return read_time(cell, self._numbers, name, clock_times)

        readings = self._read(name, read)
        stated = self.unit(name)
        return [
            reading
            and GivenTime(cell, reading[0], reading[1] or stated, name, partial(self.error, order, name))
            for order, (cell, reading) in enumerate(zip(self.cells(name), readings, strict=True))
        ]

    def _read(
        self, name: str, read: Callable[[Any], _T], is_missing: Callable[[Any], bool] = has_no_value
    ) -> list[_T | None]:
        known: dict[str, _T | None] = {}
        values: list[_T | None] = []
        try:
            for cell in self.cells(name):
                if not isinstance(cell, str):
                    values.append(None if is_missing(cell) else read(cell))
                    continue
                if cell not in known:
                    known[cell] = None if is_missing(cell) else read(cell)
                values.append(known[cell])
        except CellError as error:
            raise self.error(len(values), name, str(error)) from None
        self._warn_of_blanks(name, values)
        return values

    def _warn_of_blanks(self, name: str, values: list[Any]) -> None:
        kind, absent = kind_of(name), self._absent(name)
        filled = sum(value is not None for value in values)
        if kind not in _BLANKS or name in self._blanks_allowed or filled in (0, len(values)):
            return
        if kind in ("early", "late") and name[-1].isdecimal():
            return
        # A dash says "none" on purpose, but an order without a size would still count as 1.
        blanks = [
            order
            for order, cell in enumerate(self.cells(name))
            if values[order] is None and order not in absent and (kind == "size" or not says_none(cell))
        ]
        # Where most orders have no window, one more without it is no surprise.
        if blanks and (kind not in ("early", "late", "max_ride_time") or len(blanks) <= filled):
            taken, entry = _BLANKS[kind]
            reason = (
                f"is empty where other orders have one, and is read as {taken}; "
                f"enter {entry}, or give --allow-blanks {name}"
            )
            warn_of(self.error(blanks[0], name, reason), len(blanks))

    def _warn_of_marked_rows(self, options: OrderOptions) -> None:
        """Warn of orders whose rows look as if they were meant to be left out."""
        hidden = [row for row in self.rows if row.is_hidden and options.skip_hidden_rows is None]
        struck_out = [row for row in self.rows if row.is_struck_out]
        commented = [row for row in self.rows if re.match(r"#\s|//", str(row.cells[0]))]
        for rows, state, remedy in (
            (
                hidden,
                "hidden or filtered out",
                "give --skip-hidden-rows to leave such rows out, or --no-skip-hidden-rows",
            ),
            (struck_out, "struck out", "delete such rows, or clear their format"),
            (commented, "marked like a comment", "delete such rows, or their mark"),
        ):
            if rows:
                count = (
                    "1 order, in this row, is"
                    if len(rows) == 1
                    else f"{len(rows):,} orders, from this row on, are"
                )
                warn_of(self.grid.error(f"{count} {state}, but planned all the same; {remedy}", rows[0]))

    def _cell(self, row: TableRow, name: str) -> Any:
        column = self._positions.get(name)
        return None if column is None or column >= len(row.cells) else row.cells[column]

    def cells(self, name: str) -> list[Any]:
        """Return a column as it stands, but blank for the orders that lack the stop which it describes."""
        column = self._positions.get(name, sys.maxsize)
        cells = [row.cells[column] if column < len(row.cells) else None for row in self.rows]
        for order in self._absent(name):
            cells[order] = None
        return cells

    def _absent(self, name: str) -> Collection[int]:
        """Return the orders that lack the stop which a column describes."""
        return self.without.get(name.partition("_")[0], ())

    def _numeric_cells(self, name: str | None) -> Iterator[Any]:
        # Degrees are often pasted from a map, with a decimal mark that the other columns do not use.
        apart = ("id", "goods", "location", "lat", "lon", "on_board", "compartment", "vehicles")
        for each in [name] if name else [other for other in self._columns if kind_of(other) not in apart]:
            yield from self.cells(each)

    def _is_order(self, row: TableRow) -> bool:
        """Return whether a row is an order, and not a repeated heading, a line of totals or a comment."""
        if row.cells == self.grid.heading.cells:
            return False
        first = next(cell for cell in row.cells if cell is not None)
        if not isinstance(first, str) or not (_COMMENT.match(first) or _TOTAL.fullmatch(match_key(first))):
            return True
        places = (self._cell(row, f"{end}_{part}") for end in ENDS for part in ("location", "x", "lat"))
        has_place = any(cell is not None and cell is not first for cell in places)
        if has_place and _TOTAL.fullmatch(match_key(first)) and self._cell(row, "pickup_location") is None:
            raise self.grid.error("looks like a row of totals; delete it, or give this order another id", row)
        return has_place

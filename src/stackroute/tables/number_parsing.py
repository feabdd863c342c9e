"""Numbers with a decimal point or a decimal comma, and with or without groups of thousands."""

import math
import re
from collections.abc import Callable, Hashable, Iterable
from decimal import Decimal
from numbers import Real
from typing import Any

from stackroute.parsing.source import quoted
from stackroute.tables.grid import CellError, Unreadable
from stackroute.tables.units import FormattedNumber, Unit, parse_unit, split_number

MARKS = {"point": ".", "comma": ","}
# People write the first of these to say that there is none. The others stand for a value that is not known.
_NONE = {"-", "–", "—", "none"}
_NO_VALUE = _NONE | {"na", "n/a", "nan", "null", "\\n"}
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_PLAIN = re.compile(r"[+-]?(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:[eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '])(?:\d{2,3}\1)*\d{3}(?:(?!\1)([.,])\d+)?")
_LOOK_ALIKES = str.maketrans("−–\xa0\u2009\u202f\u2019\uff0e\uff0c\uff0d", "--   '.,-")


def has_no_value(cell: Any) -> bool:
    """Return whether a cell of numbers or times is blank, or holds a word for a blank such as `N/A`."""
    return cell is None or (isinstance(cell, str) and cell.lower() in _NO_VALUE)


def says_none(cell: Any) -> bool:
    """Return whether a cell is a dash or `none`, and so is empty on purpose."""
    return isinstance(cell, str) and cell.lower() in _NONE


class NumberParser:
    """The reader of one table's numbers.

    1,234 and 1.234 are settled by `decimal`, or else by the other cells of their column. The cells of the
    other columns can show that the mark is decimal, but never that it is not.

    Args:
        decimal: `point` or `comma`, if the user has said which.
        point_is_usual: Whether 1.234 has a decimal point where nothing else tells.
        cells_of: Gives the cells of a column, and for `None` those of all the columns of numbers.
    """

    def __init__(
        self, decimal: str | None, point_is_usual: bool, cells_of: Callable[[Any], Iterable[Any]]
    ) -> None:
        self._stated = MARKS[decimal] if decimal else None
        self._point_is_usual = point_is_usual
        self._cells_of = cells_of
        self._marks: dict[Hashable, set[str]] = {}

    def value(self, cell: Any, column: Hashable = None, *, below_1000: bool = False) -> float:
        """Return a cell's finite number. With `below_1000`, a mark is always decimal. Raises `CellError`."""
        if isinstance(cell, str):
            value = float(cell) if cell.isdecimal() else self._parse(cell, column, below_1000)
        elif isinstance(cell, Unreadable):
            raise CellError(cell.reason)
        elif isinstance(cell, float | Real | Decimal) and not isinstance(cell, bool):
            value = math.inf if isinstance(cell, int) and cell.bit_length() > 1000 else float(cell)
        else:
            raise CellError(f"must be a number (got {quoted(str(cell))})")
        if not math.isfinite(value):
            raise CellError(f"must be a finite number (got {quoted(str(cell))})")
        return value

    def amount(self, cell: Any, column: Hashable = None) -> float:
        """Return a cell's number, which must not be negative. Raises `CellError`."""
        value = self.value(cell, column)
        if value < 0:
            raise CellError(f"must not be negative (got {value:g})")
        return value

    def quantity(
        self, cell: Any, dimensions: tuple[str, ...], column: Hashable = None
    ) -> tuple[float, Unit | None]:
        """Return a number that is not negative, and the unit that the cell or its format gives it, if any."""
        number, unit_text = split_number(cell) if isinstance(cell, str) else (cell, "")
        if isinstance(cell, FormattedNumber):
            unit_text = cell.unit_text
        unit = parse_unit(unit_text, dimensions) if unit_text else None
        if unit_text and unit is None:
            shown = quoted(cell if isinstance(cell, str) else f"{cell:g} {unit_text}")
            kind = f"a unit of {next(iter(dimensions))}" if len(dimensions) == 1 else "a known unit"
            raise CellError(f"must be a number, alone or with {kind} (got {shown})")
        return self.amount(number, column), unit

    def _parse(self, cell: str, column: Hashable, below_1000: bool) -> float:
        text = _plain_signs(cell)
        if not below_1000 and (doubtful := _AMBIGUOUS.fullmatch(text)):
            return float(text.replace(doubtful[1], "." if self._is_decimal(doubtful, column) else ""))
        if _PLAIN.fullmatch(text):
            return float(text.replace(",", "."))
        if grouped := _GROUPED.fullmatch(text):
            return float(text.replace(grouped[1], "").replace(",", "."))
        raise CellError(f"must be a number (got {quoted(cell)})")

    def _is_decimal(self, doubtful: re.Match[str], column: Hashable) -> bool:
        text, mark = doubtful[0], doubtful[1]
        if self._stated:
            return mark == self._stated
        own = self._marks_in(column)
        if len(own) == 1:
            return mark in own
        others = self._marks_in(None)
        if not own and (others == {mark} or (not others and mark == "." and self._point_is_usual)):
            return True
        decimal, other = ("point", "comma") if mark == "." else ("comma", "point")
        raise CellError(
            f"{text!r} is ambiguous: give --decimal {decimal} if it is {float(text.replace(mark, '.')):g}, "
            f"or --decimal {other} if it is {text.replace(mark, '')}"
        )

    def _marks_in(self, column: Hashable) -> set[str]:
        if column not in self._marks:
            texts = {split_number(cell)[0] for cell in self._cells_of(column) if isinstance(cell, str)}
            self._marks[column] = {mark for text in texts if (mark := _decimal_mark(_plain_signs(text)))}
        return self._marks[column]


def _plain_signs(text: str) -> str:
    # A leading apostrophe is how a spreadsheet is told to keep a number as text.
    return (text if text.isascii() else text.translate(_LOOK_ALIKES)).removeprefix("'")


def _decimal_mark(text: str) -> str | None:
    """The decimal mark that this number proves its writer to use."""
    if _AMBIGUOUS.fullmatch(text):
        return None
    if plain := _PLAIN.fullmatch(text):
        return plain[1] or plain[2]
    grouped = _GROUPED.fullmatch(text)
    return (grouped[2] or {",": ".", ".": ","}.get(grouped[1])) if grouped else None

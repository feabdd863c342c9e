"""One time of the orders, the fleet or the flags, read on its own."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from stackroute.orders.unit_scales import ErrorAt
from stackroute.parsing.source import quoted
from stackroute.tables.grid import CellError, label
from stackroute.tables.number_parsing import NumberParser
from stackroute.tables.time_parsing import ParsedTime, parse_time
from stackroute.tables.units import Unit

_LEADING_ZERO = re.compile(r"0\d[.,]?[0-5]\d")
# 830, 0830, 8.30 and 0030, after a date or not. A lone 8 could be 08:00 or 00:08.
_WITHOUT_COLON = re.compile(r"(.+[ tT])?(\d\d?)[.,]?(\d\d)(?: ?(?:h|hrs?))?( ?\+\d+ ?d)?")


@dataclass(slots=True)
class GivenTime:
    """A time as it was given.

    Attributes:
        given: The cell or the flag's value.
        reading: The plain number, or the clock time or date.
        unit: The unit of a plain number, if it or its heading has one.
        column: The name of its column, which for a vehicle's window and breaks starts with `shift`.
        error_at: Places an error at it.
    """

    given: Any
    reading: float | ParsedTime
    unit: Unit | None
    column: str
    error_at: ErrorAt

    @property
    def closes(self) -> bool:
        """Whether it is the late end of a window."""
        return "_late" in self.column

    @property
    def is_clock_time(self) -> bool:
        """Whether it is a clock time without a date."""
        return isinstance(self.reading, ParsedTime) and self.reading.day is None

    @property
    def shown(self) -> str:
        """Its text, quoted for a message."""
        return quoted(str(self.given))


def read_time(
    cell: Any, numbers: NumberParser, column: str, clock_times: bool | None
) -> tuple[float | ParsedTime, Unit | None]:
    """Return a cell as a plain number with its unit, if any, or as a clock time or a date.

    Args:
        cell: The value.
        numbers: Reads plain numbers.
        column: The column, whose other cells may settle a decimal mark.
        clock_times: Whether 0830 is a clock time or a number, or `None` if the user has not said.

    Raises:
        CellError: If it is none of these, or is ambiguous.
    """
    if clock_times and isinstance(cell, str | int | float) and not isinstance(cell, bool):
        cell = _with_colon(cell)
    if moment := parse_time(cell):
        return moment, None
    if isinstance(cell, str) and clock_times is None and _LEADING_ZERO.fullmatch(cell):
        raise CellError(
            f"{cell!r} is ambiguous: give --clock-times if it is a clock time, or write one with a colon "
            "and a number with no leading zero"
        )
    if isinstance(cell, str) and re.search(r"[:/]|\d-\d|^[^\W\d]", cell):
        raise CellError(f"must be like 90, 08:30 or 2027-03-01 08:30 (got {quoted(cell)})")
    if clock_times:
        numbers.amount(cell, column)
        raise CellError(f"must be a clock time like 0830 or 08:30 (got {quoted(str(cell))})")
    return numbers.quantity(cell, ("time",), column)


def with_lost_zeros(cells: Sequence[Any]) -> dict[Any, str]:
    """Return what cells such as 8.3 and 12 were typed as, in a column of clock times like 8.30."""
    texts = {cell: label(cell) for cell in cells if isinstance(cell, str | int | float)}
    if not any(re.fullmatch(r"\d\d?[.,](3|[0-5]\d)", text) for text in texts.values()):
        return {}
    short = {cell: re.fullmatch(r"(1?\d|2[0-4])([.,]3)?", text) for cell, text in texts.items()}
    return {cell: f"{found[1]}:{'30' if found[2] else '00'}" for cell, found in short.items() if found}


def _with_colon(cell: str | float) -> str:
    """Return 830 as 08:30. A spreadsheet holds 0030 as 30, and 8.30 as 8.3."""
    text = (
        f"{cell:.2f}" if isinstance(cell, float) and cell % 1 and round(cell, 2) == cell >= 1 else label(cell)
    )
    text = re.sub(r"^(\d{3,4})\.0$", r"\1", text)
    if text.isdecimal() and len(text) < 3 and not 0 < int(text) <= 24:
        text = text.zfill(4)
    if with_seconds := re.fullmatch(r"([01]?\d|2[0-4])([0-5]\d)(00|59)", text):
        return ":".join(with_seconds.groups())
    found = _WITHOUT_COLON.fullmatch(text)
    if not found or (found[1] and not parse_time(found[1][:-1])):
        return text
    return f"{found[1] or ''}{found[2]}:{found[3]}{found[4] or ''}"

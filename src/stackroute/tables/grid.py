"""Rows of cells that know where they stand, whatever they were read from."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from stackroute.errors import InputError

# A heading further down than this is not looked for.
HEADING_ROWS = 100
_PADDING = " \t\r\n\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\u2060\ufeff"
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')

HeadingScore = Callable[[Sequence[Any]], int]


class CellError(Exception):
    """What is wrong with a value. Whoever knows the cell turns it into an `InputError`."""


class Unreadable(NamedTuple):
    """A cell that is an error only if its column is used."""

    reason: str


class TableRow(NamedTuple):
    """`number` is the row that a spreadsheet shows. A blank cell is `None`."""

    number: int
    cells: list[Any]
    line: int | None = None


@dataclass
class Grid:
    """A heading and the rows below it that are not blank. Records have no `file`."""

    heading: TableRow
    rows: list[TableRow]
    file: str | None = None
    sheet: str | None = None
    delimiter: str | None = None
    above: Sequence[TableRow] = ()

    @property
    def point_is_usual(self) -> bool:
        """Those who write a decimal comma save with semicolons. A workbook or tabs tell nothing."""
        return self.file is None or self.delimiter == ","

    def place(self, row: TableRow, column: int | None = None) -> str:
        if self.file is None:
            return "the heading" if row is self.heading else f"row {row.number}"
        place = f"row {row.number}" if column is None else f"cell {_letters(column)}{row.number}"
        return place if self.sheet is None else f"sheet {self.sheet!r}, {place}"

    def error(self, reason: str, row: TableRow, column: int | None = None) -> InputError:
        return InputError(f"{self.place(row, column)}: {reason}", file=self.file, line=row.line)


def tidy(text: str) -> str | None:
    """A cell's text without its padding, and without the `="007"` that keeps a spreadsheet off it."""
    text = text.strip(_PADDING)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
    if text.startswith('="') and (kept := _KEPT_AS_TEXT.fullmatch(text)):
        text = kept[1]
    return text or None


def label(cell: Any) -> str:
    """A cell as a name. Spreadsheets and pandas hold the id 7 as 7.0."""
    if isinstance(cell, Unreadable):
        raise CellError(cell.reason)
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def find_heading(rows: Sequence[TableRow], score: HeadingScore) -> tuple[int, int]:
    """The best score among the first rows, and the position of the first row that has it."""
    scores = [score(row.cells) for row in rows[:HEADING_ROWS]] or [0]
    return max(scores), scores.index(max(scores))


def is_blank(cells: Sequence[Any]) -> bool:
    return all(cell is None for cell in cells)


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)

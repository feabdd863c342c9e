"""Rows of cells that know where they stand, whatever they were read from."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from stackroute.errors import InputError
from stackroute.input_warnings import warn
from stackroute.parsing.decoding import guessed_code_page

# A heading further down than this is not looked for.
HEADING_ROWS = 100
_PADDING = " \t\r\n\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\u2060\ufeff"
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')

HeadingScore = Callable[[Sequence[Any]], int]


class CellError(Exception):
    """A fault in a cell's value. The caller, who knows the cell's place, turns it into an `InputError`."""


class Unreadable(NamedTuple):
    """The value of a cell that cannot be read, which is an error only if its column is used."""

    reason: str


class TableRow(NamedTuple):
    """One row of a table.

    Attributes:
        number: The row number that a spreadsheet shows.
        cells: The values, with `None` for a blank.
        line: Where it starts in a text file.
        is_hidden: Whether a workbook hides it, by a filter, a collapsed group or its height.
        is_struck_out: Whether a workbook strikes out most of its cells.
    """

    number: int
    cells: list[Any]
    line: int | None = None
    is_hidden: bool = False
    is_struck_out: bool = False


@dataclass
class Grid:
    """A table: its heading, and the rows below it that are not blank.

    Attributes:
        heading: The row that names the columns.
        rows: The rows below it.
        file: The file's name, or `None` for a list of dicts or a DataFrame.
        sheet: The sheet's name, in a workbook.
        delimiter: What separates the cells, in a text file.
        above: The rows above the heading, such as a title.
        hidden_columns: The columns, from 0, that a workbook hides.
        is_code_page_guessed: Whether the file was read as Windows-1252 without proof.
    """

    heading: TableRow
    rows: list[TableRow]
    file: str | None = None
    sheet: str | None = None
    delimiter: str | None = None
    above: Sequence[TableRow] = ()
    hidden_columns: Collection[int] = ()
    is_code_page_guessed: bool = False

    @property
    def point_is_usual(self) -> bool:
        """Whether a decimal point can be assumed. Those who write a decimal comma save with semicolons."""
        return self.file is None or self.delimiter == ","

    def place(self, row: TableRow, column: int | None = None) -> str:
        """Return the words for a row or a cell, such as `sheet 'Monday', cell B4`."""
        if self.file is None:
            return "the heading" if row is self.heading else f"row {row.number}"
        place = f"row {row.number}" if column is None else f"cell {_letters(column)}{row.number}"
        return place if self.sheet is None else f"sheet {self.sheet!r}, {place}"

    def error(self, reason: str, row: TableRow, column: int | None = None) -> InputError:
        """Return an error that is placed at a row or a cell."""
        return InputError(f"{self.place(row, column)}: {reason}", file=self.file, line=row.line)

    def warn_of_code_page(self, cells: Iterable[tuple[TableRow, int]]) -> None:
        """Warn if the text of any of these cells, given by row and column, depends on a guessed code page."""
        for row, column in cells if self.is_code_page_guessed else ():
            if column < len(row.cells) and not (text := str(row.cells[column])).isascii():
                warn_of(self.error(guessed_code_page(text), row, column))
                return


def warn_of(doubt: InputError, count: int = 1) -> None:
    """Issue as a warning what is worded and placed like an error. `count` cells share the doubt."""
    others = f" ({count - 1:,} more like it)" if count > 1 else ""
    warn(doubt.reason + others, file=doubt.file, line=doubt.line)


def tidy(text: str) -> str | None:
    """Return a cell's text without padding or the `="007"` that keeps it text, or `None` if it is blank."""
    text = text.strip(_PADDING)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
    if text.startswith('="') and (kept := _KEPT_AS_TEXT.fullmatch(text)):
        text = kept[1]
    return text or None


def label(cell: Any) -> str:
    """Return a cell as a name. Spreadsheets and pandas hold the id 7 as 7.0."""
    if isinstance(cell, Unreadable):
        raise CellError(cell.reason)
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def find_heading(rows: Sequence[TableRow], score: HeadingScore) -> tuple[int, int]:
    """Return the best score among the first rows, and the position of the first row that has it."""
    scores = [score(row.cells) for row in rows[:HEADING_ROWS]] or [0]
    return max(scores), scores.index(max(scores))


def is_blank(cells: Sequence[Any]) -> bool:
    """Return whether all the cells are blank."""
    return all(cell is None for cell in cells)


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)

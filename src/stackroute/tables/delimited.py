"""CSV and TSV. The delimiter is the one under which the heading makes sense."""

import csv
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from stackroute.errors import InputError
from stackroute.input_limits import MAX_TABLE_ROWS, too_many
from stackroute.parsing.source import Source
from stackroute.tables.grid import (
    HEADING_ROWS,
    Grid,
    HeadingScore,
    TableRow,
    Unreadable,
    find_heading,
    is_blank,
    tidy,
)

DELIMITERS = ",;\t|"
# No text holds this, so a cell that ends in it began with a quote that never closed.
_END = "\0"


def read_delimited(source: Source, score: HeadingScore) -> Grid:
    """Return the table of a text file. Its heading is the row that `score` rates highest."""
    source.require_few_lines()
    delimiter = max(DELIMITERS, key=lambda delimiter: _merit(source, delimiter, score))
    rows = list(islice(_rows(source, delimiter), MAX_TABLE_ROWS + 1))
    if len(rows) > MAX_TABLE_ROWS:
        raise too_many(MAX_TABLE_ROWS, "rows").located(source.file)
    if not rows:
        raise source.error("is empty")
    at = find_heading(rows, score)[1]
    grid = Grid(rows[at], rows[at + 1 :], source.file, delimiter=delimiter, above=rows[:at])
    grid.is_code_page_guessed = source.is_code_page_guessed
    widths = [len(row.cells) for row in rows[at:]]
    if len(widths) > 2 and not source.text.endswith("\n") and widths[-1] < min(widths[:-1]):
        raise grid.error("has fewer cells than every row above; is the file cut short?", rows[-1])
    return grid


def _merit(source: Source, delimiter: str, score: HeadingScore) -> int:
    rows: list[TableRow] = []
    with suppress(InputError):
        rows.extend(islice(_rows(source, delimiter), HEADING_ROWS))
    return find_heading(rows, score)[0]


def _rows(source: Source, delimiter: str) -> Iterator[TableRow]:
    taken: list[str] = []

    def lines() -> Iterator[str]:
        for text in source.raw_lines():
            taken.append(f"{text}\n")
            yield taken[-1]
        yield _END

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for number, texts in enumerate(reader, start=1):
            if texts == [_END]:
                return
            if texts and texts[-1].endswith(_END):
                raise source.error("a quotation mark opens here and never closes", line)
            if len(taken) > 1 and _swallows_rows(taken, texts, delimiter):
                raise source.error("a quotation mark opens here, and takes in the rows below it", line)
            taken.clear()
            cells: list[Any] = [tidy(text) for text in texts]
            if source.encoding_doubt and not source.is_code_page_guessed:
                doubt = Unreadable(f"cannot be read: {source.encoding_doubt.reason}")
                cells = [doubt if cell and not cell.isascii() else cell for cell in cells]
            if not is_blank(cells):
                yield TableRow(number, cells, line)
            line = reader.line_num + 1
    except csv.Error:
        raise source.error("a cell is far too long; does a quotation mark never close?", line) from None


def _swallows_rows(lines: list[str], texts: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines is as wide as a row, and ends at a quote that was meant to open one."""
    if not any("\n" in text and text.count(delimiter) >= len(texts) - 1 for text in texts):
        return False
    try:
        list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    return False

"""CSV and TSV. The delimiter is the one under which the heading makes sense."""

import csv
import io
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from stackroute.errors import InputError
from stackroute.instances.source import Source
from stackroute.instances.tables.grid import (
    HEADING_ROWS,
    Grid,
    HeadingScore,
    Row,
    Unreadable,
    find_heading,
    is_blank,
    tidy,
)

_DELIMITERS = ",;\t|"
# No text holds this, so a cell that ends in it began with a quote that never closed.
_END = "\0"


def read_delimited(source: Source, score: HeadingScore) -> Grid:
    delimiter = max(_DELIMITERS, key=lambda delimiter: _merit(source, delimiter, score))
    rows = list(_rows(source, delimiter))
    if not rows:
        raise source.error("is empty")
    at = find_heading(rows, score)[1]
    grid = Grid(rows[at], rows[at + 1 :], source.file, delimiter=delimiter)
    widths = [len(row.cells) for row in rows[at:]]
    if len(widths) > 2 and not source.text.endswith("\n") and widths[-1] < min(widths[:-1]):
        raise grid.error("has fewer cells than every row above; is the file cut short?", rows[-1])
    return grid


def _merit(source: Source, delimiter: str, score: HeadingScore) -> int:
    rows: list[Row] = []
    with suppress(InputError):
        rows.extend(islice(_rows(source, delimiter), HEADING_ROWS))
    return find_heading(rows, score)[0]


def _rows(source: Source, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(f"{source.text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for number, texts in enumerate(reader, start=1):
            if texts == [_END]:
                return
            if texts and texts[-1].endswith(_END):
                raise source.error("a quotation mark opens here and never closes", line)
            cells: list[Any] = [tidy(text) for text in texts]
            if source.encoding_doubt:
                doubt = Unreadable(f"cannot be read: {source.encoding_doubt.reason}")
                cells = [doubt if cell and not cell.isascii() else cell for cell in cells]
            if not is_blank(cells):
                yield Row(number, cells, line)
            line = reader.line_num + 1
    except csv.Error:
        raise source.error("a cell is far too long; does a quotation mark never close?", line) from None

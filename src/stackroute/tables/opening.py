"""From a file or a Python object to a grid."""

import os
from typing import Any

from stackroute.files import read_bytes
from stackroute.parsing.source import Source
from stackroute.tables.delimited import read_delimited
from stackroute.tables.grid import Grid, HeadingScore
from stackroute.tables.records import read_records
from stackroute.tables.workbook import is_workbook, read_workbook


def open_grid(
    table: Any,
    score: HeadingScore,
    role: str,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    content: bytes | None = None,
) -> Grid:
    """`role` is orders, distances or durations. `content` is that of a file that has been read already."""
    if not isinstance(table, str | os.PathLike):
        return read_records(table, labelled=role != "orders")
    content = read_bytes(table) if content is None else content
    if is_workbook(content):
        return read_workbook(os.fspath(table), content, score, sheet, role)
    return read_delimited(Source(table, encoding, content), score)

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
    """Return the table in a file, a list of dicts or a DataFrame.

    Args:
        table: The file's name, or the Python object.
        score: Rates a row as the heading.
        role: What the table holds, such as `orders` or `distances`. A sheet of that name is preferred.
        encoding: The code page of a text file that is not Unicode.
        sheet: The sheet to read, in a workbook.
        content: The file's bytes, if they have been read already.
    """
    if not isinstance(table, str | os.PathLike):
        return read_records(table, labelled=role != "orders")
    content = read_bytes(table) if content is None else content
    if is_workbook(content):
        return read_workbook(os.fspath(table), content, score, sheet, role)
    return read_delimited(Source(table, encoding, content), score)

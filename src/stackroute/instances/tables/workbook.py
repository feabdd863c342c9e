"""XLSX workbooks."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from stackroute.errors import InputError
from stackroute.instances.spelling import Names
from stackroute.instances.tables.grid import Grid, HeadingScore, Row, Unreadable, find_heading, is_blank, tidy

_LARGEST_UNPACKED = 10**9
_FORMULA = re.compile(rb"[<:]f[ >/]")
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell ref=.([A-Z]+\d+:[A-Z]+\d+)")
_NOT_CALCULATED = Unreadable("is a formula without a saved value; open the workbook and save it again")


def is_workbook(content: bytes) -> bool:
    """True also for the kinds of workbook that `read_workbook` refuses by name."""
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_workbook(file: str, content: bytes, score: HeadingScore, sheet: str | None, usual: str) -> Grid:
    """The named sheet, or else the one called `usual`, or else the only visible one with a heading."""
    try:
        # openpyxl warns of every style and extension that it drops.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            sheets = dict(_sheets(content, sheet, usual))
    except InputError as error:
        raise error.located(file) from None
    except Exception:  # a damaged workbook can raise nearly anything
        reason = "is damaged, has a password or is no XLSX workbook; save it as .xlsx or as CSV"
        raise InputError(reason, file=file) from None
    found = {name: find_heading(rows, score) for name, rows in sheets.items() if rows}
    if not found:
        raise InputError("is empty", file=file)
    best = max(found, key=lambda name: found[name][0])
    rivals = [name for name, (merit, _) in found.items() if merit > 2 and 2 * merit > found[best][0]]
    if len(rivals) > 1:
        way = "name one with --sheet" if usual == "orders" else f"call one of them {usual!r}"
        raise InputError(f"the sheets {', '.join(map(repr, rivals))} could each be meant; {way}", file=file)
    rows, at = sheets[best], found[best][1]
    return Grid(rows[at], rows[at + 1 :], file, best)


def _sheets(content: bytes, wanted: str | None, usual: str) -> Iterator[tuple[str, list[Row]]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > _LARGEST_UNPACKED:
            raise InputError("unpacks to more than 1 GB; save the sheet as CSV")
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    sheets: dict[str, Any] = {sheet.title: sheet for sheet in book.worksheets}
    visible = [name for name, sheet in sheets.items() if sheet.sheet_state == "visible"]
    named = Names(visible).find(usual) if wanted is None else Names(sheets).find(wanted)
    if wanted is not None and named is None:
        raise InputError(f"has no sheet {wanted!r}, only {', '.join(map(repr, sheets))}")
    for name in [named] if named else visible:
        # The streaming reader is the quick one, but tells neither of merged cells nor of formulas.
        with sheets[name]._get_source() as part:
            markup = part.read()
        rows = [[_value(cell) for cell in row] for row in _cells(sheets[name])]
        if _FORMULA.search(markup):
            formulas = openpyxl.load_workbook(io.BytesIO(content), read_only=True, keep_links=False)[name]
            _mark_uncalculated(rows, sheets[name], formulas)
        for merged in _MERGED.findall(markup, max(0, markup.rfind(b"sheetData>"))):
            _fill_down(rows, merged.decode())
        yield name, [Row(number, cells) for number, cells in enumerate(rows, start=1) if not is_blank(cells)]


def _cells(sheet: Any) -> Any:
    sheet.reset_dimensions()  # some programs state a wrong size
    return sheet.iter_rows()


def _value(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, str):
        return Unreadable(f"holds the error {value}") if cell.data_type == "e" else tidy(value)
    is_midnight = isinstance(value, datetime.datetime) and value.time() == datetime.time()
    return value.date() if is_midnight and "h" not in cell.number_format.lower() else value


def _mark_uncalculated(rows: list[list[Any]], values: Any, formulas: Any) -> None:
    for cells, saved_row, written_row in zip(rows, _cells(values), _cells(formulas), strict=True):
        for column, (saved, written) in enumerate(zip(saved_row, written_row, strict=True)):
            # A formula whose value is the empty text has the type "str".
            if written.data_type == "f" and saved.value is None and saved.data_type != "str":
                cells[column] = _NOT_CALCULATED


def _fill_down(rows: list[list[Any]], merged: str) -> None:
    """A cell that is merged over several rows speaks for each of them."""
    from openpyxl.worksheet.cell_range import CellRange

    left, top, _, bottom = CellRange(merged).bounds
    if top <= len(rows) and left <= len(rows[top - 1]):
        for cells in rows[top:bottom]:
            if not is_blank(cells):
                cells.extend([None] * (left - len(cells)))
                cells[left - 1] = rows[top - 1][left - 1]

"""Choosing the sheet of an XLSX workbook."""

import io
import zipfile
from contextlib import suppress
from typing import NamedTuple

from stackroute.errors import InputError
from stackroute.input_limits import MAX_UNPACKED_BYTES
from stackroute.input_warnings import warn
from stackroute.parsing.spelling import Names
from stackroute.tables.grid import Grid, HeadingScore, TableRow, find_heading


class _Sheets(NamedTuple):
    """The rows of the sheets that may be meant and of the hidden ones, and the hidden columns of each."""

    candidates: dict[str, list[TableRow]]
    hidden: dict[str, list[TableRow]]
    hidden_columns: dict[str, set[int]]


def is_workbook(content: bytes) -> bool:
    """Return whether the bytes are a workbook, be it of a kind that `read_workbook` refuses."""
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_workbook(file: str, content: bytes, score: HeadingScore, sheet: str | None, usual: str) -> Grid:
    """Return the table of `sheet`, or else of the one called `usual`, or else of the only one that fits.

    Hidden sheets are read only when they are named. One that might have been meant gives a warning.
    """
    try:
        sheets = _sheets(content, sheet, usual)
    except InputError as error:
        raise error.located(file) from None
    except MemoryError:
        raise
    except Exception:  # a damaged workbook can raise nearly anything
        reason = "is damaged, has a password or is no XLSX workbook; save it as .xlsx or as CSV"
        raise InputError(reason, file=file) from None
    found = {name: find_heading(rows, score) for name, rows in sheets.candidates.items() if rows}
    top = max((merit for merit, _ in found.values()), default=0)
    way = "name one with --sheet" if usual == "orders" else f"call one of them {usual!r}"
    for name, rows in sheets.hidden.items():
        if find_heading(rows, score)[0] > max(2, top / 2):
            remedy = (
                "name the sheet that is meant with --sheet" if usual == "orders" else "unhide or delete it"
            )
            if top <= 2:
                raise InputError(f"only the hidden sheet {name!r} holds {usual}; {remedy}", file=file)
            warn(f"the hidden sheet {name!r} holds {usual} too, and was passed over; {remedy}", file=file)
    if not found:
        raise InputError("is empty", file=file)
    likely = [name for name, (merit, _) in found.items() if merit > max(2, top / 2)]
    if len(likely) > 1:
        raise InputError(f"the sheets {', '.join(map(repr, likely))} could each be meant; {way}", file=file)
    best = max(found, key=lambda name: found[name][0])
    rows, at = sheets.candidates[best], found[best][1]
    return Grid(
        rows[at], rows[at + 1 :], file, best, above=rows[:at], hidden_columns=sheets.hidden_columns[best]
    )


def _sheets(content: bytes, wanted: str | None, usual: str) -> _Sheets:
    from stackroute.tables.xlsx import Workbook  # openpyxl is slow to import

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            reason = f"unpacks to {unpacked:,} bytes, but the limit is {MAX_UNPACKED_BYTES:,}"
            raise InputError(f"{reason}; save the sheet as CSV")
        book = Workbook(archive)
        named = Names(book.visible).find(usual) if wanted is None else Names(book.sheets).find(wanted)
        if wanted is not None and named is None:
            raise InputError(f"has no sheet {wanted!r}, only {', '.join(map(repr, book.sheets))}")
        candidates = {name: book.rows(name) for name in ([named] if named else book.visible)}
        hidden = {}
        for name in () if named else book.sheets:
            # A fault in a sheet that is not used must not stop the others from being read.
            with suppress(Exception):
                if name not in candidates:
                    hidden[name] = book.rows(name)
        return _Sheets(candidates, hidden, book.hidden_columns)

"""Choosing the sheet of an XLSX workbook."""

import io
import zipfile

from stackroute.errors import InputError
from stackroute.input_limits import MAX_UNPACKED_BYTES
from stackroute.parsing.spelling import Names
from stackroute.tables.grid import Grid, HeadingScore, TableRow, find_heading


def is_workbook(content: bytes) -> bool:
    """True also for the kinds of workbook that `read_workbook` refuses by name."""
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_workbook(file: str, content: bytes, score: HeadingScore, sheet: str | None, usual: str) -> Grid:
    """The named sheet, or else the one called `usual`, or else the only visible one with a heading."""
    try:
        sheets = _sheets(content, sheet, usual)
    except InputError as error:
        raise error.located(file) from None
    except MemoryError:
        raise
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
    return Grid(rows[at], rows[at + 1 :], file, best, above=rows[:at])


def _sheets(content: bytes, wanted: str | None, usual: str) -> dict[str, list[TableRow]]:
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
        return {name: book.rows(name) for name in ([named] if named else book.visible)}

"""The cells of an XLSX file, in one pass over its XML.

openpyxl's readers are slower, and each hides something: merged cells, or whether a
formula has a saved value. Its knowledge of number formats and serial dates is used.
"""

import datetime as dt
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cached_property
from string import digits
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from stackroute.instances.tables.grid import Row, Unreadable, tidy

_NOT_CALCULATED = Unreadable("is a formula without a saved value; open the workbook and save it again")
_CHARACTER_CODE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


class _TimeFormat(NamedTuple):
    is_duration: bool
    shows_hours: bool


class Workbook:
    """A damaged file can make any of this raise nearly anything."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        main = next(part for _, kind, part in self._links("") if kind == "officeDocument")
        links = list(self._links(main))
        self._parts = {kind: part for _, kind, part in links}
        grids = {key: part for key, kind, part in links if kind == "worksheet"}
        book = fromstring(archive.read(main))
        self._epoch = MAC_EPOCH if _is_set(book, "workbookPr", "date1904") else WINDOWS_EPOCH
        # Programs that calculate nothing, as behind pandas' to_excel, set this and save 0 for each formula.
        self._placeholder = "0" if _is_set(book, "calcPr", "fullCalcOnLoad") else ""
        self.sheets: dict[str, str] = {}
        self.visible: list[str] = []
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            key = next((value for name, value in sheet.items() if name.endswith("}id")), None)
            if key in grids:
                self.sheets[sheet.attrib["name"]] = grids[key]
                self.visible += [sheet.attrib["name"]] * (sheet.get("state", "visible") == "visible")

    def rows(self, sheet: str) -> list[Row]:
        """Those that are not blank. A cell that is merged over several rows speaks for each of them."""
        rows: dict[int, list[Any]] = {}
        number = 0
        with self._archive.open(self.sheets[sheet]) as part:
            for _, element in iterparse(part):
                if element.tag.endswith("}row"):
                    number = int(float(element.get("r", number + 1)))
                    if cells := self._cells(element):
                        rows[number] = cells
                    element.clear()
                elif element.tag.endswith("}mergeCell"):
                    _fill_down(rows, element.attrib["ref"])
        return [Row(number, rows[number]) for number in sorted(rows)]

    def _links(self, part: str) -> Iterator[tuple[str, str, str]]:
        """The key, the kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(part)
        for link in fromstring(self._archive.read(posixpath.join(folder, "_rels", f"{name}.rels"))):
            path = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            yield link.attrib["Id"], link.attrib["Type"].rpartition("/")[2], path

    def _document(self, kind: str) -> Element:
        return fromstring(self._archive.read(self._parts[kind]) if kind in self._parts else "<none/>")

    @cached_property
    def _shared_texts(self) -> list[str | None]:
        return [_text(item) for item in self._document("sharedStrings").iterfind("{*}si")]

    @cached_property
    def _time_formats(self) -> dict[str, _TimeFormat]:
        """By the number of the style."""
        styles = self._document("styles")
        own = styles.iterfind("{*}numFmts/{*}numFmt")
        codes = BUILTIN_FORMATS | {int(item.attrib["numFmtId"]): item.get("formatCode", "") for item in own}
        return {
            str(number): _TimeFormat(is_timedelta_format(code), "h" in code.lower())
            for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if is_date_format(code := codes.get(int(style.get("numFmtId", 0)), ""))
        }

    def _cells(self, row: Element) -> list[Any]:
        space = row.tag.removesuffix("row")
        cells: list[Any] = []
        column, value_tag = 0, f"{space}v"
        for cell in row.findall(f"{space}c"):
            place = cell.get("r")
            column = column_index_from_string(place.rstrip(digits)) if place else column + 1
            if (value := self._value(cell, cell.findtext(value_tag), space)) is not None:
                cells += [None] * (column - len(cells))
                cells[column - 1] = value
        return cells

    def _value(self, cell: Element, saved: str | None, space: str) -> Any:
        kind = cell.get("t")
        if kind == "str" and saved is not None:
            return _unescaped(saved)
        if not saved or saved == self._placeholder:
            if (inline := cell.find(f"{space}is")) is not None:
                return _text(inline)
            if cell.find(f"{space}f") is not None:
                return _NOT_CALCULATED
        if not saved:
            return None
        match kind:
            case "s":
                return self._shared_texts[int(saved)]
            case "e":
                return Unreadable(f"holds the error {saved}")
            case "b":
                return saved in ("1", "true")
        form = self._time_formats.get(cell.get("s", "0"))
        if kind == "d":
            return _as_shown(from_ISO8601(saved), form)
        if form is None:
            return int(saved) if saved.isdecimal() else float(saved)
        try:
            return _as_shown(from_excel(float(saved), self._epoch, timedelta=form.is_duration), form)
        except (OverflowError, ValueError):
            return Unreadable(f"is formatted as a date, which {saved} is not")


def _as_shown(moment: object, form: _TimeFormat | None) -> object:
    """A date alone closes a window at the end of its day, and midnight at its start."""
    if form and not form.shows_hours and isinstance(moment, dt.datetime) and moment.time() == dt.time():
        return moment.date()
    return moment


def _is_set(book: Element, group: str, flag: str) -> bool:
    return any(item.get(flag) in ("1", "true") for item in book.iterfind(f"{{*}}{group}"))


def _text(item: Element) -> str | None:
    """Its runs, without the guides to pronunciation that may stand beside them."""
    space = item.tag[: item.tag.rfind("}") + 1]
    runs = (run.findtext(f"{space}t") or "" for run in (item, *item.findall(f"{space}r")))
    return _unescaped("".join(runs))


def _unescaped(text: str) -> str | None:
    return tidy(_CHARACTER_CODE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text)


def _fill_down(rows: dict[int, list[Any]], merged: str) -> None:
    left, top, _, bottom = range_boundaries(merged)
    if left and top and bottom and left <= len(rows.get(top, ())):
        for number in range(top + 1, bottom + 1):
            if cells := rows.get(number):
                cells += [None] * (left - len(cells))
                cells[left - 1] = rows[top][left - 1]

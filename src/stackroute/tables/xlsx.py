"""The cells of an XLSX file, in one pass over its XML.

openpyxl's readers are slower, and each hides something: merged cells, or whether a
formula has a saved value. Its knowledge of number formats and serial dates is used.
"""

import datetime as dt
import posixpath
import re
import zipfile
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from string import digits
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from stackroute.errors import InputError
from stackroute.input_limits import MAX_WORKBOOK_CELLS
from stackroute.parsing.source import quoted
from stackroute.tables.grid import TableRow, Unreadable, tidy
from stackroute.tables.xml_part import elements

# Built into the East Asian and Thai editions of Excel, so that a file does not spell them out.
_LOCAL_FORMATS = dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "yyyy-mm-dd")
_LOCAL_FORMATS |= dict.fromkeys([32, 33, 75, 76, 77, 78, 80], "h:mm") | {79: "[h]:mm"}
_NOT_CALCULATED = Unreadable("is a formula without a saved value; open the workbook and save it again")
_COST_OF_MERGING = 10
_LONGEST_FORMAT = 255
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
        self._epoch, self._placeholder, self._cells_left = WINDOWS_EPOCH, "", MAX_WORKBOOK_CELLS
        self.sheets: dict[str, str] = {}
        self.visible: list[str] = []
        for item in elements(archive, main, "workbook/workbookPr", "workbook/calcPr", "sheets/sheet"):
            if item.get("date1904") in ("1", "true"):
                self._epoch = MAC_EPOCH
            # Programs that calculate nothing, as behind pandas' to_excel, set this and save 0 for a formula.
            if item.get("fullCalcOnLoad") in ("1", "true"):
                self._placeholder = "0"
            key = next((value for name, value in item.items() if name.endswith(":id")), None)
            if key in grids:
                self.sheets[item.attrib["name"]] = grids[key]
                self.visible += [item.attrib["name"]] * (item.get("state", "visible") == "visible")
        if len(set(self.sheets.values())) < max(len(self.sheets), len(self.visible)):
            raise ValueError("two sheets share a name or their cells")

    def rows(self, sheet: str) -> list[TableRow]:
        """Those that are not blank. A cell that is merged over several rows speaks for each of them."""
        # The gaps are filled in last, once it is known that they are within the limit.
        sparse: dict[int, tuple[array[int], list[Any]]] = {}
        merged, number = [], 0
        for element in elements(self._archive, self.sheets[sheet], "sheetData/row", "mergeCells/mergeCell"):
            if element.tag == "mergeCell":
                merged.append(element.attrib["ref"])
                continue
            number = int(float(element.get("r", number + 1)))
            columns, values = self._cells(element)
            if values:
                if number in sparse:
                    raise ValueError("two rows share a number")
                sparse[number] = columns, values
                self._spend(max(columns))
        numbers = sorted(sparse)
        rows = {number: _spread(*sparse.pop(number)) for number in numbers}
        for left, top, _, bottom in map(range_boundaries, merged):
            if left and top and bottom and left <= len(rows.get(top, ())):
                below = numbers[bisect_right(numbers, top) : bisect_right(numbers, bottom)]
                self._spend(sum(max(left - len(rows[number]), _COST_OF_MERGING) for number in below))
                for cells in map(rows.__getitem__, below):
                    cells += [None] * (left - len(cells))
                    cells[left - 1] = rows[top][left - 1]
        return [
            TableRow(number, cells) for number, cells in rows.items() if any(c is not None for c in cells)
        ]

    def _spend(self, cells: int) -> None:
        self._cells_left -= cells
        if self._cells_left < 0:
            raise InputError(
                f"spans more than {MAX_WORKBOOK_CELLS:,} cells, which is the limit; "
                "delete the columns far to the right, or save the sheet as CSV"
            )

    def _links(self, part: str) -> Iterator[tuple[str, str, str]]:
        """The key, the kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(part)
        links = posixpath.join(folder, "_rels", f"{name}.rels")
        for link in elements(self._archive, links, "Relationships/Relationship"):
            path = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            yield link.attrib["Id"], link.attrib["Type"].rpartition("/")[2], path

    def _elements(self, kind: str, *paths: str) -> Iterator[Element]:
        return elements(self._archive, self._parts[kind], *paths) if kind in self._parts else iter(())

    @cached_property
    def _shared_texts(self) -> dict[int, str | None]:
        return dict(enumerate(map(_text, self._elements("sharedStrings", "sst/si"))))

    @cached_property
    def _time_formats(self) -> dict[str, _TimeFormat]:
        """By the number of the style."""
        codes, styles = BUILTIN_FORMATS | _LOCAL_FORMATS, []
        for item in self._elements("styles", "numFmts/numFmt", "cellXfs/xf"):
            if item.tag == "xf":
                styles.append(int(item.get("numFmtId", 0)))
            else:
                codes[int(item.attrib["numFmtId"])] = item.get("formatCode", "")[:_LONGEST_FORMAT]
        forms = {
            key: _TimeFormat(is_timedelta_format(code), "h" in code.lower())
            for key, code in codes.items()
            if is_date_format(code)
        }
        return {str(number): forms[key] for number, key in enumerate(styles) if key in forms}

    def _cells(self, row: Element) -> tuple["array[int]", list[Any]]:
        """The columns, from 1, and the values of those that are not blank."""
        columns, values, column = array("I"), [], 0
        for cell in row.findall("c"):
            place = cell.get("r")
            column = column_index_from_string(place.rstrip(digits)) if place else column + 1
            if (value := self._value(cell, cell.findtext("v"))) is not None:
                columns.append(column)
                values.append(value)
        return columns, values

    def _value(self, cell: Element, saved: str | None) -> Any:
        kind = cell.get("t")
        if kind == "str" and saved is not None:
            return _unescaped(saved)
        if not saved or saved == self._placeholder:
            if (inline := cell.find("is")) is not None:
                return _text(inline)
            if cell.find("f") is not None:
                return _NOT_CALCULATED
        if not saved:
            return None
        match kind:
            case "s":
                return self._shared_texts[int(saved)]
            case "e":
                return Unreadable(f"holds the error {quoted(saved)[1:-1]}")
            case "b":
                return saved in ("1", "true")
        form = self._time_formats.get(cell.get("s", "0"))
        if kind == "d":
            return _as_shown(from_ISO8601(saved), form)
        if form is None:
            return int(saved) if saved.isdecimal() else float(saved)
        try:
            # 25:30 is a time of the next day in either date system, and not a date in 1904.
            epoch = self._epoch if float(saved) > 366 else WINDOWS_EPOCH
            return _as_shown(from_excel(float(saved), epoch, timedelta=form.is_duration), form)
        except (OverflowError, ValueError):
            return Unreadable(f"is formatted as a date, which {quoted(saved)[1:-1]} is not")


def _as_shown(moment: object, form: _TimeFormat | None) -> object:
    """A date alone closes a window at the end of its day, and midnight at its start."""
    if form and not form.shows_hours and isinstance(moment, dt.datetime) and moment.time() == dt.time():
        return moment.date()
    return moment


def _text(item: Element) -> str | None:
    """Its runs, without the guides to pronunciation that may stand beside them."""
    runs = (run.findtext("t") or "" for run in (item, *item.findall("r")))
    return _unescaped("".join(runs))


def _unescaped(text: str) -> str | None:
    return tidy(_CHARACTER_CODE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text)


def _spread(columns: "array[int]", values: list[Any]) -> list[Any]:
    cells: list[Any] = [None] * max(columns)
    for column, value in zip(columns, values, strict=True):
        if cells[column - 1] is not None:
            raise ValueError("two cells share a place")
        cells[column - 1] = value
    return cells

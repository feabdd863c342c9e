"""The cells of an XLSX file, in one pass over its XML.

openpyxl's readers are slower, and each hides something: merged cells, or whether a
formula has a saved value. Its built-in number formats and its serial dates are used.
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

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel, from_ISO8601

from stackroute.errors import InputError
from stackroute.input_limits import MAX_WORKBOOK_CELLS
from stackroute.parsing.source import quoted
from stackroute.tables.grid import TableRow, Unreadable, is_blank, tidy
from stackroute.tables.number_formats import NumberFormat
from stackroute.tables.units import FormattedNumber, LabelledNumber
from stackroute.tables.xml_part import elements

# Built into the East Asian and Thai editions of Excel, so that a file does not spell them out.
_LOCAL_FORMATS = dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "yyyy-mm-dd")
_LOCAL_FORMATS |= dict.fromkeys([32, 33, 75, 76, 77, 78, 80], "h:mm") | {79: "[h]:mm"}
_NOT_CALCULATED = Unreadable("is a formula without a saved value; open the workbook and save it again")
_COST_OF_MERGING = 10
_TRUE = ("1", "true")
# A row of fewer points than this, or a column of fewer characters, cannot be seen.
_LEAST_HEIGHT, _LEAST_WIDTH = 2, 0.5
_LAST_COLUMN = 2**14
_CHARACTER_CODE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


class _Styles(NamedTuple):
    """The formats that are not plain numbers, and the styles that strike text out, by the style's number."""

    formats: dict[str, NumberFormat]
    struck_out: set[str]


class Workbook:
    """An XLSX file. A damaged one can make any method raise nearly any exception.

    Attributes:
        sheets: The path of each sheet's XML, by the sheet's name.
        visible: The names of the sheets that are not hidden.
        hidden_columns: For each sheet whose rows have been read, its hidden columns, counted from 0.
    """

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        main = next(part for _, kind, part in self._links("") if kind == "officeDocument")
        links = list(self._links(main))
        self._parts = {kind: part for _, kind, part in links}
        grids = {key: part for key, kind, part in links if kind == "worksheet"}
        self._epoch, self._placeholder, self._cells_left = WINDOWS_EPOCH, "", MAX_WORKBOOK_CELLS
        self.sheets: dict[str, str] = {}
        self.visible: list[str] = []
        self.hidden_columns: dict[str, set[int]] = {}
        for item in elements(archive, main, "workbook/workbookPr", "workbook/calcPr", "sheets/sheet"):
            if item.get("date1904") in _TRUE:
                self._epoch = MAC_EPOCH
            # Programs that calculate nothing, as behind pandas' to_excel, set this and save 0 for a formula.
            if item.get("fullCalcOnLoad") in _TRUE:
                self._placeholder = "0"
            key = next((value for name, value in item.items() if name.endswith(":id")), None)
            if key in grids:
                self.sheets[item.attrib["name"]] = grids[key]
                self.visible += [item.attrib["name"]] * (item.get("state", "visible") == "visible")
        if len(set(self.sheets.values())) < max(len(self.sheets), len(self.visible)):
            raise ValueError("two sheets share a name or their cells")

    def rows(self, sheet: str) -> list[TableRow]:
        """Return a sheet's rows that are not blank. A cell merged over several rows is repeated in each."""
        # The gaps are filled in last, once it is known that they are within the limit.
        sparse: dict[int, tuple[array[int], list[Any]]] = {}
        merged, number, hidden, struck_out = [], 0, set(), set()
        spans: list[tuple[int, int]] = []
        paths = "sheetData/row", "mergeCells/mergeCell", "cols/col"
        for element in elements(self._archive, self.sheets[sheet], *paths):
            if element.tag == "mergeCell":
                merged.append(element.attrib["ref"])
                continue
            if element.tag == "col":
                if _is_hidden(element, "width", _LEAST_WIDTH) and len(spans) < _LAST_COLUMN:
                    spans.append((int(element.get("min", 1)) - 1, int(element.get("max", 0))))
                continue
            number = int(float(element.get("r", number + 1)))
            columns, values = self._cells(element)
            if values:
                if number in sparse:
                    raise ValueError("two rows share a number")
                sparse[number] = columns, values
                self._spend(max(columns))
                if _is_hidden(element, "ht", _LEAST_HEIGHT):
                    hidden.add(number)
                if (styles := self._styles.struck_out) and 2 * sum(
                    c.get("s") in styles for c in element
                ) > len(values):
                    struck_out.add(number)
        self.hidden_columns[sheet] = _columns_within(spans)
        numbers = sorted(sparse)
        rows = {number: _spread(*sparse.pop(number)) for number in numbers}
        for left, top, _, bottom in map(range_boundaries, merged):
            if left and top and bottom and left <= len(rows.get(top, ())):
                below = numbers[bisect_right(numbers, top) : bisect_right(numbers, bottom)]
                self._spend(sum(max(left - len(rows[number]), _COST_OF_MERGING) for number in below))
                for cells in map(rows.__getitem__, below):
                    cells += [None] * (left - len(cells))
                    cells[left - 1] = rows[top][left - 1]
        filled = ((number, cells) for number, cells in rows.items() if not is_blank(cells))
        return [
            TableRow(number, cells, None, number in hidden, number in struck_out) for number, cells in filled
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
    def _styles(self) -> _Styles:
        codes, styles, strikes = BUILTIN_FORMATS | _LOCAL_FORMATS, [], []
        for item in self._elements("styles", "numFmts/numFmt", "cellXfs/xf", "fonts/font"):
            if item.tag == "xf":
                styles.append((int(item.get("numFmtId", 0)), int(item.get("fontId", 0))))
            elif item.tag == "font":
                strikes.append(any(strike.get("val", "1") in _TRUE for strike in item.findall("strike")))
            else:
                codes[int(item.attrib["numFmtId"])] = item.get("formatCode", "")
        used = {key: NumberFormat(codes[key]) for key in {key for key, _ in styles} if key in codes}
        telling = {key: form for key, form in used.items() if not form.is_plain}
        return _Styles(
            {str(number): telling[key] for number, (key, _) in enumerate(styles) if key in telling},
            {str(number) for number, (_, font) in enumerate(styles) if any(strikes[font : font + 1])},
        )

    def _cells(self, row: Element) -> tuple["array[int]", list[Any]]:
        """Return the column numbers, from 1, and the values of a row's cells that are not blank."""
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
                return saved in _TRUE
        form = self._styles.formats.get(cell.get("s", "0"))
        if kind == "d":
            # Any number in the range of dates selects the section for them.
            section = form.section(40_000) if form else None
            return _as_shown(from_ISO8601(saved), is_date=section is not None and section.shows == "date")
        number = int(saved) if saved.isdecimal() else float(saved)
        return number if form is None else self._formatted(number, form, saved)

    def _formatted(self, number: float, form: NumberFormat, saved: str) -> Any:
        section = form.section(number)
        if section is None:
            return None
        if section.shows == "digits as time" and 0 <= number < 10_000 and number == int(number):
            return "{}:{:02}".format(*divmod(int(number), 100))
        try:
            if section.shows not in ("date", "time", "duration"):
                if section.word:
                    return LabelledNumber(number, section.word)
                return FormattedNumber(number, section.unit_text) if section.unit_text else number
            # 25:30 is a time of the next day in either date system, and not a date in 1904.
            epoch = self._epoch if number > 366 else WINDOWS_EPOCH
            moment = from_excel(number, epoch, timedelta=section.shows == "duration")
            return _as_shown(moment, is_date=section.shows == "date")
        except (OverflowError, ValueError):
            return Unreadable(f"is formatted as a date, which {quoted(saved)[1:-1]} is not")


def _as_shown(moment: object, *, is_date: bool) -> object:
    """Tell a date alone, which closes a window at the end of its day, from midnight at its start."""
    return (
        moment.date()
        if is_date and isinstance(moment, dt.datetime) and moment.time() == dt.time()
        else moment
    )


def _is_hidden(element: Element, extent: str, least: float) -> bool:
    return element.get("hidden") in _TRUE or float(element.get(extent) or least) < least


def _columns_within(spans: list[tuple[int, int]]) -> set[int]:
    """Return the union of half-open ranges, in a time that does not grow with their overlap."""
    columns: set[int] = set()
    reached = 0
    for start, stop in sorted(spans):
        columns.update(range(max(start, reached), min(stop, _LAST_COLUMN)))
        reached = max(reached, stop)
    return columns


def _text(item: Element) -> str | None:
    """Return the text of a string element, without the guides to pronunciation that it may hold."""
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

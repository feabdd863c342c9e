"""The layout that TSPLIB and its relatives share: `KEY: value` lines, then named sections of rows.

The vrplib package reads this layout too, but drops the node ids and line numbers that we check and report.
"""

import re
from collections.abc import Collection

import numpy as np

from stackroute.parsing.number_rows import plain_numbers
from stackroute.parsing.source import Line, Source, quoted
from stackroute.problem.travel import Floats

_SECTION = re.compile(r"(\w+_SECTION|NODES|EDGES)\s*:?", re.IGNORECASE | re.ASCII)
_ENTRY = re.compile(r"([A-Z][\w-]*)\s*:\s*(.*)", re.IGNORECASE | re.ASCII)


def numbers_of(line: Line, name: str) -> Floats:
    """Return the numbers on a line of a matrix, none of which may be negative. Errors call one `name`."""
    fields = line.fields
    numbers = None if "," in line.text else plain_numbers(",".join(fields), len(fields))
    if numbers is None:
        numbers = np.array([line.value(field, name) for field in fields])
    if numbers.min() < 0:
        raise line.error(f"{name} must not be negative (got {numbers.min():g})")
    return numbers


class KeywordFile:
    """A file split into its entries and sections, which are looked up by their names in upper case.

    Each look-up raises `InputError`, with the line, if the entry is missing or of the wrong kind.
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self.has_end_mark = False
        self._headings: dict[str, Line] = {}
        self._values: dict[str, str] = {}
        self._sections: dict[str, list[Line]] = {}
        rows: list[Line] | None = None
        for line in source.lines:
            if self.has_end_mark:
                raise line.error("the file goes on after EOF")
            if rows is not None and line.text[0].isdigit():
                rows.append(line)
            elif line.text.upper() == "EOF":
                self.has_end_mark = True
            elif section := _SECTION.fullmatch(line.text):
                rows = self._sections[self._register(section[1], line)] = []
            elif entry := _ENTRY.fullmatch(line.text):
                self._values[self._register(entry[1], line)] = entry[2].strip()
            elif rows is None:
                raise line.error(f"expected 'KEY: value' or a section's name (got {quoted(line.text)})")
            else:
                rows.append(line)

    def _register(self, word: str, line: Line) -> str:
        key = word.upper()
        if key in self._headings and key != "COMMENT":
            raise line.error(f"{key} is given twice")
        self._headings[key] = line
        return key

    def __contains__(self, key: str) -> bool:
        return key in self._headings

    def line(self, key: str) -> Line:
        """Return the line on which an entry or a section begins."""
        if key not in self:
            raise self.source.error(f"{key} is missing")
        return self._headings[key]

    def choice(self, key: str, allowed: Collection[str]) -> str:
        """Return the value of an entry in upper case. It must be one of `allowed`."""
        line, value = self.line(key), self._values[key].upper()
        if value not in allowed:
            raise line.error(
                f"{key} {quoted(value)} is not supported; it must be one of {', '.join(allowed)}"
            )
        return value

    def amount(self, key: str) -> float:
        """Return the value of an entry as a number, 0 or more."""
        line = self.line(key)
        value = line.value(self._values[key], key)
        if value < 0:
            raise line.error(f"{key} must not be negative (got {value:g})")
        return value

    def count(self, key: str) -> int:
        """Return the value of an entry as a whole number, 0 or more."""
        return self.line(key).whole(self.amount(key), key)

    def section(self, name: str) -> list[Line]:
        """Return the rows of a section, of which there must be at least one."""
        if not self._sections.get(name):
            raise self.source.cut_short(f"the rows of {name}")
        return self._sections[name]

    def table(self, name: str, size_key: str, *, allow_more: bool = False) -> list[Line]:
        """Return as many rows of a section as the entry `size_key` promises."""
        rows, size = self.section(name), self.count(size_key)
        if len(rows) < size or (len(rows) > size and not allow_more) or size == 0:
            hint = "; is the file cut short?" if len(rows) < size else ""
            raise rows[-1].error(f"{name} has {len(rows)} rows, but {size_key} is {size}{hint}")
        return rows[:size]

    def refuse_all_but(self, known: Collection[str]) -> None:
        """Refuse any other keyword: it may be a rule, and ignoring it would solve another problem."""
        for key, line in self._headings.items():
            if key not in known and key not in ("NAME", "COMMENT", "TYPE"):
                raise line.error(f"{key} is not supported in this format")

"""The fast path for a labelled matrix that holds only names and numbers, as programs write it.

Any other table gives `None`. It is then read cell by cell, which also words the errors.
"""

import csv
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from stackroute.input_limits import MAX_LINES, MAX_MATRIX_ROWS
from stackroute.parsing.number_rows import plain_numbers
from stackroute.parsing.source import Source
from stackroute.parsing.spelling import Names
from stackroute.problem.travel import Floats
from stackroute.tables.delimited import DELIMITERS
from stackroute.tables.grid import label, tidy
from stackroute.tables.number_parsing import MARKS, has_no_value
from stackroute.tables.records import cell_value

_SURELY_DECIMAL = re.compile(r"[.,](?:\d\d?(?!\d)|\d{4})")


def from_frame(frame: Any, places: Sequence[str]) -> Floats | None:
    """Return the entries for `places` of a DataFrame of plain numbers, or `None` for any other."""
    if not all(kind in (np.float64, np.int64, np.int32) for kind in frame.dtypes):
        return None
    rows, columns = (
        _positions(list(map(cell_value, names)), places) for names in (frame.index, frame.columns)
    )
    if rows is None or columns is None:
        return None
    values = np.asarray(frame.to_numpy()[np.ix_(rows, columns)], dtype=np.float64, order="C")
    diagonal = values.diagonal()
    np.fill_diagonal(values, np.where(np.isnan(diagonal), 0, diagonal))
    return _if_valid(values)


def from_text(source: Source, places: Sequence[str], decimal: str | None) -> Floats | None:
    """Return the entries for `places` of a text file of plain numbers, or `None` for any other."""
    lines = _filled_lines(source)
    heading = next(lines)
    delimiter = max(DELIMITERS, key=heading.count)
    top = _cells(heading, delimiter)[1:]
    columns = _positions(top, places)
    if columns is None or source.encoding_doubt or len(top) < 2:
        return None
    named = _named_rows(lines, delimiter)
    rows = _positions([name for name, _ in named], places)
    if rows is None or not _has_no_thousands([listed for _, listed in named], rows, delimiter, decimal):
        return None
    # Two spellings of one name share a row.
    origins: defaultdict[int, list[int]] = defaultdict(list)
    for origin, row in enumerate(rows):
        origins[row].append(origin)
    column_of = {name: column for column, name in enumerate(top)}
    values, picked = np.empty((len(places), len(places))), np.array(columns)
    for row, (name, listed) in enumerate(named):
        if (numbers := _numbers(listed, delimiter, len(top), column_of.get(name))) is None:
            return None
        for origin in origins[row]:
            values[origin] = numbers[picked]
    return _if_valid(values)


def corner(source: Source) -> list[str | None]:
    """Return the top left cell, which may state the unit, as a list of at most one."""
    heading = next(_filled_lines(source))
    return _cells(heading, max(DELIMITERS, key=heading.count))[:1]


def _filled_lines(source: Source) -> Iterator[str]:
    for number, line in enumerate(source.raw_lines()):
        # Counting the lines beforehand would take a tenth of the whole time.
        if number == MAX_LINES:
            source.require_few_lines()
        if line:
            yield line


def _named_rows(lines: Iterable[str], delimiter: str) -> list[tuple[str, str]]:
    """Return the name and the rest of each row, or nothing if one has no name."""
    name_ends = re.compile(rf'(?:"(?:[^"]|"")*+"|[^"{delimiter}]*+)[{delimiter}]')
    named: list[tuple[str, str]] = []
    for line in lines:
        if line.lstrip(delimiter):
            found = name_ends.match(line)
            name = found and next(iter(_cells(found[0], delimiter)), None)
            if not found or not name or len(named) > MAX_MATRIX_ROWS:
                return []
            named.append((name, line[found.end() :]))
    return named


def _has_no_thousands(texts: list[str], used: list[int], delimiter: str, decimal: str | None) -> bool:
    """Return whether every mark is surely decimal: as stated, between commas, or as the used rows show."""
    marks = [mark for mark in ".," if mark != delimiter and any(mark in text for text in texts)]
    if stated := MARKS[decimal] if decimal else "." if delimiter == "," else None:
        return marks in ([], [stated])
    return not marks or (len(marks) == 1 and any(_SURELY_DECIMAL.search(texts[row]) for row in used))


def _cells(line: str, delimiter: str) -> list[str | None]:
    try:
        return list(
            map(tidy, next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True)))
        )
    except csv.Error:
        return []


def _numbers(listed: str, delimiter: str, count: int, diagonal: int | None) -> Floats | None:
    if delimiter != ",":
        listed = listed.replace(",", ".").replace(delimiter, ",")
    numbers = plain_numbers(listed, count)
    if numbers is not None or diagonal is None:
        return numbers
    parts = listed.split(",", diagonal + 1)
    if len(parts) <= diagonal or not has_no_value(tidy(parts[diagonal])):
        return None
    return plain_numbers(",".join([*parts[:diagonal], "0", *parts[diagonal + 1 :]]), count)


def _positions(cells: Sequence[Any], places: Sequence[str]) -> list[int] | None:
    """Return where each place stands, if the names are all there and all differ."""
    found = {label(cell): position for position, cell in enumerate(cells) if cell is not None}
    names = Names(found)
    positions = [found[name] for place in places if (name := names.find(place)) is not None]
    return positions if len(found) == len(cells) and len(positions) == len(places) else None


def _if_valid(values: Floats) -> Floats | None:
    values.flags.writeable = False
    return values if values.min() >= 0 and values.max() < np.inf else None

"""The quick way to a labelled matrix that is just names and numbers, as programs write it.

Each function gives `None` for any other table. That one is read cell by cell, which also words the errors.
"""

import csv
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from stackroute.input_limits import MAX_MATRIX_ROWS
from stackroute.instances.number_rows import plain_numbers
from stackroute.instances.source import Source
from stackroute.instances.spelling import Names
from stackroute.instances.tables.delimited import DELIMITERS
from stackroute.instances.tables.grid import label, tidy
from stackroute.instances.tables.numerals import MARKS, has_no_value
from stackroute.instances.tables.records import cell_value
from stackroute.problem.travel import Floats

_SURELY_DECIMAL = re.compile(r"[.,](?:\d\d?(?!\d)|\d{4})")


def from_frame(frame: Any, places: Sequence[str]) -> Floats | None:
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
    source.require_few_lines()
    lines = filter(None, source.raw_lines())
    heading = next(lines)
    delimiter = max(DELIMITERS, key=heading.count)
    top = _cells(heading, delimiter)[1:]
    columns = _positions(top, places)
    if columns is None or source.encoding_doubt or len(top) < 2:
        return None
    picked = np.array(columns)
    name_ends = re.compile(rf'(?:"(?:[^"]|"")*+"|[^"{delimiter}]*+)[{delimiter}]')
    # Between commas, 1.234 has a point. Elsewhere the rows in use must show that their mark is decimal.
    stated = MARKS[decimal] if decimal else "." if delimiter == "," else None
    column_of = {name: column for column, name in enumerate(top)}
    side: list[str] = []
    entries, marks, proofs = [], set(), []
    for line in lines:
        if not line.lstrip(delimiter):
            continue
        found = name_ends.match(line)
        if not found or not (name := next(iter(_cells(found[0], delimiter)), None)):
            return None
        listed = line[found.end() :]
        marks |= {mark for mark in ".," if mark != delimiter and mark in listed}
        if (
            len(side) > MAX_MATRIX_ROWS
            or (numbers := _numbers(listed, delimiter, len(top), column_of.get(name))) is None
        ):
            return None
        side.append(name)
        entries.append(numbers[picked])
        proofs.append(bool(marks and not stated and _SURELY_DECIMAL.search(listed)))
    rows = _positions(side, places)
    if rows is None or len(marks) > 1:
        return None
    if marks and marks != {stated} and not any(proofs[row] for row in rows):
        return None
    return _if_valid(np.array([entries[row] for row in rows]))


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
    """Where each place stands, if the names are all there and all differ."""
    found = {label(cell): position for position, cell in enumerate(cells) if cell is not None}
    names = Names(found)
    positions = [found[name] for place in places if (name := names.find(place)) is not None]
    return positions if len(found) == len(cells) and len(positions) == len(places) else None


def _if_valid(values: Floats) -> Floats | None:
    values.flags.writeable = False
    return values if values.min() >= 0 and values.max() < np.inf else None

"""Matrices in JSON text, which go into arrays row by row: as lists they take five times the memory."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from stackroute.input_limits import MAX_MATRIX_ROWS, too_many
from stackroute.parsing.number_rows import plain_numbers
from stackroute.problem.travel import Floats

_SPACE = r"[ \t\n\r]*+"
_FIRST_ROW = re.compile(rf"\[{_SPACE}\[")
_NEXT_ROW = re.compile(rf"\]{_SPACE}(?:(,){_SPACE}\[|\])")


class FoundMatrix(NamedTuple):
    """A matrix, with the offsets at which its text starts and ends."""

    start: int
    end: int
    values: Floats


def find_matrices(text: str, keys: Sequence[str]) -> Iterator[FoundMatrix]:
    """Yield each square matrix of plain numbers that is the value of one of these keys."""
    key = re.compile(rf'"(?:{"|".join(keys)})"{_SPACE}:{_SPACE}(?={_FIRST_ROW.pattern})')
    offset = 0
    while keys and (found := key.search(text, offset)):
        rows, offset = _rows(text, found.end())
        if (values := _square(text, rows)) is not None:
            yield FoundMatrix(found.end(), offset, values)


def _rows(text: str, start: int) -> tuple[list[slice], int]:
    """Return where each row's entries stand (none if the brackets are amiss), and where the search ended."""
    rows: list[slice] = []
    offset = text.index("[", start + 1) + 1
    while (end := text.find("]", offset)) >= 0:
        rows.append(slice(offset, end))
        if len(rows) > MAX_MATRIX_ROWS:
            raise too_many(MAX_MATRIX_ROWS, "rows in a matrix")
        if not (gap := _NEXT_ROW.match(text, end)):
            return [], end
        offset = gap.end()
        if not gap[1]:
            return rows, offset
    return [], len(text)


def _square(text: str, rows: list[slice]) -> Floats | None:
    size = len(rows)
    if not rows or any(row.stop - row.start < size for row in rows):
        return None
    matrix = np.empty((size, size))
    for index, row in enumerate(rows):
        if (numbers := plain_numbers(text[row], size)) is None:
            return None
        matrix[index] = numbers
    matrix.flags.writeable = False
    return matrix

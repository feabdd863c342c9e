"""The MPS format, with every digit of each number."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from stackroute.backends.model import Model

OBJECTIVE = "cost"


def number_text(value: float) -> str:
    """Return the shortest text that reads back as this number."""
    return repr(float(value) + 0.0).removesuffix(".0")


def mps_lines(model: Model) -> Iterator[str]:
    """Yield the lines of an MPS file. The model must have plain, unique names, and one-sided rows."""

    def record(kind: str, first: str, second: str, value: float | None = None) -> str:
        # Fields start where fixed MPS wants them, as some readers guess the dialect line by line.
        return f" {kind:2} {first:8}  {second:8}  {'' if value is None else number_text(value)}".rstrip()

    entries: defaultdict[int, list[tuple[str, float]]] = defaultdict(list)
    yield from (f"* {note}" for note in model.notes)
    yield from ("NAME          stackroute", "ROWS", record("N", OBJECTIVE, ""))
    for row in model.rows:
        yield record({"=": "E", ">": "G", "<": "L"}[row.sides()[0][0]], row.name, "")
        for column, value in zip(row.columns, row.coefficients, strict=True):
            entries[column].append((row.name, value))
    yield "COLUMNS"
    for integer, group in groupby(enumerate(model.variables), lambda pair: pair[1].integer):
        if integer:
            yield "    MARKER    'MARKER'                 'INTORG'"
        for column, variable in group:
            yield record("", variable.name, OBJECTIVE, variable.cost)
            yield from (record("", variable.name, *entry) for entry in entries.pop(column, ()))
        if integer:
            yield "    MARKER    'MARKER'                 'INTEND'"
    yield "RHS"
    yield from (record("", "RHS", row.name, row.sides()[0][1]) for row in model.rows)
    yield "BOUNDS"
    for name, _, lower, upper, _ in model.variables:
        yield record("MI", "BOUND", name) if lower == -math.inf else record("LO", "BOUND", name, lower)
        yield record("PL", "BOUND", name) if upper == math.inf else record("UP", "BOUND", name, upper)
    yield "ENDATA"

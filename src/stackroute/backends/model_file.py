"""A model as an LP or MPS file, for people and for other solvers."""

import math
import re
import textwrap
from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path

from stackroute.backends._mps import OBJECTIVE, mps_lines, number_text
from stackroute.backends.model import Model, Row, Variable
from stackroute.errors import InputError
from stackroute.files import write_text

_WIDTH = 100
_LONGEST_NAME = 200
# LP readers take these as keywords, and a name that starts like `inf`, `nan` or `e1` as a number.
_RESERVED = re.compile(
    r"(min|max)(imi[sz]e|imum)?$|(st|subject|such|to|that|bounds?|free|bin|binary|binaries|gen|generals?"
    r"|int|integers?|semis?|sos[12]?|end|lazy|user|name|rhs|ranges|rows|columns|marker|objsense)$"
    r"|inf|nan|e\d|e$|\d|$",
    re.IGNORECASE,
)


def write_model(model: Model, path: str | PathLike[str]) -> None:
    """Write `model` in the format that the suffix names, `.lp` or `.mps`."""
    require_model_suffix(path)
    lines = _lp_lines if Path(path).suffix.lower() == ".lp" else mps_lines
    write_text(path, "\n".join(lines(_portable(model))) + "\n")


def require_model_suffix(path: str | PathLike[str]) -> None:
    """Raise an `InputError` unless the path ends in `.lp` or `.mps`."""
    if Path(path).suffix.lower() not in (".lp", ".mps"):
        raise InputError("a model file must end in .lp or .mps", file=str(path))


def _portable(model: Model) -> Model:
    """Return the model in a form that all readers take alike: plain unique names, and one-sided rows."""
    rows: list[Row] = []
    for index, row in enumerate(model.rows):
        name = row.name or f"row_{index}"
        if len(row.sides()) == 2:
            rows.append(row._replace(name=f"{name}_lower", upper=math.inf))
            rows.append(row._replace(name=f"{name}_upper", lower=-math.inf))
        elif row.sides():
            rows.append(row._replace(name=name))
    # A row needs a term, even if the model has no variable.
    variables = model.variables or [Variable("zero", upper=0.0)]
    taken = {OBJECTIVE}
    return Model(
        [variable._replace(name=_unique_name(variable.name, taken)) for variable in variables],
        [row._replace(name=_unique_name(row.name, taken)) for row in rows],
        [line for note in model.notes for line in _comment_lines(note)],
    )


def _unique_name(name: str, taken: set[str]) -> str:
    stem = re.sub(r"\W+", "_", re.sub(r"[\])]+$", "", name), flags=re.ASCII)[:_LONGEST_NAME]
    if _RESERVED.match(stem):
        stem = f"_{stem}"
    unique = stem
    while unique in taken:
        unique = f"{unique}_{len(taken)}"
    taken.add(unique)
    return unique


def _comment_lines(note: str) -> Iterator[str]:
    """Yield short printable lines, since readers cut a long one and take the rest for the model."""
    for line in note.splitlines():
        printable = "".join(c if c.isprintable() else " " for c in line)
        yield from textwrap.wrap(printable, _WIDTH)


def _lp_lines(model: Model) -> Iterator[str]:
    def expression(name: str, terms: Iterable[tuple[int, float]], *ending: str) -> Iterator[str]:
        parts = [
            f"{'-' if value < 0 else '+'} {'' if abs(value) == 1 else number_text(abs(value)) + ' '}"
            + model.variables[column].name
            for column, value in list(terms) or [(0, 0.0)]
        ]
        line = f" {name}:"
        for part in (*parts, *ending):
            if len(line) + len(part) >= _WIDTH:
                yield line
                line = "  "
            line += f" {part}"
        yield line

    yield from (f"\\ {note}" for note in model.notes)
    yield "Minimize"
    # Listing the zero costs too declares every column, in order.
    yield from expression(OBJECTIVE, enumerate(variable.cost for variable in model.variables))
    yield "Subject To"
    for row in model.rows:
        [(sense, side)] = row.sides()
        terms = zip(row.columns, row.coefficients, strict=True)
        yield from expression(row.name, terms, f"{sense.rstrip('=')}= {number_text(side)}")
    yield "Bounds"
    for variable in model.variables:
        upper = "+inf" if variable.upper == math.inf else number_text(variable.upper)
        yield f" {number_text(variable.lower)} <= {variable.name} <= {upper}"
    if integers := [f" {variable.name}" for variable in model.variables if variable.integer]:
        yield "Generals"
        yield from integers
    yield "End"

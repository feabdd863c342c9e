"""A linear model as plain data, which every backend can load."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Row(NamedTuple):
    """The constraint `lower <= sum(coefficients * x[columns]) <= upper`.

    Attributes:
        columns: The numbers of its variables, none twice.
        coefficients: The coefficient of each of `columns`.
        lower: Its lower side.
        upper: Its upper side.
        name: Its name in a model file.
    """

    columns: Sequence[int]
    coefficients: Sequence[float]
    lower: float = -math.inf
    upper: float = math.inf
    name: str = ""

    def sides(self) -> list[tuple[str, float]]:
        """Return the row for a solver without ranges: up to two pairs of "=", ">" or "<" and a number."""
        if self.lower == self.upper:
            return [("=", self.lower)]
        return [
            (sense, side) for sense, side in ((">", self.lower), ("<", self.upper)) if math.isfinite(side)
        ]


class Variable(NamedTuple):
    """A column of a model.

    Attributes:
        name: Its name in a model file.
        cost: Its coefficient in the objective.
        lower: Its lower bound.
        upper: Its upper bound.
        integer: Whether it takes only whole values.
    """

    name: str
    cost: float = 0.0
    lower: float = 0.0
    upper: float = math.inf
    integer: bool = False


@dataclass
class Model:
    """A mixed-integer linear program, which is always minimised.

    Attributes:
        variables: The columns, numbered from 0.
        rows: The constraints.
        notes: Comments for the top of a model file.
    """

    variables: list[Variable] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add_binary(self, name: str, cost: float = 0.0) -> int:
        """Add a 0-1 variable with this name and cost, and return its column number."""
        self.variables.append(Variable(name, cost, 0.0, 1.0, integer=True))
        return len(self.variables) - 1

    def add_continuous(
        self, name: str, lower: float = 0.0, upper: float = math.inf, cost: float = 0.0
    ) -> int:
        """Add a continuous variable with this name, bounds and cost, and return its column number."""
        self.variables.append(Variable(name, cost, lower, upper))
        return len(self.variables) - 1

    def add_row(
        self,
        name: str,
        terms: Iterable[tuple[int, float]],
        *,
        lower: float = -math.inf,
        upper: float = math.inf,
    ) -> None:
        """Add a constraint.

        Args:
            name: Its name in a model file.
            terms: Pairs of a column and a coefficient. Those of one column are added up.
            lower: Its lower side.
            upper: Its upper side.
        """
        merged: dict[int, float] = {}
        for column, coefficient in terms:
            # Adding to 0 would make millions of new floats, which take long to free after a Ctrl-C.
            merged[column] = merged[column] + coefficient if column in merged else float(coefficient)
        if not all(merged.values()):
            merged = {column: coefficient for column, coefficient in merged.items() if coefficient}
        self.rows.append(Row(list(merged), list(merged.values()), lower, upper, name))

"""The LP protocol: a linear program that is changed a little and solved again."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self

import numpy as np

from stackroute.backends._batches import batches
from stackroute.backends.mip import Values
from stackroute.backends.model import Model, Row
from stackroute.control import StopToken


class Column(NamedTuple):
    """A variable with its coefficients in existing rows. No row appears twice."""

    cost: float
    rows: Sequence[int] = ()
    coefficients: Sequence[float] = ()
    lower: float = 0.0
    upper: float = math.inf


@dataclass(frozen=True)
class LpResult:
    """Only an optimal result has numbers.

    A column's reduced cost is `cost - sum(coefficients * duals[rows])`. So a dual is positive where
    the row's lower side binds, and negative where its upper side does.
    """

    status: Literal["optimal", "infeasible", "stopped"]
    objective: float = math.nan
    values: Values = field(default_factory=lambda: np.empty(0))
    duals: Values = field(default_factory=lambda: np.empty(0))


class LinearProgram(ABC):
    """Minimises. Rows and columns are numbered from 0 as added, and a deletion closes the gaps."""

    @abstractmethod
    def add_rows(self, rows: Sequence[Row]) -> None: ...

    @abstractmethod
    def add_columns(self, columns: Sequence[Column]) -> None: ...

    @abstractmethod
    def set_bounds(self, columns: Sequence[int], lower: Sequence[float], upper: Sequence[float]) -> None: ...

    @abstractmethod
    def set_costs(self, columns: Sequence[int], costs: Sequence[float]) -> None: ...

    @abstractmethod
    def delete_rows(self, rows: Sequence[int]) -> None: ...

    @abstractmethod
    def delete_columns(self, columns: Sequence[int]) -> None: ...

    @abstractmethod
    def solve(self, stop: StopToken) -> LpResult:
        """An unbounded program is a `BackendError`."""

    def close(self) -> None:  # noqa: B027
        """Release a licence or a process now, without waiting for the garbage collector."""

    def add_relaxation(self, model: Model, stop: StopToken | None = None) -> bool:
        """Fill an empty program with a model, less its integrality. False if `stop` left it unfinished."""
        stop = stop or StopToken()
        for variables in batches(model.variables, stop):
            self.add_columns([Column(v.cost, lower=v.lower, upper=v.upper) for v in variables])
        for rows in batches(model.rows, stop):
            self.add_rows(rows)
        return not stop.stopped()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def result_without_columns(sides: Iterable[tuple[float, float]]) -> LpResult:
    """Solvers disagree on a program that has only rows, so none of them is asked."""
    holds = [lower <= 0 <= upper for lower, upper in sides]
    return LpResult("optimal", 0.0, duals=np.zeros(len(holds))) if all(holds) else LpResult("infeasible")


def time_slices(stop: StopToken) -> Iterator[float]:
    """Time limits for a simplex that resumes from its basis, which is cheaper than a callback per pivot.

    They grow, so that a program whose set-up outlasts a slice still gets solved.
    """
    seconds = 0.2
    while not stop.stopped():
        yield min(seconds, stop.remaining())
        seconds *= 1.1

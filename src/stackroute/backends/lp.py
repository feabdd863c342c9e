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
    """A variable with its coefficients in existing rows.

    Attributes:
        cost: Its coefficient in the objective.
        rows: The rows in which it appears, none twice.
        coefficients: Its coefficient in each of `rows`.
        lower: Its lower bound.
        upper: Its upper bound.
    """

    cost: float
    rows: Sequence[int] = ()
    coefficients: Sequence[float] = ()
    lower: float = 0.0
    upper: float = math.inf


@dataclass(frozen=True)
class LpResult:
    """The answer to a linear program. Only an optimal one has numbers.

    Attributes:
        status: `stopped` means that the stop token fired.
        objective: The value of `values`. At large costs, only `duals` give a safe bound.
        values: The value of each column.
        duals: The dual of each row, such that a column's reduced cost is
            `cost - sum(coefficients * duals[rows])`. It is positive where the row's lower side binds, and
            negative where its upper side does.
    """

    status: Literal["optimal", "infeasible", "stopped"]
    objective: float = math.nan
    values: Values = field(default_factory=lambda: np.empty(0))
    duals: Values = field(default_factory=lambda: np.empty(0))


class LinearProgram(ABC):
    """A minimisation LP that can be edited and solved again. As a context manager, it closes itself.

    Rows and columns are numbered from 0 as they are added, and a deletion closes the gaps.
    """

    @abstractmethod
    def add_rows(self, rows: Sequence[Row]) -> None:
        """Append `rows`, which refer to existing columns."""

    @abstractmethod
    def add_columns(self, columns: Sequence[Column]) -> None:
        """Append `columns`, which refer to existing rows."""

    @abstractmethod
    def set_bounds(self, columns: Sequence[int], lower: Sequence[float], upper: Sequence[float]) -> None:
        """Give each of `columns` the bounds at its position in `lower` and `upper`."""

    @abstractmethod
    def set_costs(self, columns: Sequence[int], costs: Sequence[float]) -> None:
        """Give each of `columns` the cost at its position in `costs`."""

    @abstractmethod
    def delete_rows(self, rows: Sequence[int]) -> None:
        """Delete the rows with these numbers."""

    @abstractmethod
    def delete_columns(self, columns: Sequence[int]) -> None:
        """Delete the columns with these numbers."""

    @abstractmethod
    def solve(self, stop: StopToken) -> LpResult:
        """Solve the program as it stands.

        Args:
            stop: Ends the solve early. The program can be solved again later.

        Returns:
            The optimum with its duals, or only a status.

        Raises:
            BackendError: If the program is unbounded, or the solver fails.
        """

    def close(self) -> None:  # noqa: B027
        """Release a licence or a process now, without waiting for the garbage collector."""

    def add_relaxation(self, model: Model, stop: StopToken | None = None) -> bool:
        """Fill an empty program with the linear relaxation of a model.

        Args:
            model: The model, whose integrality is dropped.
            stop: Cuts the loading short.

        Returns:
            False if `stop` has left the program unfinished.
        """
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
    """Return the answer to a program that has only rows, on which solvers disagree.

    Args:
        sides: The lower and upper side of each row.
    """
    holds = [lower <= 0 <= upper for lower, upper in sides]
    return LpResult("optimal", 0.0, duals=np.zeros(len(holds))) if all(holds) else LpResult("infeasible")


def time_slices(stop: StopToken) -> Iterator[float]:
    """Yield time limits for a simplex that resumes from its basis, until `stop` fires.

    That is cheaper than a callback at each pivot. The limits grow, so that a program whose set-up outlasts
    one of them still gets solved.
    """
    seconds = 0.2
    while not stop.stopped():
        yield min(seconds, stop.remaining())
        seconds *= 1.1

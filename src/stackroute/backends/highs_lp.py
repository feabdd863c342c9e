"""The LP protocol on HiGHS."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import highspy
import numpy as np
from highspy import HighsModelStatus, HighsStatus
from numpy.typing import NDArray

from stackroute.backends.lp import Column, LinearProgram, LpResult, result_without_columns, time_slices
from stackroute.backends.model import Row
from stackroute.control import StopToken
from stackroute.errors import BackendError

_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4


def version() -> str:
    return f"{highspy.HIGHS_VERSION_MAJOR}.{highspy.HIGHS_VERSION_MINOR}.{highspy.HIGHS_VERSION_PATCH}"


def require(status: HighsStatus) -> None:
    """HiGHS refuses by return value, and would go on to solve another model than ours."""
    if status == HighsStatus.kError:
        raise BackendError("HiGHS refused the model; a number in it may be too large")


class HighsLp(LinearProgram):
    def __init__(self) -> None:
        self.highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self.highs.setOptionValue("output_flag", False)
        # By default HiGHS takes a cost of 1e20 as infinite, and silently fixes the column.
        self.highs.setOptionValue("infinite_cost", np.inf)
        self._basis_is_primal_feasible = False

    def add_rows(self, rows: Sequence[Row]) -> None:
        lower, upper = _floats([row.lower for row in rows]), _floats([row.upper for row in rows])
        matrix = _sparse([row.columns for row in rows], [row.coefficients for row in rows])
        require(self.highs.addRows(len(rows), lower, upper, *matrix))
        self._basis_is_primal_feasible &= not rows

    def add_columns(self, columns: Sequence[Column]) -> None:
        costs = _floats([column.cost for column in columns])
        lower, upper = _floats([c.lower for c in columns]), _floats([c.upper for c in columns])
        matrix = _sparse([c.rows for c in columns], [c.coefficients for c in columns])
        require(self.highs.addCols(len(columns), costs, lower, upper, *matrix))

    def set_bounds(self, columns: Sequence[int], lower: Sequence[float], upper: Sequence[float]) -> None:
        require(self.highs.changeColsBounds(len(columns), _indices(columns), _floats(lower), _floats(upper)))
        self._basis_is_primal_feasible = False

    def set_costs(self, columns: Sequence[int], costs: Sequence[float]) -> None:
        require(self.highs.changeColsCost(len(columns), _indices(columns), _floats(costs)))

    def delete_rows(self, rows: Sequence[int]) -> None:
        require(self.highs.deleteRows(len(rows), np.sort(_indices(rows))))

    def delete_columns(self, columns: Sequence[int]) -> None:
        require(self.highs.deleteCols(len(columns), np.sort(_indices(columns))))

    def solve(self, stop: StopToken) -> LpResult:
        highs = self.highs
        if not highs.getNumCol():
            program = highs.getLp()
            return result_without_columns(zip(program.row_lower_, program.row_upper_, strict=True))
        status = self._run(stop, _PRIMAL_SIMPLEX if self._basis_is_primal_feasible else _DUAL_SIMPLEX)
        if status in (HighsModelStatus.kUnknown, HighsModelStatus.kSolveError, HighsModelStatus.kNotset):
            # A warm basis can be too ill-conditioned to finish from.
            highs.clearSolver()
            status = self._run(stop, _DUAL_SIMPLEX)
        self._basis_is_primal_feasible = status == HighsModelStatus.kOptimal
        if status == HighsModelStatus.kOptimal:
            solution = highs.getSolution()
            values, duals = _floats(solution.col_value), _floats(solution.row_dual)
            return LpResult("optimal", highs.getObjectiveValue(), values, duals)
        if status == HighsModelStatus.kInfeasible:
            return LpResult("infeasible")
        if status == HighsModelStatus.kTimeLimit:
            return LpResult("stopped")
        raise BackendError(f"HiGHS could not solve an LP: {highs.modelStatusToString(status).lower()}")

    def _run(self, stop: StopToken, strategy: int) -> HighsModelStatus:
        # With presolve, a run that meets its time limit leaves no basis to resume from.
        self.highs.setOptionValue("presolve", "off")
        self.highs.setOptionValue("simplex_strategy", strategy)
        status = HighsModelStatus.kTimeLimit
        for seconds in time_slices(stop):
            # The limit applies to the sum of all runs.
            self.highs.setOptionValue("time_limit", self.highs.getRunTime() + seconds)
            self.highs.run()
            if (status := self.highs.getModelStatus()) != HighsModelStatus.kTimeLimit:
                break
        return status


def _floats(numbers: Sequence[float]) -> NDArray[np.float64]:
    return np.asarray(numbers, dtype=np.float64)


def _indices(numbers: Sequence[int]) -> NDArray[np.int32]:
    return np.asarray(numbers, dtype=np.int32)


def _sparse(indices: Sequence[Sequence[int]], coefficients: Sequence[Sequence[float]]) -> tuple[Any, ...]:
    starts = np.cumsum([0, *map(len, indices)], dtype=np.int32)
    flat_indices = np.fromiter(chain.from_iterable(indices), np.int32)
    return starts[-1], starts[:-1], flat_indices, np.fromiter(chain.from_iterable(coefficients), np.float64)

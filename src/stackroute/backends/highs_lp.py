"""The LP protocol on HiGHS."""

from collections.abc import Sequence
from contextlib import nullcontext
from itertools import chain
from typing import Any

import highspy
import numpy as np
from highspy import HighsModelStatus, HighsStatus
from numpy.typing import NDArray

from stackroute.backends._watcher import on_stop
from stackroute.backends.lp import Column, LinearProgram, LpResult, result_without_columns
from stackroute.backends.model import Row
from stackroute.control import StopToken
from stackroute.errors import BackendError

_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_STOPPED = (HighsModelStatus.kInterrupt, HighsModelStatus.kTimeLimit)
_ANSWERS = (HighsModelStatus.kOptimal, HighsModelStatus.kInfeasible, *_STOPPED)
# HiGHS calls back once in 100 pivots. That is too rare if a pivot may read more numbers than this.
_HEAVY_PIVOT = 500_000


def version() -> str:
    """Return the version of HiGHS."""
    return f"{highspy.HIGHS_VERSION_MAJOR}.{highspy.HIGHS_VERSION_MINOR}.{highspy.HIGHS_VERSION_PATCH}"


def require(status: HighsStatus) -> None:
    """Raise a `BackendError` if HiGHS refused a call. It would go on to solve another model than ours."""
    if status == HighsStatus.kError:
        raise BackendError("HiGHS refused the model; a number in it may be too large")


class HighsLp(LinearProgram):
    """A linear program in HiGHS, which keeps its basis between solves."""

    def __init__(self) -> None:
        self.highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self.highs.setOptionValue("output_flag", False)
        # By default HiGHS takes a cost of 1e20 as infinite, and silently fixes the column.
        self.highs.setOptionValue("infinite_cost", np.inf)
        self._basis_is_primal_feasible = False

    def add_rows(self, rows: Sequence[Row]) -> None:
        """Append rows."""
        lower, upper = _floats([row.lower for row in rows]), _floats([row.upper for row in rows])
        matrix = _sparse([row.columns for row in rows], [row.coefficients for row in rows])
        require(self.highs.addRows(len(rows), lower, upper, *matrix))
        self._basis_is_primal_feasible &= not rows

    def add_columns(self, columns: Sequence[Column]) -> None:
        """Append columns."""
        costs = _floats([column.cost for column in columns])
        lower, upper = _floats([c.lower for c in columns]), _floats([c.upper for c in columns])
        matrix = _sparse([c.rows for c in columns], [c.coefficients for c in columns])
        require(self.highs.addCols(len(columns), costs, lower, upper, *matrix))

    def set_bounds(self, columns: Sequence[int], lower: Sequence[float], upper: Sequence[float]) -> None:
        """Change the bounds of the listed columns."""
        require(self.highs.changeColsBounds(len(columns), _indices(columns), _floats(lower), _floats(upper)))
        self._basis_is_primal_feasible = False

    def set_costs(self, columns: Sequence[int], costs: Sequence[float]) -> None:
        """Change the costs of the listed columns."""
        require(self.highs.changeColsCost(len(columns), _indices(columns), _floats(costs)))

    def delete_rows(self, rows: Sequence[int]) -> None:
        """Delete the listed rows."""
        require(self.highs.deleteRows(len(rows), np.sort(_indices(rows))))

    def delete_columns(self, columns: Sequence[int]) -> None:
        """Delete the listed columns."""
        require(self.highs.deleteCols(len(columns), np.sort(_indices(columns))))

    def solve(self, stop: StopToken) -> LpResult:
        """Solve by the primal simplex while the last basis is feasible, and else by the dual."""
        highs = self.highs
        if not highs.getNumCol():
            program = highs.getLp()
            return result_without_columns(zip(program.row_lower_, program.row_upper_, strict=True))
        status = self._run(stop, _PRIMAL_SIMPLEX if self._basis_is_primal_feasible else _DUAL_SIMPLEX)
        # A warm basis can be too ill-conditioned to finish from, and the dual simplex gives up on huge costs.
        for strategy in (_DUAL_SIMPLEX, _PRIMAL_SIMPLEX):
            if status not in _ANSWERS:
                highs.clearSolver()
                status = self._run(stop, strategy)
        self._basis_is_primal_feasible = status == HighsModelStatus.kOptimal
        if status == HighsModelStatus.kOptimal:
            solution = highs.getSolution()
            values, duals = _floats(solution.col_value), _floats(solution.row_dual)
            return LpResult("optimal", highs.getObjectiveValue(), values, duals)
        if status == HighsModelStatus.kInfeasible:
            return LpResult("infeasible")
        if status in _STOPPED:
            return LpResult("stopped")
        raise BackendError(f"HiGHS could not solve an LP: {highs.modelStatusToString(status).lower()}")

    def _run(self, stop: StopToken, strategy: int) -> HighsModelStatus:
        """Run the simplex in one call. With `time_slices`, timing would decide which optimum it ends on."""
        highs = self.highs
        if stop.stopped():
            return HighsModelStatus.kInterrupt
        # With presolve, a run that meets a limit leaves no basis to resume from.
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_strategy", strategy)
        # The limit applies to the sum of all runs, and is read at every pivot.
        highs.setOptionValue("time_limit", highs.getRunTime() + stop.remaining())
        highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(stop.stopped()))
        is_heavy = highs.getNumNz() + highs.getNumRow() ** 2 > _HEAVY_PIVOT
        try:
            with (
                on_stop(stop, lambda: highs.setOptionValue("time_limit", 0.0)) if is_heavy else nullcontext()
            ):
                highs.run()
        finally:
            highs.cbSimplexInterrupt.clear()
        status: HighsModelStatus = highs.getModelStatus()
        if status == HighsModelStatus.kMemoryLimit:
            raise MemoryError("HiGHS ran out of memory")
        return status


def _floats(numbers: Sequence[float]) -> NDArray[np.float64]:
    return np.asarray(numbers, dtype=np.float64)


def _indices(numbers: Sequence[int]) -> NDArray[np.int32]:
    return np.asarray(numbers, dtype=np.int32)


def _sparse(indices: Sequence[Sequence[int]], coefficients: Sequence[Sequence[float]]) -> tuple[Any, ...]:
    starts = np.cumsum([0, *map(len, indices)], dtype=np.int32)
    flat_indices = np.fromiter(chain.from_iterable(indices), np.int32)
    values = np.fromiter(chain.from_iterable(coefficients), np.float64)
    if np.isnan(values).any():  # HiGHS would call the model infeasible
        raise BackendError("a coefficient of the model is not a number")
    return starts[-1], starts[:-1], flat_indices, values

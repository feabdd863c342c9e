"""The LP protocol on SCIP's own LP interface. A `pyscipopt.Model` would presolve the duals away."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import pyscipopt
from pyscipopt.scip import PY_SCIP_LPPARAM

from stackroute.backends._screening import empty_ranges, require_below
from stackroute.backends.lp import Column, LinearProgram, LpResult, result_without_columns, time_slices
from stackroute.backends.model import Row
from stackroute.control import StopToken
from stackroute.errors import BackendError

_WALL_CLOCK = 2
# The limits of `time_slices` keep growing only while a slice makes fewer pivots than this.
_PIVOTS_WORTH_A_PAUSE = 20


@cache
def version() -> str:
    """Return the version of SCIP."""
    scip: Any = pyscipopt.Model(defaultPlugins=False)
    return f"{scip.getMajorVersion()}.{scip.getMinorVersion()}.{scip.getTechVersion()}"


class ScipLp(LinearProgram):
    """A linear program in SCIP's LP solver, which keeps its basis between solves."""

    def __init__(self) -> None:
        self._lp: Any = pyscipopt.LP()
        self._lp.setIntParam(PY_SCIP_LPPARAM.PRESOLVING, 0)
        self._lp.setIntParam(PY_SCIP_LPPARAM.TIMING, _WALL_CLOCK)
        self._infinity: float = self._lp.infinity()
        # SoPlex does not check for a lower limit above the upper, and would call such a program optimal.
        self._row_is_empty: list[bool] = []
        self._column_is_empty: list[bool] = []

    def add_rows(self, rows: Sequence[Row]) -> None:
        """Append rows."""
        require_below(self._infinity, (value for row in rows for value in row.coefficients))
        for row in rows:
            entries = _entries(row.columns, row.coefficients)
            self._lp.addRow(entries, self._finite(row.lower), self._finite(row.upper))
        self._row_is_empty += empty_ranges([r.lower for r in rows], [r.upper for r in rows]).tolist()

    def add_columns(self, columns: Sequence[Column]) -> None:
        """Append columns."""
        require_below(self._infinity, (value for c in columns for value in (c.cost, *c.coefficients)))
        for column in columns:
            entries = _entries(column.rows, column.coefficients)
            self._lp.addCol(entries, column.cost, self._finite(column.lower), self._finite(column.upper))
        self._column_is_empty += empty_ranges([c.lower for c in columns], [c.upper for c in columns]).tolist()

    def set_bounds(self, columns: Sequence[int], lower: Sequence[float], upper: Sequence[float]) -> None:
        """Change the bounds of the listed columns."""
        for column, low, high, empty in zip(
            columns, lower, upper, empty_ranges(lower, upper).tolist(), strict=True
        ):
            self._column_is_empty[column] = empty
            self._lp.chgBound(column, self._finite(low), self._finite(high))

    def set_costs(self, columns: Sequence[int], costs: Sequence[float]) -> None:
        """Change the costs of the listed columns."""
        require_below(self._infinity, costs)
        for column, cost in zip(columns, costs, strict=True):
            self._lp.chgObj(column, cost)

    def delete_rows(self, rows: Sequence[int]) -> None:
        """Delete the listed rows."""
        for row in sorted(rows, reverse=True):
            self._lp.delRows(row, row)
            del self._row_is_empty[row]

    def delete_columns(self, columns: Sequence[int]) -> None:
        """Delete the listed columns."""
        for column in sorted(columns, reverse=True):
            self._lp.delCols(column, column)
            del self._column_is_empty[column]

    def solve(self, stop: StopToken) -> LpResult:
        """Solve from the last basis, and from scratch if that fails."""
        lp = self._lp
        if not lp.ncols():
            return result_without_columns(zip(*lp.getSides(), strict=True) if lp.nrows() else ())
        if any(self._row_is_empty) or any(self._column_is_empty):
            return LpResult("infeasible")
        result = self._run(stop)
        if result is None:
            # A warm basis can be too ill-conditioned to finish from.
            lp.setIntParam(PY_SCIP_LPPARAM.FROMSCRATCH, 1)
            result = self._run(stop)
        if result is None:
            raise BackendError("SCIP could not solve an LP: it is unbounded or numerically unstable")
        return result

    def _run(self, stop: StopToken) -> LpResult | None:
        """Run the simplex, or return `None` if it fails. It holds the GIL, so the clock pauses it."""
        lp, slices = self._lp, time_slices(stop)
        while (seconds := next(slices, None)) is not None:
            lp.setRealParam(PY_SCIP_LPPARAM.LPTILIM, max(seconds, 1e-3))
            started = stop.elapsed()
            try:
                objective = lp.solve()
            except MemoryError:
                raise
            except Exception:  # PySCIPOpt raises nothing narrower.
                return None
            finally:
                lp.setIntParam(PY_SCIP_LPPARAM.FROMSCRATCH, 0)
            if lp.isOptimal():
                return LpResult("optimal", objective, np.array(lp.getPrimal()), np.array(lp.getDual()))
            # The interface has no status: a Farkas ray is the proof of infeasibility.
            if lp.getDualRay() is not None:
                return LpResult("infeasible")
            if lp.getPrimalRay() is not None or stop.elapsed() - started < seconds / 2:
                return None
            if lp.getNIterations() >= _PIVOTS_WORTH_A_PAUSE:
                slices = time_slices(stop)
        return LpResult("stopped")

    def _finite(self, number: float) -> float:
        return max(-self._infinity, min(number, self._infinity))


def _entries(indices: Sequence[int], coefficients: Sequence[float]) -> list[tuple[int, float]]:
    return [(index, value) for index, value in zip(indices, coefficients, strict=True) if value]

"""The LP protocol on SCIP's own LP interface. A `pyscipopt.Model` would presolve the duals away."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import pyscipopt
from pyscipopt.scip import PY_SCIP_LPPARAM

from stackroute.backends.lp import Column, LinearProgram, LpResult, result_without_columns, time_slices
from stackroute.backends.model import Row
from stackroute.control import StopToken
from stackroute.errors import BackendError

_WALL_CLOCK = 2


@cache
def version() -> str:
    scip: Any = pyscipopt.Model(defaultPlugins=False)
    return f"{scip.getMajorVersion()}.{scip.getMinorVersion()}.{scip.getTechVersion()}"


class ScipLp(LinearProgram):
    def __init__(self) -> None:
        self._lp: Any = pyscipopt.LP()
        self._lp.setIntParam(PY_SCIP_LPPARAM.PRESOLVING, 0)
        self._lp.setIntParam(PY_SCIP_LPPARAM.TIMING, _WALL_CLOCK)
        self._infinity: float = self._lp.infinity()

    def add_rows(self, rows: Sequence[Row]) -> None:
        for row in rows:
            entries = _entries(row.columns, row.coefficients)
            self._lp.addRow(entries, self._finite(row.lower), self._finite(row.upper))

    def add_columns(self, columns: Sequence[Column]) -> None:
        for column in columns:
            entries = _entries(column.rows, column.coefficients)
            self._lp.addCol(entries, column.cost, self._finite(column.lower), self._finite(column.upper))

    def set_bounds(self, columns: Sequence[int], lower: Sequence[float], upper: Sequence[float]) -> None:
        for column, low, high in zip(columns, lower, upper, strict=True):
            self._lp.chgBound(column, self._finite(low), self._finite(high))

    def set_costs(self, columns: Sequence[int], costs: Sequence[float]) -> None:
        for column, cost in zip(columns, costs, strict=True):
            self._lp.chgObj(column, cost)

    def delete_rows(self, rows: Sequence[int]) -> None:
        for row in sorted(rows, reverse=True):
            self._lp.delRows(row, row)

    def delete_columns(self, columns: Sequence[int]) -> None:
        for column in sorted(columns, reverse=True):
            self._lp.delCols(column, column)

    def solve(self, stop: StopToken) -> LpResult:
        lp = self._lp
        if not lp.ncols():
            return result_without_columns(zip(*lp.getSides(), strict=True) if lp.nrows() else ())
        for seconds in time_slices(stop):
            lp.setRealParam(PY_SCIP_LPPARAM.LPTILIM, max(seconds, 1e-3))
            started = stop.elapsed()
            try:
                objective = lp.solve()
            except Exception as error:  # PySCIPOpt raises nothing narrower.
                raise BackendError(f"SCIP could not solve an LP: {error}") from error
            if lp.isOptimal():
                return LpResult("optimal", objective, np.array(lp.getPrimal()), np.array(lp.getDual()))
            # The interface has no status: a Farkas ray is the proof of infeasibility.
            if lp.getDualRay() is not None:
                return LpResult("infeasible")
            if lp.getPrimalRay() is not None or stop.elapsed() - started < seconds / 2:
                raise BackendError("SCIP could not solve an LP: it is unbounded or numerically unstable")
        return LpResult("stopped")

    def _finite(self, number: float) -> float:
        return max(-self._infinity, min(number, self._infinity))


def _entries(indices: Sequence[int], coefficients: Sequence[float]) -> list[tuple[int, float]]:
    return [(index, value) for index, value in zip(indices, coefficients, strict=True) if value]

"""The LP protocol on PuLP. Its solvers keep no basis, so each solve starts from the whole program."""

import math
from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from stackroute.backends._screening import has_empty_range
from stackroute.backends.evaluation import dual_bound
from stackroute.backends.lp import Column, LinearProgram, LpResult, result_without_columns
from stackroute.backends.mip import MipOptions
from stackroute.backends.model import Model, Row, Variable
from stackroute.backends.pulp_problem import PulpRunner
from stackroute.control import StopToken
from stackroute.errors import BackendError


class PulpLp(LinearProgram):
    """A linear program kept as plain data. With `check_duals`, duals that miss the optimum are an error."""

    def __init__(self, runner: PulpRunner, *, check_duals: bool) -> None:
        self._runner = runner
        self._check_duals = check_duals
        self._variables: list[Variable] = []
        self._rows: list[tuple[dict[int, float], float, float]] = []

    def add_rows(self, rows: Sequence[Row]) -> None:
        """Append rows."""
        self._rows += [(dict(zip(r.columns, r.coefficients, strict=True)), r.lower, r.upper) for r in rows]

    def add_columns(self, columns: Sequence[Column]) -> None:
        """Append columns."""
        for column in columns:
            for row, coefficient in zip(column.rows, column.coefficients, strict=True):
                self._rows[row][0][len(self._variables)] = coefficient
            self._variables.append(Variable("", column.cost, column.lower, column.upper))

    def set_bounds(self, columns: Sequence[int], lower: Sequence[float], upper: Sequence[float]) -> None:
        """Change the bounds of the listed columns."""
        for column, low, high in zip(columns, lower, upper, strict=True):
            self._variables[column] = self._variables[column]._replace(lower=low, upper=high)

    def set_costs(self, columns: Sequence[int], costs: Sequence[float]) -> None:
        """Change the costs of the listed columns."""
        for column, cost in zip(columns, costs, strict=True):
            self._variables[column] = self._variables[column]._replace(cost=cost)

    def delete_rows(self, rows: Sequence[int]) -> None:
        """Delete the listed rows."""
        for row in sorted(rows, reverse=True):
            del self._rows[row]

    def delete_columns(self, columns: Sequence[int]) -> None:
        """Delete the listed columns."""
        kept = sorted(set(range(len(self._variables))).difference(columns))
        renumbered = {old: new for new, old in enumerate(kept)}
        self._variables = [self._variables[column] for column in kept]
        self._rows = [
            (
                {renumbered[column]: value for column, value in terms.items() if column in renumbered},
                low,
                high,
            )
            for terms, low, high in self._rows
        ]

    def solve(self, stop: StopToken) -> LpResult:
        """Hand the whole program to the solver, and solve it from scratch."""
        if not self._variables:
            return result_without_columns((lower, upper) for _, lower, upper in self._rows)
        running = takewhile(lambda _: not stop.stopped(), self._rows)
        rows = [Row(list(terms), list(terms.values()), lower, upper) for terms, lower, upper in running]
        model = Model(self._variables, rows)
        is_infeasible = has_empty_range(model, math.inf, stop)
        if stop.stopped():
            return LpResult("stopped")
        if is_infeasible:
            return LpResult("infeasible")
        answer = self._runner.solve(model, MipOptions(stop))
        values, duals = answer.result.values, answer.duals
        if values is None or duals is None:
            return LpResult("infeasible" if answer.result.status == "infeasible" else "stopped")
        objective = float(np.dot([variable.cost for variable in self._variables], values))
        if self._check_duals and not math.isclose(
            dual_bound(model, duals), objective, rel_tol=1e-6, abs_tol=1e-5
        ):
            raise BackendError("this solver gives no valid duals through PuLP; choose another backend")
        return LpResult("optimal", objective, values, duals)

    def close(self) -> None:
        """Release the solver's process."""
        self._runner.close()

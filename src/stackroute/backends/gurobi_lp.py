"""The LP protocol on Gurobi, and what its MIP shares with it: the licence, errors and loading."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import gurobipy
import numpy as np
from gurobipy import GRB

from stackroute.backends.lp import Column, LinearProgram, LpResult, result_without_columns, time_slices
from stackroute.backends.model import Row
from stackroute.control import StopToken
from stackroute.errors import BackendError


def licensed_version() -> str:
    """The version of Gurobi, after checking that it has a licence."""
    GurobiLp().close()
    return ".".join(map(str, gurobipy.gurobi.version()))


@contextmanager
def explained_errors() -> Iterator[None]:
    try:
        yield
    except gurobipy.GurobiError as error:
        cause = " ".join(str(error).split()).rstrip(".")
        if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
            message = (
                "the model is too large for this Gurobi licence, which allows 2,000 variables and "
                "2,000 rows; use a full licence or another backend"
            )
        elif error.errno == GRB.Error.NO_LICENSE:
            state = "has expired" if "expired" in cause.lower() else "is missing or not valid"
            message = f"the Gurobi licence {state} ({cause}); renew it or use another backend"
        else:
            message = f"Gurobi failed: {cause}"
        raise BackendError(message) from error


class GurobiLp(LinearProgram):
    def __init__(self) -> None:
        with explained_errors():
            # The banner is printed as the environment starts, so the flag cannot be set later.
            self._environment = gurobipy.Env(params={"OutputFlag": 0})
            self.gurobi = gurobipy.Model(env=self._environment)
        self.variables: list[gurobipy.Var] = []
        # Gurobi's own ranges cost a hidden column each, so a row is none, one or two constraints.
        self._constraints: list[list[gurobipy.Constr]] = []
        self._sides: list[tuple[float, float]] = []

    def expression(self, row: Row) -> gurobipy.LinExpr:
        return gurobipy.LinExpr(list(map(float, row.coefficients)), [self.variables[c] for c in row.columns])

    def add_rows(self, rows: Sequence[Row]) -> None:
        with explained_errors():
            for row in rows:
                terms = self.expression(row)
                self._constraints.append([self.gurobi.addLConstr(terms, *side) for side in row.sides()])
                self._sides.append((row.lower, row.upper))

    def add_columns(self, columns: Sequence[Column]) -> None:
        with explained_errors():
            for cost, rows, coefficients, lower, upper in columns:
                entries = gurobipy.Column()
                for row, coefficient in zip(rows, coefficients, strict=True):
                    for constraint in self._constraints[row]:
                        entries.addTerms(float(coefficient), constraint)
                self.variables.append(self.gurobi.addVar(lower, upper, cost, column=entries))

    def set_bounds(self, columns: Sequence[int], lower: Sequence[float], upper: Sequence[float]) -> None:
        for column, low, high in zip(columns, lower, upper, strict=True):
            self.variables[column].LB, self.variables[column].UB = low, high

    def set_costs(self, columns: Sequence[int], costs: Sequence[float]) -> None:
        for column, cost in zip(columns, costs, strict=True):
            self.variables[column].Obj = cost

    def delete_rows(self, rows: Sequence[int]) -> None:
        self.gurobi.update()
        for row in sorted(rows, reverse=True):
            self.gurobi.remove(self._constraints.pop(row))
            del self._sides[row]

    def delete_columns(self, columns: Sequence[int]) -> None:
        self.gurobi.update()
        self.gurobi.remove([self.variables.pop(column) for column in sorted(columns, reverse=True)])

    def solve(self, stop: StopToken) -> LpResult:
        if not self.variables:
            return result_without_columns(self._sides)
        gurobi = self.gurobi
        with explained_errors():
            # Without presolve, a run that meets its time limit resumes, and infeasible means just that.
            gurobi.Params.Presolve = 0
            gurobi.Params.InfUnbdInfo = 1
            gurobi.Params.Threads = 1
            for seconds in time_slices(stop):
                gurobi.Params.TimeLimit = seconds
                gurobi.optimize()
                if gurobi.Status == GRB.OPTIMAL:
                    values = np.array(gurobi.getAttr("X", self.variables))
                    duals = np.array([math.fsum(side.Pi for side in row) for row in self._constraints])
                    return LpResult("optimal", gurobi.ObjVal, values, duals)
                if gurobi.Status == GRB.INFEASIBLE:
                    return LpResult("infeasible")
                if gurobi.Status == GRB.INTERRUPTED:
                    stop.interrupt()
                elif gurobi.Status != GRB.TIME_LIMIT:
                    raise failure(gurobi.Status)
        return LpResult("stopped")

    def close(self) -> None:
        self.gurobi.dispose()
        self._environment.dispose()


def failure(status: int) -> BackendError:
    unbounded = status in (GRB.UNBOUNDED, GRB.INF_OR_UNBD)
    cause = "it is unbounded or infeasible" if unbounded else f"it ended with status {status}"
    return BackendError(f"Gurobi could not solve the model: {cause}")

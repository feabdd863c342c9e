"""The LP protocol on Gurobi, and what its MIP shares with it: the licence, errors and loading."""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

import gurobipy
import numpy as np
from gurobipy import GRB

from stackroute.backends.lp import Column, LinearProgram, LpResult, result_without_columns
from stackroute.backends.model import Row
from stackroute.backends.session import SolverSession
from stackroute.control import StopToken
from stackroute.control.interruptible import call_interruptibly
from stackroute.errors import BackendError

_NUMERICAL_TROUBLE = (GRB.NUMERIC, GRB.SUBOPTIMAL)


def licensed_version(session: SolverSession | None) -> str:
    """Return the version of Gurobi, after checking that it has a licence."""
    GurobiLp(session).close()
    return ".".join(map(str, gurobipy.gurobi.version()))


@contextmanager
def _explained_errors() -> Iterator[None]:
    try:
        yield
    except gurobipy.GurobiError as error:
        cause = " ".join(str(error).split()).rstrip(".")
        if error.errno == GRB.Error.OUT_OF_MEMORY:
            raise MemoryError("Gurobi ran out of memory") from error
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
    """A Gurobi model in the environment of a session, or without one in an environment of its own."""

    def __init__(self, session: SolverSession | None) -> None:
        self._session = session or SolverSession()
        with self.exclusive(), ExitStack() as resources:
            environment = resources.enter_context(self._session.borrow("gurobi", _open_environment))
            self.gurobi = resources.enter_context(gurobipy.Model(env=environment))
            self._resources = resources.pop_all()
        self.variables: list[gurobipy.Var] = []
        # Gurobi's own ranges cost a hidden column each, so a row is none, one or two constraints.
        self._constraints: list[list[gurobipy.Constr]] = []
        self._sides: list[tuple[float, float]] = []

    @contextmanager
    def exclusive(self) -> Iterator[None]:
        """Keep other threads out of the environment, and turn Gurobi's errors into ours."""
        with self._session.lock, _explained_errors():
            yield

    def expression(self, row: Row) -> gurobipy.LinExpr:
        """Return a row's linear expression in Gurobi's terms."""
        return gurobipy.LinExpr(list(map(float, row.coefficients)), [self.variables[c] for c in row.columns])

    def add_rows(self, rows: Sequence[Row]) -> None:
        """Append rows."""
        with self.exclusive():
            for row in rows:
                terms = self.expression(row)
                self._constraints.append([self.gurobi.addLConstr(terms, *side) for side in row.sides()])
                self._sides.append((row.lower, row.upper))

    def add_columns(self, columns: Sequence[Column]) -> None:
        """Append columns."""
        with self.exclusive():
            for cost, rows, coefficients, lower, upper in columns:
                entries = gurobipy.Column()
                for row, coefficient in zip(rows, coefficients, strict=True):
                    for constraint in self._constraints[row]:
                        entries.addTerms(float(coefficient), constraint)
                self.variables.append(self.gurobi.addVar(lower, upper, cost, column=entries))

    def set_bounds(self, columns: Sequence[int], lower: Sequence[float], upper: Sequence[float]) -> None:
        """Change the bounds of the listed columns."""
        with self.exclusive():
            for column, low, high in zip(columns, lower, upper, strict=True):
                self.variables[column].LB, self.variables[column].UB = low, high

    def set_costs(self, columns: Sequence[int], costs: Sequence[float]) -> None:
        """Change the costs of the listed columns."""
        with self.exclusive():
            for column, cost in zip(columns, costs, strict=True):
                self.variables[column].Obj = cost

    def delete_rows(self, rows: Sequence[int]) -> None:
        """Delete the listed rows."""
        with self.exclusive():
            self.gurobi.update()
            for row in sorted(rows, reverse=True):
                self.gurobi.remove(self._constraints.pop(row))
                del self._sides[row]

    def delete_columns(self, columns: Sequence[int]) -> None:
        """Delete the listed columns."""
        with self.exclusive():
            self.gurobi.update()
            self.gurobi.remove([self.variables.pop(column) for column in sorted(columns, reverse=True)])

    def solve(self, stop: StopToken) -> LpResult:
        """Solve from the last basis, and once more with `NumericFocus` after numerical trouble."""
        if not self.variables:
            return result_without_columns(self._sides)
        if stop.stopped():
            return LpResult("stopped")
        gurobi = self.gurobi

        def poll(*arguments: object) -> None:
            if stop.stopped():
                gurobi.terminate()

        with self.exclusive():
            # Without presolve, a run that meets a limit resumes, and infeasible means just that.
            gurobi.Params.Presolve = 0
            gurobi.Params.InfUnbdInfo = 1
            gurobi.Params.Threads = 1
            self.optimize(poll, stop)
            if gurobi.Status in _NUMERICAL_TROUBLE:
                gurobi.reset()
                gurobi.Params.NumericFocus = 3
                self.optimize(poll, stop)
            if gurobi.Status == GRB.OPTIMAL:
                values = np.array(gurobi.getAttr("X", self.variables))
                duals = np.array([math.fsum(side.Pi for side in row) for row in self._constraints])
                return LpResult("optimal", gurobi.ObjVal, values, duals)
            if gurobi.Status == GRB.INFEASIBLE:
                return LpResult("infeasible")
            if gurobi.Status in (GRB.TIME_LIMIT, GRB.INTERRUPTED):
                return LpResult("stopped")
            raise status_error(gurobi.Status)

    def optimize(self, callback: Callable[[Any, int], None], stop: StopToken) -> None:
        """Run Gurobi with this callback and the time that is left. Call it inside `exclusive`."""
        self.gurobi.Params.TimeLimit = stop.remaining()
        if threading.current_thread() is threading.main_thread():
            # There, gurobipy would take Ctrl-C for itself and say so on standard output.
            call_interruptibly(lambda: self.gurobi.optimize(callback), stop)
        else:
            self.gurobi.optimize(callback)

    def close(self) -> None:
        """Free the model, and the environment unless the session still needs it."""
        with self.exclusive():
            self._resources.close()


def _open_environment() -> gurobipy.Env:
    # The banner is printed as the environment starts, so the flag cannot be set later.
    return gurobipy.Env(params={"OutputFlag": 0})


def status_error(status: int) -> Exception:
    """Return the error to raise for a status that is neither an answer nor a limit of ours."""
    if status == GRB.MEM_LIMIT:
        return MemoryError("Gurobi reached its SoftMemLimit")
    if status in (GRB.UNBOUNDED, GRB.INF_OR_UNBD):
        cause = "it is unbounded or infeasible"
    elif status in _NUMERICAL_TROUBLE:
        cause = "it met numerical trouble; try another backend"
    else:
        cause = f"it ended with status {status}; a gurobi.env file may have set a limit or a cutoff"
    return BackendError(f"Gurobi could not solve the model: {cause}")

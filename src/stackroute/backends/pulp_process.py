"""Runs a solver of PuLP other than CBC in a Python child process, which is silent and can be killed."""

import sys
from contextlib import ExitStack, closing, nullcontext, suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pulp

from stackroute.backends._solver_process import Notify, SolverProcess
from stackroute.backends.evaluation import LARGE_OBJECTIVE, has_bounded_objective
from stackroute.backends.mip import MipOptions, MipResult, Values
from stackroute.backends.model import Model, Variable
from stackroute.backends.pulp_problem import PulpAnswer, PulpProblem
from stackroute.backends.pulp_tuning import TUNED_SOLVERS
from stackroute.backends.session import SolverSession
from stackroute.errors import BackendError

# Below the precision of a double. PuLP takes 0 for "not given" with GUROBI, which leaves its gap of 1e-4.
_NO_GAP = 1e-17


class PulpProcess:
    """A solver of PuLP in the child process of a session.

    It gets no time limit, because PuLP reports many a stopped search as optimal or infeasible. Only the
    `TUNED_SOLVERS`, whose statuses we know, get a node limit.

    Args:
        name: PuLP's name for the solver.
        keywords: The keywords that its class takes.
        session: The owner of the process. Without one, it ends with `close`.
    """

    def __init__(self, name: str, keywords: frozenset[str], session: SolverSession | None) -> None:
        self._name = name
        self._keywords = keywords
        self._session, self._loan = session or SolverSession(), ExitStack()
        # One process serves the whole session, so a solver that needs a licence takes only one.
        process = self._session.borrow(name, lambda: closing(SolverProcess(f"PuLP's {name}")))
        self._process = self._loan.enter_context(process)

    def solve(self, model: Model, options: MipOptions) -> PulpAnswer:
        """Solve an LP or a MIP as it stands. Gurobi solves again if the objective is large."""
        first = self._solve(model, options)
        values, is_mip = first.result.values, any(variable.integer for variable in model.variables)
        if not (self._name == "GUROBI" and is_mip and first.result.status == "optimal") or values is None:
            return first
        origin = float(np.dot([variable.cost for variable in model.variables], values))
        if abs(origin) <= LARGE_OBJECTIVE:
            return first
        # PuLP drops the objective's constant, so a fixed column moves the objective's origin.
        shifted = Model([*model.variables, Variable("origin", -origin, 1.0, 1.0)], model.rows)
        second = self._solve(shifted, replace(options, start=np.append(values, 1.0))).result
        return PulpAnswer(replace(second, values=values if second.values is None else second.values[:-1]))

    def _solve(self, model: Model, options: MipOptions) -> PulpAnswer:
        wanted: dict[str, Any] = {
            "gapRel": _NO_GAP,
            "gapAbs": 0,
            "threads": options.threads,
            "warmStart": options.start is not None,
        }
        settings = {keyword: value for keyword, value in wanted.items() if keyword in self._keywords}
        is_tuned = self._name in TUNED_SOLVERS
        if is_tuned:
            settings |= TUNED_SOLVERS[self._name](model, options)
        if self._name == "GLPK_CMD":
            # After its presolve, GLPK calls an infeasible LP "undefined".
            settings["options"] = ["--nopresol"]
        may_stop = is_tuned and options.node_limit is not None
        task = partial(_answer, self._name, settings, model, options.start, may_stop)
        with self._session.lock:
            return self._process.call(task, options.stop) or PulpAnswer(MipResult("stopped"))

    def close(self) -> None:
        """End the process, unless the session still needs it."""
        self._loan.close()


def _answer(
    name: str, settings: dict[str, Any], model: Model, start: Values | None, may_stop: bool, _: Notify
) -> PulpAnswer:
    built = PulpProblem(model)
    if start is not None:
        for variable, value in zip(built.variables, start.tolist(), strict=True):
            variable.varValue = value
    if name == "HiGHS":
        # HiGHS keeps the pool of threads of its first run, and refuses a run that asks for another size.
        sys.modules["highspy"].Highs.resetGlobalScheduler(True)
    status = pulp.LpStatusNotSolved
    # PuLP has no entry for the status in which HiGHS ends at its node limit.
    with suppress(KeyError) if may_stop else nullcontext():
        status = built.problem.solve(pulp.getSolver(name, msg=False, **settings))
    values = np.array([variable.varValue or 0.0 for variable in built.variables], dtype=float)
    if status == pulp.LpStatusOptimal and built.problem.sol_status == pulp.LpSolutionOptimal:
        duals = np.array([constraint.pi or 0.0 for constraint in built.constraints], dtype=float)
        return PulpAnswer(MipResult("optimal", values), built.row_duals(duals))
    if may_stop and status in (pulp.LpStatusOptimal, pulp.LpStatusNotSolved):
        return PulpAnswer(MipResult("stopped", values))
    if status != pulp.LpStatusInfeasible:
        raise BackendError(str(pulp.LpStatus[status]).lower())
    # PuLP also says so for "infeasible or unbounded".
    if not has_bounded_objective(model):
        raise BackendError("infeasible or unbounded")
    return PulpAnswer(MipResult("infeasible"))

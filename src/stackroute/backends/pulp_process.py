"""Runs any other solver of PuLP in a Python child process, which is silent and can be killed."""

from contextlib import ExitStack, closing
from functools import partial
from typing import Any

import numpy as np
import pulp

from stackroute.backends._solver_process import Notify, SolverProcess
from stackroute.backends.evaluation import has_bounded_objective
from stackroute.backends.mip import MipOptions, MipResult, Values
from stackroute.backends.model import Model
from stackroute.backends.pulp_problem import PulpAnswer, PulpProblem
from stackroute.backends.session import SolverSession
from stackroute.errors import BackendError

# Below the precision of a double. PuLP takes 0 for "not given" with GUROBI, which leaves its gap of 1e-4.
_NO_GAP = 1e-17


class PulpProcess:
    """The solver gets no limit, because PuLP reports many a stopped search as optimal or infeasible."""

    def __init__(self, name: str, keywords: frozenset[str], session: SolverSession | None) -> None:
        self._name = name
        self._keywords = keywords
        self._session, self._loan = session or SolverSession(), ExitStack()
        # One process serves the whole session, so a solver that needs a licence takes only one.
        process = self._session.borrow(name, lambda: closing(SolverProcess(f"PuLP's {name}")))
        self._worker = self._loan.enter_context(process)

    def solve(self, model: Model, options: MipOptions) -> PulpAnswer:
        wanted = {
            "gapRel": _NO_GAP,
            "gapAbs": 0,
            "threads": options.threads,
            "warmStart": options.start is not None,
        }
        settings = {keyword: value for keyword, value in wanted.items() if keyword in self._keywords}
        task = partial(_answer, self._name, settings, model, options.start)
        with self._session.lock:
            return self._worker.call(task, options.stop) or PulpAnswer(MipResult("stopped"))

    def close(self) -> None:
        self._loan.close()


def _answer(name: str, settings: dict[str, Any], model: Model, start: Values | None, _: Notify) -> PulpAnswer:
    built = PulpProblem(model)
    if start is not None:
        for variable, value in zip(built.variables, start.tolist(), strict=True):
            variable.varValue = value
    status = built.problem.solve(pulp.getSolver(name, msg=False, **settings))
    if status == pulp.LpStatusOptimal and built.problem.sol_status == pulp.LpSolutionOptimal:
        values = np.array([variable.varValue or 0.0 for variable in built.variables], dtype=float)
        duals = np.array([constraint.pi or 0.0 for constraint in built.constraints], dtype=float)
        return PulpAnswer(MipResult("optimal", values), built.row_duals(duals))
    if status != pulp.LpStatusInfeasible:
        raise BackendError(str(pulp.LpStatus[status]).lower())
    # PuLP also says so for "infeasible or unbounded".
    if not has_bounded_objective(model):
        raise BackendError("infeasible or unbounded")
    return PulpAnswer(MipResult("infeasible"))

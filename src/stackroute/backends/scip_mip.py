"""The MIP protocol on SCIP."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import pyscipopt
from pyscipopt import SCIP_PARAMSETTING

from stackroute.backends.mip import MipOptions, MipResult
from stackroute.backends.model import Model
from stackroute.backends.scip_callbacks import (
    CallbackGuard,
    GeneratedRows,
    ProgressEvents,
    RootBound,
    add_constraint,
)
from stackroute.control import StopToken
from stackroute.errors import BackendError

_POLL_SECONDS = 0.05
_LIMIT_STATUSES = {"timelimit", "nodelimit", "memlimit", "userinterrupt"}

Parameters = dict[str, bool | float | str]

_EXACT_AND_QUIET: Parameters = {
    "limits/gap": 0.0,
    "limits/absgap": 0.0,
    "misc/catchctrlc": False,
    "timing/clocktype": 2,  # wall clock
}

# These reductions reason from the rows that SCIP sees, and would cut off optima of the full model.
_HIDDEN_ROWS: Parameters = {
    "misc/usesymmetry": 0,
    "misc/allowstrongdualreds": False,
    "misc/allowweakdualreds": False,
    "constraints/components/maxprerounds": 0,
    "constraints/components/propfreq": -1,
    "presolving/maxrestarts": 0,
    "estimation/restarts/restartpolicy": "n",
}

# Measured on the routing models, whose many small LPs make the cost of a node matter most.
_MANY_SMALL_NODES: Parameters = {
    # Depth first keeps the LP warm; its restarts from the best node keep the bound rising.
    "nodeselection/restartdfs/stdpriority": 1_000_000,
    # Strong branching pays on hard instances, but SCIP's default amount swamps the easy ones.
    "branching/relpscost/maxreliable": 3.0,
    "branching/relpscost/sbiterquot": 0.5,
    "branching/relpscost/sbiterofs": 3000,
    "branching/relpscost/inititer": 30,
    "lp/rowagelimit": 3,
}


def solve_mip(model: Model, options: MipOptions) -> MipResult:
    """Solve on one thread: SCIP's tree search has no parallel mode."""
    scip = pyscipopt.Model()
    try:
        scip.hideOutput()
        _configure(scip, options)
        variables = _add_variables(scip, model)
        for row in model.rows:
            if options.stop.stopped():
                return _unsolved(model, options)
            add_constraint(scip, variables, row)
        return _solve(scip, variables, options)
    finally:
        # The plugins and the model refer to each other, so the collector would free the tree late.
        scip.free()


def _configure(scip: pyscipopt.Model, options: MipOptions) -> None:
    if options.good_start:
        scip.setHeuristics(SCIP_PARAMSETTING.OFF)
    if options.generator is not None:
        scip.setPresolve(SCIP_PARAMSETTING.OFF)
        scip.setSeparating(SCIP_PARAMSETTING.OFF)
        scip.setParams(_HIDDEN_ROWS | _MANY_SMALL_NODES)
    scip.setParams(_EXACT_AND_QUIET)
    scip.setParam("randomization/randomseedshift", options.seed)
    if options.node_limit is not None:
        scip.setParam("limits/nodes", options.node_limit)


def _add_variables(scip: pyscipopt.Model, model: Model) -> list[pyscipopt.Variable]:
    return [
        scip.addVar(
            vtype=("B" if variable.lower >= 0 and variable.upper <= 1 else "I") if variable.integer else "C",
            lb=None if variable.lower == -math.inf else variable.lower,
            ub=None if variable.upper == math.inf else variable.upper,
            obj=variable.cost,
        )
        for variable in model.variables
    ]


def _unsolved(model: Model, options: MipOptions) -> MipResult:
    if options.start is None:
        return MipResult("stopped")
    costs = np.array([variable.cost for variable in model.variables])
    return MipResult("stopped", options.start, float(costs @ options.start))


def _solve(scip: pyscipopt.Model, variables: list[pyscipopt.Variable], options: MipOptions) -> MipResult:
    guard, root = CallbackGuard(scip), RootBound()
    scip.includeEventhdlr(root, "root", "notes the root bound")
    if options.generator is not None:
        GeneratedRows(options.generator, variables, guard).include(scip)
    if options.on_progress is not None:
        scip.includeEventhdlr(ProgressEvents(options.on_progress, guard), "progress", "reports progress")
    if options.start is not None:
        start = scip.createSol()
        for variable, value in zip(variables, options.start.tolist(), strict=True):
            scip.setSolVal(start, variable, value)
        scip.addSol(start)
    scip.setParam("limits/time", 0.0 if options.stop.stopped() else min(options.stop.remaining(), 1e20))
    try:
        with _interrupted_by(options.stop, scip):
            scip.optimizeNogil()
    except Exception as error:  # PySCIPOpt raises a bare Exception for every SCIP error code.
        guard.raise_pending()
        raise BackendError(f"SCIP failed: {error}") from error
    guard.raise_pending()
    return _read_result(scip, variables, root.value, guard.seconds)


@contextmanager
def _interrupted_by(stop: StopToken, scip: pyscipopt.Model) -> Iterator[None]:
    finished = threading.Event()

    def watch() -> None:
        # SCIP clears the flag when a solve starts, so it is set again at each poll.
        while not finished.wait(_POLL_SECONDS):
            if stop.stopped() and scip.getStage() != pyscipopt.SCIP_STAGE.INITSOLVE:
                scip.interruptSolve()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()


def _read_result(
    scip: pyscipopt.Model, variables: list[pyscipopt.Variable], root_bound: float, seconds: float
) -> MipResult:
    status, nodes = scip.getStatus(), scip.getNTotalNodes()
    if status == "infeasible":
        return MipResult("infeasible", bound=math.inf, nodes=nodes, callback_seconds=seconds)
    if status != "optimal" and status not in _LIMIT_STATUSES:
        raise BackendError(f"SCIP ended with the status {status!r}, which proves nothing")
    values = objective = None
    if scip.getNSols() and (best := scip.getBestSol()) is not None:
        values = np.array([best[variable] for variable in variables], dtype=np.float64)
        objective = scip.getSolObjVal(best)
    bound, root_bound = (
        -math.inf if scip.isInfinity(-value) else value
        for value in (scip.getDualbound(), min(root_bound, scip.getDualbound()))
    )
    return MipResult(
        "optimal" if status == "optimal" else "stopped", values, objective, bound, root_bound, nodes, seconds
    )

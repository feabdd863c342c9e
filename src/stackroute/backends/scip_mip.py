"""The MIP protocol on SCIP."""

import math
from contextlib import suppress

import numpy as np
import pyscipopt
from pyscipopt import SCIP_PARAMSETTING

from stackroute.backends import _scip_native
from stackroute.backends._batches import each
from stackroute.backends._watcher import on_stop
from stackroute.backends.evaluation import has_bounded_objective, has_large_costs, unsolved
from stackroute.backends.mip import MipOptions, MipResult
from stackroute.backends.model import Model, Variable
from stackroute.backends.scip_callbacks import (
    CallbackGuard,
    GeneratedRows,
    ProgressEvents,
    RootBound,
    add_constraint,
)
from stackroute.errors import BackendError

# SCIP takes a number of this size as infinite.
INFINITY = 1e20
_LIMIT_STATUSES = {"timelimit", "totalnodelimit", "memlimit", "userinterrupt"}

Parameters = dict[str, bool | float | str]

_EXACT_AND_QUIET: Parameters = {
    "limits/gap": 0.0,
    "limits/absgap": 0.0,
    "misc/catchctrlc": False,
    "timing/clocktype": 2,  # wall clock
}

# Presolving and objective scaling treat costs as equal if they agree in their first nine digits.
FOR_LARGE_COSTS: Parameters = {"presolving/maxrounds": 0, "misc/scaleobj": False}

# These reductions reason from the rows that SCIP sees, and would cut off optima of the full model.
_FOR_LAZY_ROWS: Parameters = {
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
    """Solve a model by the MIP protocol, on one thread, as SCIP's tree search has no parallel mode."""
    scip = pyscipopt.Model()
    try:
        scip.hideOutput()
        _configure(scip, model, options)
        variables = [_add_variable(scip, variable) for variable in each(model.variables, options.stop)]
        for row in each(model.rows, options.stop):
            add_constraint(scip, variables, row)
        return unsolved(model, options) if options.stop.stopped() else _solve(scip, model, variables, options)
    finally:
        # The plugins and the model refer to each other, so the collector would free the tree late.
        _scip_native.free_problem(scip)
        scip.free()


def _configure(scip: pyscipopt.Model, model: Model, options: MipOptions) -> None:
    _scip_native.switch_off_sub_solvers(scip)
    if options.good_start:
        scip.setHeuristics(SCIP_PARAMSETTING.OFF)
    if has_large_costs(model):
        scip.setParams(FOR_LARGE_COSTS)
    if options.generator is not None:
        scip.setPresolve(SCIP_PARAMSETTING.OFF)
        scip.setSeparating(SCIP_PARAMSETTING.OFF)
        scip.setParams(_FOR_LAZY_ROWS | _MANY_SMALL_NODES)
    scip.setParams(_EXACT_AND_QUIET)
    scip.setParam("randomization/randomseedshift", options.seed % 2**31)
    if options.node_limit is not None:
        scip.setParam("limits/totalnodes", min(options.node_limit, 2**63 - 1))


def _add_variable(scip: pyscipopt.Model, variable: Variable) -> pyscipopt.Variable:
    _, cost, lower, upper, integer = variable
    return scip.addVar(
        vtype=("B" if lower in (0, 1) and upper in (0, 1) else "I") if integer else "C",
        lb=None if lower == -math.inf else lower,
        ub=None if upper == math.inf else upper,
        obj=cost,
    )


def _solve(
    scip: pyscipopt.Model, model: Model, variables: list[pyscipopt.Variable], options: MipOptions
) -> MipResult:
    guard, root = CallbackGuard(scip), RootBound()
    scip.includeEventhdlr(root, "root", "notes the root bound")
    if options.generator is not None:
        GeneratedRows(options.generator, variables, guard).include(scip)
    if options.on_progress is not None:
        scip.includeEventhdlr(ProgressEvents(options.on_progress, guard), "progress", "reports progress")
    if options.start is not None:
        start = scip.createSol()
        for column in np.flatnonzero(options.start).tolist():
            scip.setSolVal(start, variables[column], options.start[column])
        scip.addSol(start)
    scip.setParam("limits/time", 0.0 if options.stop.stopped() else min(options.stop.remaining(), INFINITY))
    try:
        with on_stop(options.stop, lambda: _interrupt(scip)):
            scip.optimizeNogil()
    except MemoryError:
        raise
    except Exception as error:  # PySCIPOpt raises a bare Exception for every SCIP error code.
        guard.raise_pending()
        raise BackendError(f"SCIP failed: {error}") from error
    finally:
        guard.close()
    guard.raise_pending()
    status = scip.getStatus()
    if status == "infeasible" or (status == "inforunbd" and has_bounded_objective(model)):
        return MipResult(
            "infeasible", bound=math.inf, nodes=scip.getNTotalNodes(), callback_seconds=guard.seconds
        )
    return _read_result(scip, variables, root.value, guard.seconds)


def _interrupt(scip: pyscipopt.Model) -> None:
    # The one stage of a solve in which SCIP refuses the call.
    if scip.getStage() != pyscipopt.SCIP_STAGE.INITSOLVE:
        with suppress(Exception):  # SCIP may enter that stage just now; the watcher then calls again
            scip.interruptSolve()
    _scip_native.interrupt_lp(scip)


def _read_result(
    scip: pyscipopt.Model, variables: list[pyscipopt.Variable], root_bound: float, seconds: float
) -> MipResult:
    status, nodes = scip.getStatus(), scip.getNTotalNodes()
    if status in ("unbounded", "inforunbd"):
        raise BackendError("SCIP could not solve the model: it is unbounded or infeasible")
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

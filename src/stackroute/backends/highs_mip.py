"""The MIP protocol on HiGHS, which has no callback that adds rows."""

import math
from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import Any

import highspy
import numpy as np
from highspy import HighsModelStatus

from stackroute.backends._solver_process import Notify, SolverProcess
from stackroute.backends._watcher import on_stop
from stackroute.backends.highs_lp import HighsLp, require
from stackroute.backends.mip import MipOptions, MipResult, Values
from stackroute.backends.model import Model
from stackroute.backends.rounds import solve_in_rounds
from stackroute.errors import BackendError

_LIMITS = (HighsModelStatus.kTimeLimit, HighsModelStatus.kInterrupt, HighsModelStatus.kSolutionLimit)
_SUB_MIP_HEURISTICS = ("rins", "rens", "root_reduced_cost")
# Pivots times nonzeros, roughly, in a root LP that takes a few tenths of a second.
_SLOW_ROOT = 5e7


def solve_mip(model: Model, options: MipOptions) -> MipResult:
    """Solve a model by the MIP protocol, in rounds."""
    with closing(SolverProcess("HiGHS")) as process:
        return solve_in_rounds(model, options, HighsLp(), partial(_solve_round, process))


def _solve_round(
    process: SolverProcess, model: Model, options: MipOptions, on_solution: Callable[[Values], None]
) -> MipResult:
    """Solve one round. A large model gets a process, as nothing interrupts an LP inside HiGHS's search."""
    nonzeros = sum(len(row.columns) for row in model.rows)
    if min(len(model.rows), len(model.variables)) * nonzeros < _SLOW_ROOT or not process.start():
        return _solve_here(model, options, on_solution)

    def on_note(note: Values | float) -> None:
        if isinstance(note, np.ndarray):
            on_solution(note)
        elif options.on_progress:
            options.on_progress(None, note)

    portable = {name: value for name, value in vars(options).items() if name not in ("stop", "on_progress")}
    task = partial(_solve_in_child, model, portable)
    return process.call(task, options.stop, on_note) or MipResult("stopped")


def _solve_in_child(model: Model, options: dict[str, Any], notify: Notify) -> MipResult:
    highest = -math.inf

    def on_progress(objective: float | None, bound: float) -> None:
        nonlocal highest
        if bound > highest:
            notify(highest := bound)

    return _solve_here(model, MipOptions(**options, on_progress=on_progress), notify)


def _solve_here(model: Model, options: MipOptions, on_solution: Callable[[Values], None]) -> MipResult:
    program = HighsLp()
    if not program.add_relaxation(model, options.stop):
        return MipResult("stopped")
    highs = program.highs
    _configure(highs, model, options)
    failures: list[BaseException] = []

    def guarded(action: Callable[[Any], None]) -> Callable[[Any], None]:
        # An exception must not unwind through HiGHS, whose worker threads would be left running.
        def callback(event: Any) -> None:
            try:
                if not failures:
                    action(event.data_out)
            except BaseException as error:
                failures.append(error)

        return callback

    def report(state: Any) -> None:
        if options.on_progress and state.mip_dual_bound < state.mip_primal_bound:
            options.on_progress(None, state.mip_dual_bound)

    highs.cbMipImprovingSolution.subscribe(guarded(lambda state: on_solution(np.array(state.mip_solution))))
    highs.cbMipInterrupt.subscribe(guarded(report))
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(bool(failures) or options.stop.stopped()))
    # HiGHS keeps the pool of threads of its first run, and refuses a run that asks for another size.
    highspy.Highs.resetGlobalScheduler(True)
    # Presolve never calls back, but it reads the time limit.
    with on_stop(options.stop, lambda: highs.setOptionValue("time_limit", 0.0)):
        highs.run()
    if failures:
        raise failures[0]
    return _result(highs, any(variable.integer for variable in model.variables))


def _configure(highs: Any, model: Model, options: MipOptions) -> None:
    integer = np.flatnonzero([variable.integer for variable in model.variables]).astype(np.int32)
    require(highs.changeColsIntegrality(len(integer), integer, np.ones(len(integer), dtype=np.uint8)))
    settings = {
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.0,
        # Strong branching takes most of a round, and its LPs know none of the missing rows.
        "mip_pscost_minreliable": 0,
        "threads": options.threads,
        "random_seed": options.seed % 2**31,
        "time_limit": options.stop.remaining(),
    }
    if options.node_limit is not None:
        settings["mip_max_nodes"] = min(options.node_limit, 2**31 - 1)
    for name, value in settings.items():
        require(highs.setOptionValue(name, value))
    # HiGHS does not ask whether to stop while it is inside a sub-MIP.
    for heuristic in _SUB_MIP_HEURISTICS:
        highs.setOptionValue(f"mip_heuristic_run_{heuristic}", False)
    if options.start is not None:
        highs.setSolution(len(options.start), np.arange(len(options.start), dtype=np.int32), options.start)
        if options.good_start:
            highs.setOptionValue("mip_heuristic_effort", 0.0)
            highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)


def _result(highs: Any, has_integers: bool) -> MipResult:
    status, info = highs.getModelStatus(), highs.getInfo()
    nodes = max(info.mip_node_count, 0)
    # The root LP was bounded, so "unbounded or infeasible" can only be the second.
    if status in (HighsModelStatus.kInfeasible, HighsModelStatus.kUnboundedOrInfeasible):
        return MipResult("infeasible", nodes=nodes)
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    values = np.array(highs.getSolution().col_value) if found else None
    if status == HighsModelStatus.kOptimal:
        return MipResult("optimal", values, nodes=nodes)
    if status in _LIMITS:
        known = has_integers and info.valid and math.isfinite(info.mip_dual_bound)
        return MipResult("stopped", values, bound=info.mip_dual_bound if known else -math.inf, nodes=nodes)
    if status == HighsModelStatus.kMemoryLimit:
        raise MemoryError("HiGHS ran out of memory")
    raise BackendError(f"HiGHS could not solve the model: {highs.modelStatusToString(status).lower()}")

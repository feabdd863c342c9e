"""Running a method, and explaining why it found no plan."""

import dataclasses
import math
import threading
from collections.abc import Callable

from stackroute import heuristics
from stackroute.control import Outcome, Progress, Run, Settings, StopToken
from stackroute.errors import BackendError, UnsupportedError
from stackroute.problem import Problem
from stackroute.problem.features import Component, supports
from stackroute.solving.reasons.conflict import (
    LARGEST_CONFLICT,
    conflict_text,
    fleet_may_run_short,
    small_conflict,
)

Solver = Callable[[Problem, Run], tuple[str, Outcome]]
"""A function that runs the method that the settings ask for, and returns its name and its outcome."""

# A search that has no plan after this share of its time gives the rest to the search for a conflict.
_SHARE_WITHOUT_PLAN = 0.85
# The search for a conflict may take as long as the solve has so far, and at least this many seconds.
_LEAST_EXPLAINING = 5.0


def solve_or_explain(problem: Problem, run: Run, solver: Solver) -> tuple[str, Outcome, list[str]]:
    """Run a method and, if it ends without a plan, look for a small set of requests that is to blame.

    Args:
        problem: The problem.
        run: The settings and limits, which hold for both steps together.
        solver: Runs the method on a problem, and returns its name and its outcome.

    Returns:
        The method's name, its outcome, and the reasons if the problem is infeasible.
    """
    may_stop_early = run.settings.method == "auto" and run.start is None and fleet_may_run_short(problem)
    name, outcome = _run_with_early_stop(problem, run, solver) if may_stop_early else solver(problem, run)
    if outcome.plan is not None or run.start is not None or not (outcome.proved or may_stop_early):
        return name, outcome, []
    stop = StopToken(max(_LEAST_EXPLAINING, run.stop.elapsed()), parent=run.stop)
    reasons = _conflict(problem, run.settings, solver, stop)
    if reasons:
        outcome = dataclasses.replace(outcome, proved=True, bound=None, vehicles_bound=None, stopped_by=None)
    elif outcome.proved and 0 < len(problem.required_requests) <= LARGEST_CONFLICT:
        reasons = [conflict_text(problem.required_requests)]
    return name, outcome, reasons


def _run_with_early_stop(problem: Problem, run: Run, solver: Solver) -> tuple[str, Outcome]:
    """Run the method, but stop it early if it has no plan after most of its time."""
    if math.isinf(run.stop.remaining()):
        return solver(problem, run)
    stop = StopToken(parent=run.stop)
    timer = threading.Timer(
        min(_SHARE_WITHOUT_PLAN * run.stop.remaining(), threading.TIMEOUT_MAX), stop.interrupt
    )

    def report(progress: Progress) -> None:
        if progress.cost is not None:
            timer.cancel()
        run.report(progress)

    timer.start()
    try:
        name, outcome = solver(problem, dataclasses.replace(run, stop=stop, report=report))
    finally:
        timer.cancel()
    if outcome.stopped_by == "interrupt":
        outcome = dataclasses.replace(outcome, stopped_by=run.stop.reason() or "time_limit")
    return name, outcome


def _conflict(problem: Problem, settings: Settings, solver: Solver, stop: StopToken) -> list[str]:
    if not supports(Component.HEURISTIC, problem):
        return []
    plain = Settings(backend=settings.backend, seed=settings.seed, memory_limit=settings.memory_limit)

    def until_a_plan(iterations: int | None) -> Run:
        token = StopToken(parent=stop)
        return Run(
            plain.replace(iterations=iterations),
            token,
            report=lambda progress: None if progress.cost is None else token.interrupt(),
        )

    def finds_plan(part: Problem, iterations: int) -> bool:
        return heuristics.ruin_and_recreate(part, until_a_plan(iterations)).plan is not None

    def is_infeasible(part: Problem) -> bool:
        try:
            outcome = solver(part, until_a_plan(None))[1]
        except (BackendError, UnsupportedError):
            return False
        return outcome.proved and outcome.plan is None

    return small_conflict(problem, finds_plan, is_infeasible, stop)

"""Picks and chains the methods."""

import dataclasses
import time
from collections.abc import Callable

from stackroute import heuristics, models
from stackroute.conclusion import require_legal
from stackroute.control import Outcome, Run, Settings, StopToken
from stackroute.problem import Problem

Method = Callable[[Problem, Run], Outcome]

# The part of the time limit that the starting plan of an exact method may take.
_HEURISTIC_SHARE = 0.4


def choose_method(problem: Problem, settings: Settings) -> tuple[str, str | None]:
    """The method's name and, for `auto`, why."""
    if settings.method == "branch-and-cut":
        models.require_supported(problem)
    if settings.method != "auto":
        return settings.method, None
    if feature := models.unsupported_feature(problem):
        return "heuristic", f"no exact method handles {feature}"
    return "branch-and-cut", "one vehicle and no time windows"


def method_named(name: str) -> Method:
    if name == "genetic":
        return heuristics.genetic_search
    return heuristics.ruin_and_recreate if name == "heuristic" else _heuristic_then_branch_and_cut


def _heuristic_then_branch_and_cut(problem: Problem, run: Run) -> Outcome:
    started, settings = time.perf_counter(), run.settings
    iterations = (
        _starting_iterations(len(problem.requests)) if settings.iterations is None else settings.iterations
    )
    brief = dataclasses.replace(
        run,
        settings=settings.replace(iterations=iterations, backend=None),
        stop=StopToken(_HEURISTIC_SHARE * run.stop.remaining(), parent=run.stop),
    )
    found = heuristics.ruin_and_recreate(problem, brief).plan
    start = run.start if found is None else require_legal(problem, found).plan
    seconds = time.perf_counter() - started
    outcome = models.branch_and_cut(problem, dataclasses.replace(run, start=start))
    outcome.statistics["heuristic_seconds"] = seconds
    return outcome


def _starting_iterations(requests: int) -> int:
    """Grows as quickly as the proofs get longer, so that the start stays a small part of the time."""
    return int(100 * 1.3 ** min(requests, 45))

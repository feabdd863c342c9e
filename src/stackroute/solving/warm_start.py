"""The heuristic's plan as the start of an exact method."""

import dataclasses
import time

from stackroute import heuristics
from stackroute.control import Method, Outcome, Run
from stackroute.problem import Problem
from stackroute.problem.features import Component, supports
from stackroute.solving.results import require_legal

# The part of the time limit that the starting plan of an exact method may take.
_HEURISTIC_SHARE = 0.4


def with_heuristic_start(method: Method, iterations: int | None = None) -> Method:
    """Return a method that runs the heuristic briefly, and then `method` from the heuristic's plan.

    Args:
        method: An exact method.
        iterations: The heuristic's iterations, unless the settings give some. By default they grow with the
            problem.
    """

    def chained(problem: Problem, run: Run) -> Outcome:
        if not supports(Component.HEURISTIC, problem):
            return method(problem, run)
        started, settings = time.perf_counter(), run.settings
        choices = (settings.iterations, iterations, _starting_iterations(len(problem.requests)))
        count = next(n for n in choices if n is not None)
        brief = run.briefly(_HEURISTIC_SHARE * run.stop.remaining(), iterations=count, backend=None)
        found = heuristics.ruin_and_recreate(problem, brief).plan
        start = run.start if found is None else require_legal(problem, found).plan
        seconds = time.perf_counter() - started
        try:
            outcome = method(problem, dataclasses.replace(run, start=start))
        except MemoryError:
            outcome = Outcome(stopped_by="memory_limit")
        outcome.statistics["heuristic_seconds"] = seconds + outcome.statistics.get("heuristic_seconds", 0.0)
        return dataclasses.replace(outcome, plan=start) if _lost_start(outcome) else outcome

    return chained


def _lost_start(outcome: Outcome) -> bool:
    return outcome.plan is None and not outcome.proved


def _starting_iterations(requests: int) -> int:
    """Return a number that grows as the proofs do, so that the start stays a small part of the time."""
    return int(100 * 1.3 ** min(requests, 45))

"""Running the heuristic before an exact method, and after one that has not finished."""

import dataclasses
import math
import time

from stackroute import heuristics
from stackroute.control import Method, Outcome, Run
from stackroute.problem import Problem
from stackroute.problem.features import Component, supports
from stackroute.solving.results import require_legal

# The part of the time limit that the starting plan of an exact method may take.
_HEURISTIC_SHARE = 0.4
# What an unfinished proof leaves to the heuristic: these seconds, but between these shares of the time limit.
_FINISH_SECONDS, _LEAST_FINISH_SHARE, _MOST_FINISH_SHARE = 2.0, 0.2, 0.65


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


def with_heuristic_finish(method: Method) -> Method:
    """Return a method that stops `method` before the time limit, and lets the heuristic improve its plan.

    This suits problems whose bound is often too weak for the proof to lead to good plans.
    """

    def chained(problem: Problem, run: Run) -> Outcome:
        left = run.stop.remaining()
        if math.isinf(left):
            return method(problem, run)
        reserve = min(max(_FINISH_SECONDS, _LEAST_FINISH_SHARE * left), _MOST_FINISH_SHARE * left)
        first = method(problem, run.briefly(left - reserve))
        if first.proved or run.stop.stopped():
            return first
        start = require_legal(problem, first.plan).plan if first.plan else run.start
        # Another seed keeps the search from repeating the one that gave the start.
        rest = run.briefly(math.inf, backend=None, seed=(run.settings.seed + 1) % 2**31)
        last = heuristics.ruin_and_recreate(problem, dataclasses.replace(rest, start=start))
        plan = last.plan or first.plan
        # With vehicles first, the bound holds only for the number of vehicles of the first plan.
        same_fleet = plan and first.plan and len(plan.routes) == len(first.plan.routes)
        bound = first.bound if problem.objective == "cost" or same_fleet else None
        stopped_by = run.stop.reason() or first.stopped_by
        return dataclasses.replace(first, plan=plan, bound=bound, stopped_by=stopped_by)

    return chained


def _lost_start(outcome: Outcome) -> bool:
    return outcome.plan is None and not outcome.proved


def _starting_iterations(requests: int) -> int:
    """Return a number that grows as the proofs do, so that the start stays a small part of the time."""
    return int(100 * 1.3 ** min(requests, 45))

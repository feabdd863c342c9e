"""What `auto` does for one vehicle without deadlines."""

import dataclasses

from stackroute import enumeration, models
from stackroute.control import Method, Outcome, Progress, Run, Settings
from stackroute.problem import Problem
from stackroute.solving.results import require_legal
from stackroute.solving.warm_start import with_heuristic_start

_BRANCH_AND_CUT_SETTINGS = ("formulation", "cuts", "separators", "maxflow", "backend", "write_model")
# With one stack and more requests than this, enumeration seldom ends in a proof. It then gets only this share
# of the time, and branch-and-cut the rest, since the LIFO cuts may give a better bound.
_ONE_STACK_REQUESTS, _ONE_STACK_SHARE = 20, 0.85


def choose(problem: Problem, settings: Settings) -> tuple[str, str, Method]:
    """Return the method's name, why it was chosen, and the method, for a problem that M1 to M3 support."""
    if settings.formulation == "three-index":
        models.require_three_index(problem)  # `auto` comes here only if that model has refused the problem
    if why := _need_for_branch_and_cut(problem, settings):
        return "branch-and-cut", why, with_heuristic_start(models.branch_and_cut)
    if problem.pickups_first:
        return "enumeration", "one vehicle, no time windows, and pickups first", enumeration_method(problem)
    why, share = "one vehicle and no time windows", 1.0
    stacks = [part.is_stack for part in problem.available_vehicles[0].hold]
    if stacks == [True] and len(problem.requests) > _ONE_STACK_REQUESTS:
        why, share = f"{why}; with one stack, branch-and-cut gets the last of the time", _ONE_STACK_SHARE
    return "enumeration", why, with_heuristic_start(_enumeration_then_branch_and_cut(share))


def enumeration_method(problem: Problem) -> Method:
    """Return enumeration, with a heuristic start where that pays."""
    if problem.pickups_first:
        return enumeration.enumerate_tours  # it calls the heuristic itself, once that is worth while
    return with_heuristic_start(enumeration.enumerate_tours)


def _need_for_branch_and_cut(problem: Problem, settings: Settings) -> str | None:
    defaults = Settings()
    for name in _BRANCH_AND_CUT_SETTINGS:
        if getattr(settings, name) != getattr(defaults, name):
            return f"one vehicle, no time windows, and its option {name} was given"
    if feature := enumeration.unsupported_feature(problem):
        return f"one vehicle and no time windows, but enumeration cannot handle {feature}"
    return None


def _enumeration_then_branch_and_cut(share: float) -> Method:
    """Return a method in which branch-and-cut takes over once enumeration has used its `share` of the time.

    It also takes over when enumeration runs out of memory.
    """

    def chained(problem: Problem, run: Run) -> Outcome:
        first = enumeration.enumerate_tours(problem, run.briefly(share * run.stop.remaining()))
        if first.proved or first.plan is None or run.stop.stopped():
            return first

        def best_bound(bound: float | None) -> float:
            return max(first.bound or 0.0, bound or 0.0)

        def report(progress: Progress) -> None:
            run.report(dataclasses.replace(progress, bound=best_bound(progress.bound)))

        start = require_legal(problem, first.plan).plan
        second = models.branch_and_cut(problem, dataclasses.replace(run, start=start, report=report))
        statistics = {**first.statistics, "branch_and_cut": {**second.statistics, "bound": second.bound}}
        return dataclasses.replace(second, bound=best_bound(second.bound), statistics=statistics)

    return chained

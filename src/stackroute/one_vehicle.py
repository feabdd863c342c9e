"""What `auto` does for one vehicle without deadlines."""

from stackroute import enumeration, models
from stackroute.control import Method, Settings
from stackroute.problem import Problem
from stackroute.warm_start import with_heuristic_start

_BRANCH_AND_CUT_SETTINGS = ("formulation", "cuts", "separators", "maxflow", "backend", "write_model")


def choose(problem: Problem, settings: Settings) -> tuple[str, str, Method]:
    """The method's name, why it was chosen, and the method with its starting heuristic.

    The problem is one that branch-and-cut supports.
    """
    if why := _need_for_branch_and_cut(problem, settings):
        return "branch-and-cut", why, with_heuristic_start(models.branch_and_cut)
    return "enumeration", "one vehicle and no time windows", enumeration_method(problem)


def enumeration_method(problem: Problem) -> Method:
    """Enumeration, after as much of the heuristic as pays."""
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

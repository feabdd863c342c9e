"""Picks and chains the methods."""

from stackroute import heuristics, models
from stackroute.control import Method as Method
from stackroute.control import Settings
from stackroute.problem import Problem
from stackroute.warm_start import with_heuristic_start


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
    return (
        heuristics.ruin_and_recreate if name == "heuristic" else with_heuristic_start(models.branch_and_cut)
    )

"""Choosing the method for a problem, by the table of features."""

from typing import NamedTuple, assert_never

from stackroute import colgen, enumeration, heuristics, models
from stackroute.control import Method, Settings
from stackroute.heuristics.annealing import round_length
from stackroute.problem import Problem
from stackroute.problem.features import (
    Component,
    is_working_day,
    refusal,
    require_support,
    unsupported_feature,
)
from stackroute.solving import one_vehicle
from stackroute.solving.warm_start import with_heuristic_finish, with_heuristic_start

# Past this size a proof is too unlikely for `auto` to take time from the heuristic.
_MOST_REQUESTS_TO_PROVE = 200


class Choice(NamedTuple):
    """A method for a problem.

    Attributes:
        name: Its name in the result.
        reason: Why `auto` chose it, or `None` if the settings named it.
        method: The method, with the heuristic that gives it a starting plan.
    """

    name: str
    reason: str | None
    method: Method


def choose_method(problem: Problem, settings: Settings) -> Choice:
    """Return the method that the settings name or, for `auto`, the best one that supports the problem.

    Raises:
        UnsupportedError: If that method, or for `auto` every method, is not right for some feature.
    """
    match settings.method:
        case "auto":
            return _automatic_choice(problem, settings)
        case "heuristic":
            require_support(Component.HEURISTIC, problem)
            method: Method = heuristics.ruin_and_recreate
        case "genetic":
            require_support(Component.GENETIC, problem)
            method = heuristics.genetic_search
        case "branch-and-price":
            require_support(Component.BRANCH_AND_PRICE, problem)
            method = colgen.branch_and_price
        case "enumeration":
            if feature := enumeration.unsupported_feature(problem):
                raise refusal("enumeration", feature, problem)
            method = one_vehicle.enumeration_method(problem)
        case "branch-and-cut" if settings.formulation == "three-index":
            models.require_three_index(problem)
            method = with_heuristic_start(models.three_index)
        case "branch-and-cut":
            models.require_supported(problem)
            method = with_heuristic_start(models.branch_and_cut)
        case _:
            assert_never(settings.method)
    return Choice(settings.method, None, method)


def _automatic_choice(problem: Problem, settings: Settings) -> Choice:
    if settings.formulation == "three-index" and not models.three_index_unsupported(problem):
        method = with_heuristic_start(models.three_index)
        return Choice("branch-and-cut", "the three-index formulation was named", method)
    feature = models.unsupported_feature(problem)
    if feature is None:
        return Choice(*one_vehicle.choose(problem, settings))
    requests = len(problem.requests)
    obstacle = unsupported_feature(Component.BRANCH_AND_PRICE, problem)
    if not obstacle and requests <= _MOST_REQUESTS_TO_PROVE:
        method = with_heuristic_start(colgen.branch_and_price, int(round_length(requests)))
        if is_working_day(problem) and settings.iterations is None:
            method = with_heuristic_finish(method)
        return Choice("branch-and-price", feature.partition(" (")[0], method)
    require_support(Component.HEURISTIC, problem)
    reason = obstacle or f"more than {_MOST_REQUESTS_TO_PROVE} requests"
    return Choice("heuristic", reason, heuristics.ruin_and_recreate)

"""Hands a problem to the enumeration that suits it."""

from stackroute.control import Outcome, Run
from stackroute.enumeration import double_tour, dynamic_programming
from stackroute.problem import Problem
from stackroute.problem.features import refusal


def unsupported_feature(problem: Problem) -> str | None:
    """Return the name of a feature or size that enumeration cannot handle, or `None` if there is none."""
    if problem.pickups_first:
        return double_tour.unsupported_feature(problem)
    return dynamic_programming.unsupported_feature(problem)


def enumerate_tours(problem: Problem, run: Run) -> Outcome:
    """Solve a problem for one vehicle without deadlines, by pairs of tours or by dynamic programming.

    Args:
        problem: The problem, with at least one request.
        run: The settings and limits, and the starting plan if there is one.

    Returns:
        The best plan and a lower bound.

    Raises:
        UnsupportedError: The problem has a feature or a size that enumeration cannot handle.
    """
    if feature := unsupported_feature(problem):
        raise refusal("enumeration", feature, problem)
    if problem.pickups_first:
        return double_tour.solve_double_tour(problem, run)
    return dynamic_programming.solve_by_dynamic_programming(problem, run)

"""Hands a problem to the search that suits it."""

from stackroute.control import Outcome, Run
from stackroute.enumeration import double_tour, hold_search
from stackroute.errors import UnsupportedError
from stackroute.problem import Problem


def unsupported_feature(problem: Problem) -> str | None:
    """Words for a feature that enumeration cannot honour, or `None` if it can solve the problem."""
    if problem.pickups_first:
        return double_tour.unsupported_feature(problem)
    return hold_search.unsupported_feature(problem)


def enumerate_tours(problem: Problem, run: Run) -> Outcome:
    """Solve a one-vehicle problem with at least one request, starting from `run.start` if there is one."""
    if feature := unsupported_feature(problem):
        raise UnsupportedError(f"enumeration cannot handle {feature}; --method auto picks a method that can")
    if problem.pickups_first:
        return double_tour.solve_double_tour(problem, run)
    return hold_search.search_holds(problem, run)

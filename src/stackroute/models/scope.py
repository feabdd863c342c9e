"""Which problems the formulations can state."""

from stackroute._core import MAX_NODES
from stackroute.problem import Problem, features
from stackroute.problem.features import Component

MAX_REQUESTS = (MAX_NODES - 3) // 2
# The three-index model grows with the cube of the requests, and has half a million variables here.
_THREE_INDEX_REQUESTS = 75


def unsupported_feature(problem: Problem) -> str | None:
    """Return the name of a feature or size that M1 to M3 cannot handle, or `None` if there is none."""
    return features.unsupported_feature(Component.BRANCH_AND_CUT, problem) or too_many(problem, MAX_REQUESTS)


def require_supported(problem: Problem) -> None:
    """Raise an `UnsupportedError` that names the cause, if M1 to M3 cannot handle the problem."""
    if feature := unsupported_feature(problem):
        raise features.refusal("branch-and-cut", feature, problem)


def three_index_unsupported(problem: Problem) -> str | None:
    """Return the name of a feature or size that the three-index model cannot handle, or `None`."""
    feature = features.unsupported_feature(Component.THREE_INDEX, problem)
    return feature or too_many(problem, _THREE_INDEX_REQUESTS)


def require_three_index(problem: Problem) -> None:
    """Raise an `UnsupportedError` that names the cause, if the three-index model cannot state it."""
    if feature := three_index_unsupported(problem):
        raise features.refusal("the three-index model", feature, problem)


def too_many(problem: Problem, most: int) -> str | None:
    """Return the words for a problem with more than `most` requests, or `None` for a smaller one."""
    return f"more than {most} requests" if len(problem.requests) > most else None

"""Which problems are a pair of tours."""

from stackroute._core.double_tsp import MAX_ITEMS
from stackroute.models.scope import MAX_REQUESTS, too_many
from stackroute.problem import Problem, features
from stackroute.problem.features import Component


def unsupported_feature(problem: Problem) -> str | None:
    """Return the name of a feature or size that the enumeration of double tours cannot handle, or `None`."""
    feature = features.unsupported_feature(Component.DOUBLE_TOUR, problem)
    return feature or too_many(problem, min(MAX_ITEMS, MAX_REQUESTS))

"""Which problems are a pair of tours."""

from stackroute._core.double_tour import MAX_ITEMS
from stackroute.models import scope
from stackroute.problem import Problem

_MAX_REQUESTS = min(MAX_ITEMS, scope.MAX_REQUESTS)


def unsupported_feature(problem: Problem) -> str | None:
    """Words for a feature that the enumeration of tour pairs cannot honour, or `None`."""
    if not problem.pickups_first:
        return "deliveries between the pickups"
    if len(problem.requests) > _MAX_REQUESTS:
        return f"more than {_MAX_REQUESTS} requests"
    return scope.unsupported_feature(problem)

"""Which problems the dynamic program can state."""

from stackroute._core.dp import MAX_REQUESTS
from stackroute.models.scope import too_many
from stackroute.problem import Problem, features
from stackroute.problem.features import Component

_MAX_COMPARTMENTS = 200


def unsupported_feature(problem: Problem) -> str | None:
    """Return the name of a feature or size that the dynamic program cannot handle, or `None`."""
    if feature := features.unsupported_feature(Component.DYNAMIC_PROGRAMMING, problem):
        return feature
    if len(problem.available_vehicles[0].hold) > _MAX_COMPARTMENTS:
        return f"more than {_MAX_COMPARTMENTS} compartments"
    return too_many(problem, MAX_REQUESTS)

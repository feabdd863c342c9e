"""Which problems the search can state."""

from stackroute import models
from stackroute._core.hold_search import MAX_REQUESTS
from stackroute.models.scope import available_vehicles
from stackroute.problem import Problem
from stackroute.separation.hold import Hold

_MAX_COMPARTMENTS = 200


def unsupported_feature(problem: Problem) -> str | None:
    """Words for a feature that the search cannot honour, or `None` if it can solve the problem."""
    if problem.pickups_first:
        return "pickups_first"
    feature = models.unsupported_feature(problem)
    if len(problem.requests) > MAX_REQUESTS and (feature is None or feature.endswith("requests")):
        return f"more than {MAX_REQUESTS} requests"
    if feature or not problem.requests:
        return feature
    (vehicle,) = available_vehicles(problem)
    if len(vehicle.hold) > _MAX_COMPARTMENTS:
        return f"more than {_MAX_COMPARTMENTS} compartments"
    if len(vehicle.hold) > 1 and Hold(problem, vehicle).movable_walls:
        return "movable walls"
    return None

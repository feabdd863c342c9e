"""A vehicle's limits in two general forms, so that no method has to know fields such as `max_weight`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stackroute.problem.request import Request
from stackroute.problem.tolerance import with_tolerance
from stackroute.problem.travel import Floats
from stackroute.problem.vehicle import Vehicle


class LoadLimit(NamedTuple):
    """A limit on the sum of a measure over the items on board, at every moment.

    Attributes:
        measure: The word for what is summed, such as "weight".
        amounts: The measure of each request.
        stated: The limit as it was given.
        limit: The limit with its tolerance.
    """

    measure: str
    amounts: Floats
    stated: float
    limit: float


class RouteLimit(NamedTuple):
    """A limit on an amount that accumulates along a route.

    Attributes:
        measure: The word for what accumulates, such as "distance".
        stated: The limit as it was given.
        limit: The limit with its tolerance.
        per_distance: What each unit of distance adds.
        per_stop: What each pickup or delivery adds.
    """

    measure: str
    stated: float
    limit: float
    per_distance: float = 0.0
    per_stop: float = 0.0


def load_limits(vehicle: Vehicle, requests: Sequence[Request]) -> tuple[LoadLimit, ...]:
    """Return the vehicle's limits on its load, other than those on size, which the compartments hold."""
    if vehicle.max_weight is None:
        return ()
    weights = np.array([request.weight for request in requests], dtype=float)
    return (LoadLimit("weight", weights, vehicle.max_weight, with_tolerance(vehicle.max_weight)),)


def route_limits(vehicle: Vehicle) -> tuple[RouteLimit, ...]:
    """Return the vehicle's limits over a whole route."""
    rates = (
        ("distance", vehicle.max_distance, {"per_distance": 1.0}),
        ("number of stops", vehicle.max_stops, {"per_stop": 1.0}),
    )
    return tuple(
        RouteLimit(measure, float(stated), with_tolerance(stated), **rate)
        for measure, stated, rate in rates
        if stated is not None
    )

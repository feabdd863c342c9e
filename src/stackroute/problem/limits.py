"""A vehicle's limits in two general forms, so that no method has to know fields such as `max_weight`."""

import math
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
        returns: What comes on board at each request's delivery. Leaving it out relaxes the limit.
    """

    measure: str
    amounts: Floats
    stated: float
    limit: float
    returns: Floats


class RouteLimit(NamedTuple):
    """A limit on an amount that accumulates along a route.

    Attributes:
        measure: The word for what accumulates, such as "distance".
        stated: The limit as it was given.
        limit: The limit with its tolerance.
        per_distance: What each unit of distance adds.
        per_stop: What each pickup or delivery adds, if the problem states it.
        per_driving: What each unit of travel time adds.
    """

    measure: str
    stated: float
    limit: float
    per_distance: float = 0.0
    per_stop: float = 0.0
    per_driving: float = 0.0


def load_limits(vehicle: Vehicle, requests: Sequence[Request]) -> tuple[LoadLimit, ...]:
    """Return the vehicle's limits on its load, other than those on size, which the compartments hold."""
    limits = [amount_limit(vehicle, measure, requests) for measure in vehicle.limits or ()]
    if (most := vehicle.max_weight) is not None:
        weights = np.array([request.weight for request in requests], dtype=float)
        limits.insert(0, LoadLimit("weight", weights, most, with_tolerance(most), np.zeros_like(weights)))
    return tuple(limits)


def amount_limit(vehicle: Vehicle, measure: str, requests: Sequence[Request]) -> LoadLimit:
    """Return the vehicle's limit on one of the requests' amounts, which is infinite if it has none."""
    amounts = np.array([(request.amounts or {}).get(measure, 0.0) for request in requests])
    returns = np.array([(request.returns or {}).get(measure, 0.0) for request in requests])
    most = (vehicle.limits or {}).get(measure, math.inf)
    return LoadLimit(measure, amounts, most, with_tolerance(most), returns)


def route_limits(vehicle: Vehicle) -> tuple[RouteLimit, ...]:
    """Return the vehicle's limits over a whole route."""
    rates = (
        ("distance", vehicle.max_distance, {"per_distance": 1.0}),
        ("driving time", vehicle.max_driving, {"per_driving": 1.0}),
        ("number of stops", vehicle.max_stops, {"per_stop": 1.0}),
    )
    return tuple(
        RouteLimit(measure, float(stated), with_tolerance(stated), **rate)
        for measure, stated, rate in rates
        if stated is not None
    )

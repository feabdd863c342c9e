"""The windows and limits of routes with a few stops, judged for thousands of such routes at once.

Each function takes `stops`, the nodes of a route in order. They are arrays that broadcast.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from stackroute.problem.indexed import IndexedProblem, VehicleType
from stackroute.problem.limits import RouteLimit
from stackroute.problem.travel import Flags, Floats
from stackroute.solving.reasons.shortest_paths import Travel, direct_travel, saturating_sum


def earliest_starts(
    indexed: IndexedProblem, vehicle: VehicleType, stops: Sequence[ArrayLike], travel: Travel
) -> Iterator[tuple[Floats, Flags]]:
    """Yield the earliest start of each stop and then of the route's end, and whether that is on time."""
    time = indexed.early[vehicle.start]
    for tail, head in pairwise(map(np.asarray, (vehicle.start, *stops, vehicle.end))):
        start = np.maximum(
            saturating_sum(time, indexed.between(travel.duration, tail, head)), indexed.early[head]
        )
        yield start, start <= indexed.late[head]
        time = saturating_sum(start, indexed.service[head])


def consumption(
    indexed: IndexedProblem,
    vehicle: VehicleType,
    stops: Sequence[ArrayLike],
    travel: Travel,
    limit: RouteLimit,
) -> Floats:
    """Return how much of what `limit` measures the route uses."""
    total = np.array(limit.per_stop * len(stops))
    for tail, head in pairwise((vehicle.start, *stops, vehicle.end)) if limit.per_distance else ():
        total = saturating_sum(total, limit.per_distance * indexed.between(travel.distance, tail, head))
    return total


def can_drive(
    indexed: IndexedProblem, vehicle: VehicleType, stops: Sequence[ArrayLike], travel: Travel
) -> Flags:
    """Return whether the route meets its windows and the vehicle's route limits. Loading is not judged."""
    feasible = np.array(True)
    for _, on_time in earliest_starts(indexed, vehicle, stops, travel):
        feasible = feasible & on_time
    for limit in vehicle.route_limits:
        feasible = feasible & (consumption(indexed, vehicle, stops, travel, limit) <= limit.limit)
    return feasible


def serves_alone(indexed: IndexedProblem, vehicle: VehicleType) -> Flags:
    """Return, for each request, whether the vehicle can serve it on a direct route with no other."""
    pickups = np.arange(indexed.requests)
    stops = (pickups, pickups + indexed.requests)
    return indexed.carried_by(vehicle) & can_drive(indexed, vehicle, stops, direct_travel(indexed.problem))

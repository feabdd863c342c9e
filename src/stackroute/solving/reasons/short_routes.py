"""The windows and limits of routes with a few stops, judged for thousands of such routes at once.

Each function takes `stops`, the nodes of a route in order. They are arrays that broadcast.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from stackroute.control import StopToken
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.limits import RouteLimit
from stackroute.problem.path_evaluation import EXACT_BEAM
from stackroute.problem.travel import Flags, Floats, Indices, Travel
from stackroute.problem.vehicle_types import VehicleType
from stackroute.solving.reasons.shortest_paths import saturating_sum


def earliest_starts(
    indexed: IndexedProblem, vehicle: VehicleType, stops: Sequence[ArrayLike], travel: Travel
) -> Iterator[tuple[Floats, Flags]]:
    """Yield the earliest start of each stop and then of the route's end, and whether that is on time."""
    time = indexed.early[vehicle.start]
    for tail, head in pairwise(map(np.asarray, (vehicle.start, *stops, vehicle.end))):
        start = np.maximum(
            saturating_sum(time, indexed.between(travel.duration, tail, head, vehicle)), indexed.early[head]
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
    total = np.array(0.0)
    for tail, head in pairwise(map(np.asarray, (vehicle.start, *stops, vehicle.end))):
        total = total + limit.per_stop * indexed.is_stop[head]
        for rate, lookup in ((limit.per_distance, travel.distance), (limit.per_driving, travel.duration)):
            if rate:
                total = saturating_sum(total, rate * indexed.between(lookup, tail, head, vehicle))
    return total


def can_drive(
    indexed: IndexedProblem, vehicle: VehicleType, stops: Sequence[ArrayLike], travel: Travel
) -> Flags:
    """Return whether the route keeps its stages, windows and route limits. Loading is not judged."""
    feasible = np.array(True)
    for tail, head in pairwise(map(np.asarray, stops)):
        feasible = feasible & (indexed.stage[tail] <= indexed.stage[head])
    for _, on_time in earliest_starts(indexed, vehicle, stops, travel):
        feasible = feasible & on_time
    for limit in vehicle.route_limits:
        feasible = feasible & (consumption(indexed, vehicle, stops, travel, limit) <= limit.limit)
    return feasible


def serves_alone(indexed: IndexedProblem, vehicle: VehicleType, among: Flags) -> Flags:
    """Return, for each request, whether it is one of `among` and the vehicle can serve it on a direct route.

    Goods that are on board are ignored.
    """
    pickups = np.arange(indexed.requests)
    stops = (pickups, pickups + indexed.requests)
    able = among & indexed.carried_by(vehicle) & can_drive(indexed, vehicle, stops, vehicle.travel)
    if vehicle.schedule is not None and (requests := np.flatnonzero(able)).size:
        paths = single_request_paths(indexed, vehicle, requests)
        tails, heads = paths[:, :-1], paths[:, 1:]
        durations, moves = indexed.duration(tails, heads, vehicle), indexed.moves(tails, heads, vehicle)
        able[requests] = list(
            map(partial(has_schedule, indexed), paths.tolist(), durations.tolist(), moves.tolist())
        )
    return able


def single_request_paths(indexed: IndexedProblem, vehicle: VehicleType, requests: Indices) -> Indices:
    """Return, in a row for each request, the path that serves nothing else."""
    return np.stack(
        np.broadcast_arrays(vehicle.start, requests, requests + indexed.requests, vehicle.end), axis=1
    )


def has_schedule(
    indexed: IndexedProblem, path: list[int], durations: list[float], moves: Sequence[bool]
) -> bool:
    """Return whether a short path has a schedule, given each leg's time and whether it changes location."""
    return indexed.evaluator.evaluate(path, durations, moves, EXACT_BEAM, StopToken()).feasible

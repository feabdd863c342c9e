"""Causes of infeasibility that need no search."""

import math
from collections import defaultdict

import numpy as np

from stackroute.control import StopToken
from stackroute.problem import Problem, with_tolerance
from stackroute.problem.features import Component, supports
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.limits import LoadLimit
from stackroute.solving.reasons.clique import clique_reasons
from stackroute.solving.reasons.unservable import unservable_requests


def evident_infeasibility(problem: Problem, stop: StopToken | None = None) -> list[str]:
    """Return sentences that each prove that the problem has no plan. An empty list proves nothing.

    Args:
        problem: The problem.
        stop: Ends the slower tests early.
    """
    stop = stop or StopToken()
    if not problem.required_requests or not supports(Component.FLEET_CAPACITY, problem):
        return []
    if not problem.available_vehicles:
        return ["there is no vehicle: every count is 0"]
    indexed = IndexedProblem(problem)
    if reasons := unservable_requests(indexed, stop):
        return list(reasons.values())
    return _too_much_load(indexed) or _too_many_stops(indexed) or clique_reasons(indexed, stop)


def _too_much_load(indexed: IndexedProblem) -> list[str]:
    """The requests that are loaded before any delivery are on board at once, and must fit into the fleet."""
    early = np.isinf(indexed.penalty) & (indexed.pickups_first | ~indexed.is_stop[: indexed.requests])
    if not early.any():
        return []
    cause = "with pickups first" if indexed.pickups_first else "of the requests without a pickup"
    # For each measure with its total, and each type of vehicle that limits it: the room, and that as stated.
    limits: defaultdict[tuple[str, float], dict[int, tuple[float, float]]] = defaultdict(dict)
    for vehicle in indexed.vehicle_types:
        record = vehicle.record
        parts = sum(math.inf if part.capacity is None else part.capacity for part in record.hold)
        stated = parts if record.capacity is None else min(parts, record.capacity)
        for load in (
            LoadLimit("size", indexed.size, stated, vehicle.capacity, indexed.size),
            *vehicle.load_limits,
        ):
            room = (vehicle.count * load.limit, vehicle.count * load.stated)
            limits[load.measure, sum(load.amounts[early].tolist())][vehicle.start] = room
    return [
        f"{cause}, a total {measure} of {total:.14g} "
        f"must fit in {sum(stated for _, stated in rooms.values()):.14g}"
        for (measure, total), rooms in limits.items()
        if len(rooms) == len(indexed.vehicle_types)
        and total > with_tolerance(sum(room for room, _ in rooms.values()))
    ]


def _too_many_stops(indexed: IndexedProblem) -> list[str]:
    most = sum(vehicle.count * vehicle.most_requests for vehicle in indexed.vehicle_types)
    required = len(indexed.problem.required_requests)
    if most >= required:
        return []
    return [f"within its limits on stops the fleet can serve {most} of the {required} requests"]

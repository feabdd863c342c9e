"""Causes of infeasibility that need no search."""

import math
from collections import defaultdict

from stackroute.control import StopToken
from stackroute.problem import Problem, with_tolerance
from stackroute.problem.features import Component, supports
from stackroute.problem.indexed import IndexedProblem
from stackroute.solving.reasons.clique import clique_reasons
from stackroute.solving.reasons.unservable import impossible_requests


def evident_infeasibility(problem: Problem, stop: StopToken | None = None) -> list[str]:
    """Return sentences that each prove that the problem has no plan. An empty list proves nothing.

    Args:
        problem: The problem.
        stop: Ends the slower tests early.
    """
    stop = stop or StopToken()
    if not problem.requests or not supports(Component.FLEET_CAPACITY, problem):
        return []
    if not problem.available_vehicles:
        return ["there is no vehicle: every count is 0"]
    if reasons := impossible_requests(problem, stop):
        return list(reasons.values())
    indexed = IndexedProblem(problem)
    return _too_much_load(indexed) or _too_many_stops(indexed) or clique_reasons(indexed, stop)


def _too_much_load(indexed: IndexedProblem) -> list[str]:
    """With pickups first, every request is on board at once, so the whole load must fit into the fleet."""
    if not indexed.pickups_first:
        return []
    totals = {"size": sum(indexed.size.tolist())}
    # For each measure and each type of vehicle that limits it: the count, the limit, and that as stated.
    limits = defaultdict(list)
    for vehicle in indexed.vehicle_types:
        record = vehicle.record
        parts = sum(math.inf if part.capacity is None else part.capacity for part in record.hold)
        stated = parts if record.capacity is None else min(parts, record.capacity)
        limits["size"].append((vehicle.count, vehicle.capacity, stated))
        for load in vehicle.load_limits:
            totals[load.measure] = sum(load.amounts.tolist())
            limits[load.measure].append((vehicle.count, load.limit, load.stated))
    return [
        f"with pickups first, a total {measure} of {totals[measure]:.14g} must fit in "
        f"{sum(count * stated for count, _, stated in rows):.14g}"
        for measure, rows in limits.items()
        if len(rows) == len(indexed.vehicle_types)
        and totals[measure] > with_tolerance(sum(count * limit for count, limit, _ in rows))
    ]


def _too_many_stops(indexed: IndexedProblem) -> list[str]:
    most = sum(vehicle.count * vehicle.most_requests for vehicle in indexed.vehicle_types)
    if most >= indexed.requests:
        return []
    return [f"within its limits on stops the fleet can serve {most} of the {indexed.requests} requests"]

"""Requests that no plan serves, whatever becomes of the others."""

from itertools import product

import numpy as np

from stackroute.checker import check
from stackroute.control import StopToken
from stackroute.problem import Plan, Problem
from stackroute.problem.features import Component, supports
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.subset import with_requests
from stackroute.problem.travel import Travel
from stackroute.problem.vehicle_types import VehicleType
from stackroute.solving.reasons.short_routes import (
    consumption,
    earliest_starts,
    has_schedule,
    serves_alone,
    single_request_paths,
)
from stackroute.solving.reasons.shortest_paths import ShortestTravel


def impossible_requests(problem: Problem, stop: StopToken) -> dict[str, str]:
    """Return the requests that must be served, and that provably no vehicle can serve.

    Args:
        problem: The problem.
        stop: Once it has fired, only sizes, weights and goods are judged.

    Returns:
        For each such request's id, a sentence that names the cause.
    """
    return unservable_requests(IndexedProblem(problem), stop)


def unservable_requests(indexed: IndexedProblem, stop: StopToken) -> dict[str, str]:
    """Return what `impossible_requests` does, for a problem that is indexed already."""
    problem = indexed.problem
    if not supports(Component.UNSERVABLE_REQUESTS, problem):
        return {}
    served = np.isfinite(indexed.penalty)
    for vehicle in indexed.vehicle_types:
        served |= serves_alone(indexed, vehicle, ~served)
    if served.all():
        return {}
    carried = [indexed.carried_by(vehicle) for vehicle in indexed.vehicle_types]
    travel, reasons = ShortestTravel(problem), {}
    for request in np.flatnonzero(~served).tolist():
        name = problem.requests[request].id
        able = [v for v, carries in zip(indexed.vehicle_types, carried, strict=True) if carries[request]]
        if not able:
            reasons[name] = f"request {name!r} {_why_not_loadable(indexed, request)}"
        elif not stop.stopped() and (cause := _why_not_drivable(indexed, request, able, travel)):
            reasons[name] = f"request {name!r} {cause}"
    return reasons


def _why_not_loadable(indexed: IndexedProblem, request: int) -> str:
    record, goods = indexed.problem.requests[request], indexed.goods[request]
    if not indexed.vehicle_types:
        return "has no vehicle: every count is 0"
    accepting = [(v, part) for v in indexed.vehicle_types for part in v.compartments if part.accepts[goods]]
    if record.vehicles is not None and not any(v.record.id in record.vehicles for v in indexed.vehicle_types):
        return "has no vehicle: none that it allows is available"
    if not accepting:
        return f"fits no compartment: none accepts {repr(record.goods) if record.goods else 'unnamed goods'}"
    for vehicle, part in accepting:
        for load in vehicle.load_limits if record.size <= part.capacity else ():
            if (amount := load.amounts[request]) > load.limit:
                verb = "weighs" if load.measure == "weight" else f"has {load.measure}"
                return f"{verb} {amount:.15g}, too much for any vehicle with room for it"
    remedy = "--split cuts it into parts"
    return f"has size {record.size:.15g}, too large for any compartment that takes it; {remedy}"


def _why_not_drivable(
    indexed: IndexedProblem, request: int, able: list[VehicleType], travel: ShortestTravel
) -> str | None:
    """Return the failure of the vehicle that gets furthest, or `None` if some vehicle may succeed."""
    failures = [_failure(indexed, request, vehicle, travel(vehicle.record)) for vehicle in able]
    return None if None in failures else min(filter(None, failures))[2]


def _failure(
    indexed: IndexedProblem, request: int, vehicle: VehicleType, travel: Travel
) -> tuple[int, float, str] | None:
    """Return the first rule that the vehicle breaks, as (minus the steps passed, the excess, the words)."""
    problem, stops, name = indexed.problem, (request, request + indexed.requests), vehicle.record.id
    record = problem.requests[request]
    windows = (
        record.pickup and record.pickup.span,
        record.delivery and record.delivery.span,
        vehicle.record.window,
    )
    for step, (time, on_time) in enumerate(earliest_starts(indexed, vehicle, stops, travel)):
        if on_time or not (window := windows[step]):
            continue
        due, earliest = problem.time_text(window[1]), problem.time_text(float(time))
        earliest = f"just after {due}" if earliest == due else earliest or "a time too late to add up"
        if step < 2:
            action = "delivery" if step else "pickup"
            words = f"cannot meet its {action} window: it is due by {due}, and the earliest is {earliest}"
        else:
            words = f"fits in no vehicle's window: after serving it, {name!r} finishes at {earliest} "
            words += f"at the earliest, but must by {due}"
        return -step, float(time), words
    for limit in vehicle.route_limits:
        if (least := float(consumption(indexed, vehicle, stops, travel, limit))) > limit.limit:
            words = f"is beyond every vehicle's limits: with {name!r} its route's {limit.measure} is "
            return (
                -3,
                least - limit.limit,
                f"{words}at least {least:.10g}, over the limit of {limit.stated:.14g}",
            )
    if vehicle.schedule is None:
        return None
    (path,) = single_request_paths(indexed, vehicle, np.array([request]))
    durations = indexed.between(travel.duration, path[:-1], path[1:], vehicle).tolist()
    # On a longer route either stop may or may not need its setup.
    if any(
        has_schedule(indexed, path.tolist(), durations, moves) for moves in product((True, False), repeat=3)
    ):
        return None
    alone = check(with_requests(problem, [record]), Plan((indexed.route(path.tolist()),)))
    details = next(
        (f", {found.message}" for found in alone if found.route is not None), " it has no schedule"
    )
    return -4, 0.0, f"has no legal schedule, even with nothing else to do: on {name!r}{details}"

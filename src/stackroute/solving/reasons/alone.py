"""Requests that no plan serves, whatever becomes of the others."""

import numpy as np

from stackroute.control import StopToken
from stackroute.problem import Problem, Request, Vehicle, with_tolerance
from stackroute.solving.reasons.demands import Demands
from stackroute.solving.reasons.least_times import LeastTimes


def impossible_requests(problem: Problem, stop: StopToken) -> dict[str, str]:
    """A sentence for each such request, by its id."""
    fleet, demands = problem.available_vehicles, Demands(problem, problem.requests)
    carried = [demands.carried_by(vehicle) for vehicle in fleet]
    is_easy = np.zeros(len(problem.requests), dtype=bool)
    for vehicle, carries in zip(fleet, carried, strict=True):
        is_easy |= carries & demands.in_time(vehicle, (demands.pickups, demands.deliveries), problem.duration)
    if is_easy.all():
        return {}
    least, reasons = LeastTimes(problem), {}
    for index in np.flatnonzero(~is_easy):
        request = problem.requests[index]
        able = [vehicle for vehicle, carries in zip(fleet, carried, strict=True) if carries[index]]
        if not able:
            reasons[request.id] = f"request {request.id!r} {_why_unfit(problem, request, fleet)}"
        elif not stop.stopped() and (cause := _why_late(problem, request, able, least)):
            reasons[request.id] = f"request {request.id!r} {cause}"
    return reasons


def _why_unfit(problem: Problem, request: Request, fleet: tuple[Vehicle, ...]) -> str:
    if not fleet:
        return "has no vehicle: every count is 0"
    if not any(part.accepts is None or request.goods in part.accepts for v in fleet for part in v.hold):
        return "fits no compartment: none accepts " + (
            repr(request.goods) if request.goods else "unnamed goods"
        )
    if any(request.weight > with_tolerance(vehicle.max_weight) for vehicle in fleet):
        weightless = Demands(problem, [request.replace(weight=0)])
        if any(weightless.carried_by(vehicle)[0] for vehicle in fleet):
            return f"weighs {request.weight:.15g}, too much for any vehicle with room for it"
    return f"has size {request.size:.15g}, too large for any compartment that takes it"


def _why_late(problem: Problem, request: Request, able: list[Vehicle], least: LeastTimes) -> str | None:
    """Told of the vehicle that gets furthest, and soonest."""
    demands, misses = Demands(problem, [request]), []
    for vehicle in able:
        steps = enumerate(demands.schedule(vehicle, (demands.pickups, demands.deliveries), least))
        miss = next(((step, float(time[0])) for step, (time, met) in steps if not met[0]), None)
        if miss is None:
            return None
        misses.append((*miss, vehicle))
    step, time, vehicle = min(misses, key=lambda miss: (-miss[0], miss[1]))
    window = (request.pickup.window, request.delivery.window, vehicle.window)[step]
    due, earliest = problem.time_text(window[1] if window else 0), problem.time_text(time)
    earliest = f"just after {due}" if earliest == due else earliest or "a time too late to add up"
    if step == 2:
        return (
            f"fits in no vehicle's window: after serving it, {vehicle.id!r} finishes at {earliest} "
            f"at the earliest, but must by {due}"
        )
    action = "delivery" if step else "pickup"
    return f"cannot meet its {action} window: it is due by {due}, and the earliest is {earliest}"

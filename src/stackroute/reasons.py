"""Causes of infeasibility that need no search."""

from stackroute.models.scope import available_vehicles
from stackroute.problem import Problem, Request, Vehicle, widened


def evident_infeasibility(problem: Problem) -> list[str]:
    """Sentences that each prove that there is no plan. An empty list proves nothing."""
    fleet = available_vehicles(problem)
    if problem.requests and not fleet:
        return ["there is no vehicle: every count is 0"]
    reasons = [
        f"request {request.id!r} {cause}"
        for request in problem.requests
        if (cause := _why_unfit(request, fleet))
    ]
    if problem.pickups_first and not reasons:
        sizes = sum(request.size for request in problem.requests)
        weights = sum(request.weight for request in problem.requests)
        for what, total, limit_of in (
            ("size", sizes, _room),
            ("weight", weights, lambda v: widened(v.max_weight)),
        ):
            most = sum(limit_of(vehicle) * (vehicle.count or len(problem.requests)) for vehicle in fleet)
            if total > most:
                reasons.append(f"with pickups first, a total {what} of {total:g} must fit in {most:g}")
    return reasons


def _room(vehicle: Vehicle) -> float:
    return min(widened(vehicle.capacity), sum(widened(part.capacity) for part in vehicle.hold))


def _why_unfit(request: Request, fleet: list[Vehicle]) -> str | None:
    places = [
        (vehicle, part)
        for vehicle in fleet
        for part in vehicle.hold
        if part.accepts is None or request.goods in part.accepts
    ]
    if not places:
        return "fits no compartment: none accepts " + (
            repr(request.goods) if request.goods else "unnamed goods"
        )
    places = [
        (vehicle, part)
        for vehicle, part in places
        if request.size <= widened(part.capacity)
        and request.size + sum(other.min_capacity for other in vehicle.hold if other is not part)
        <= widened(vehicle.capacity)
    ]
    if not places:
        return f"has size {request.size:g}, too large for any compartment that takes it"
    if all(request.weight > widened(vehicle.max_weight) for vehicle, _ in places):
        return f"weighs {request.weight:g}, too much for any vehicle with room for it"
    return None

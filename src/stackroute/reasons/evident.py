"""Causes of infeasibility that need no search."""

from stackroute.control import StopToken
from stackroute.models.scope import available_vehicles
from stackroute.problem import Problem, widened
from stackroute.reasons.alone import impossible_requests
from stackroute.reasons.demands import room
from stackroute.reasons.rivals import too_many_rivals


def evident_infeasibility(problem: Problem, stop: StopToken | None = None) -> list[str]:
    """Sentences that each prove that there is no plan. An empty list proves nothing."""
    stop = stop or StopToken()
    if not problem.requests:
        return []
    if not available_vehicles(problem):
        return ["there is no vehicle: every count is 0"]
    return (
        list(impossible_requests(problem, stop).values())
        or _overloads(problem)
        or too_many_rivals(problem, stop)
    )


def _overloads(problem: Problem) -> list[str]:
    if not problem.pickups_first:
        return []
    reasons = []
    for what, limit_of in (("size", room), ("weight", lambda vehicle: widened(vehicle.max_weight))):
        total = sum(getattr(request, what) for request in problem.requests)
        most = sum(limit_of(v) * (v.count or len(problem.requests)) for v in available_vehicles(problem))
        if total > most:
            reasons.append(f"with pickups first, a total {what} of {total:g} must fit in {most:g}")
    return reasons

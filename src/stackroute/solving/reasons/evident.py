"""Causes of infeasibility that need no search."""

import math
from collections.abc import Callable

from stackroute.control import StopToken
from stackroute.problem import Problem, Vehicle, with_tolerance
from stackroute.solving.reasons.alone import impossible_requests
from stackroute.solving.reasons.demands import room
from stackroute.solving.reasons.rivals import too_many_rivals


def evident_infeasibility(problem: Problem, stop: StopToken | None = None) -> list[str]:
    """Sentences that each prove that there is no plan. An empty list proves nothing."""
    stop = stop or StopToken()
    if not problem.requests:
        return []
    if not problem.available_vehicles:
        return ["there is no vehicle: every count is 0"]
    return (
        list(impossible_requests(problem, stop).values())
        or _overloads(problem)
        or too_many_rivals(problem, stop)
    )


def _overloads(problem: Problem) -> list[str]:
    if not problem.pickups_first:
        return []
    reasons, n = [], len(problem.requests)
    for what in ("size", "weight"):
        total = sum(getattr(request, what) for request in problem.requests)
        # The second is for the message: with the tolerance, 1e-06 would read 1.001e-06.
        most, stated = (
            sum(_limit(v, what, read) * min(v.count or n, n) for v in problem.available_vehicles)
            for read in (with_tolerance, lambda limit: math.inf if limit is None else limit)
        )
        if total > with_tolerance(most):
            reasons.append(f"with pickups first, a total {what} of {total:.14g} must fit in {stated:.14g}")
    return reasons


def _limit(vehicle: Vehicle, what: str, read: Callable[[float | None], float]) -> float:
    return room(vehicle, read) if what == "size" else read(vehicle.max_weight)

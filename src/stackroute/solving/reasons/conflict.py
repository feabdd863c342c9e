"""A small set of requests that the fleet cannot serve together.

A set that is infeasible by itself proves nothing: another request's stop may be a short cut, or the
occasion to rehandle. So a set is judged in a relaxation, with least travel times and with rehandling that
takes no time. Every plan for more requests becomes a plan for that by leaving the others out.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence

from stackroute.control import StopToken
from stackroute.problem import Problem, Request, Vehicle
from stackroute.problem.subset import with_requests
from stackroute.solving.reasons.demands import Travel
from stackroute.solving.reasons.least_times import LeastTimes

LARGEST_CONFLICT = 12
# Iterations for each request. A set that only seemed infeasible is looked for again with more.
_EFFORTS = (10, 60, 400)
# With more locations, least times are worked out only for the proof.
_FEW_LOCATIONS = 300


def fleet_may_run_short(problem: Problem) -> bool:
    """False if there is a vehicle for each request, or if one vehicle can serve any number in turn."""
    fleet = problem.available_vehicles
    if all(vehicle.count is None or vehicle.count >= len(problem.requests) for vehicle in fleet):
        return False
    return problem.pickups_first or problem.has_deadlines


def small_conflict(
    problem: Problem,
    finds_plan: Callable[[Problem, int], bool],
    is_infeasible: Callable[[Problem], bool],
    stop: StopToken,
) -> list[str]:
    """`finds_plan`, given a number of iterations, is a heuristic. Only `is_infeasible` proves."""
    least = LeastTimes(problem)
    rough = least if len(problem.locations) <= _FEW_LOCATIONS else problem.duration
    # Requests that compete lie close in time, so they are met early in this order.
    ordered = sorted(problem.requests, key=due)
    for effort in _EFFORTS:

        def seems_stuck(requests: list[Request], effort: int = effort) -> bool:
            if stop.stopped():
                return False
            return not finds_plan(_relaxed(problem, requests, rough), effort * (5 + len(requests)))

        suspects = _shrink(ordered, seems_stuck)
        if not suspects or stop.stopped():
            break
        if len(suspects) <= LARGEST_CONFLICT and is_infeasible(_relaxed(problem, suspects, least)):
            return [conflict_text([request for request in problem.requests if request in suspects])]
    return []


def conflict_text(requests: Sequence[Request]) -> str:
    together = " together" if len(requests) > 1 else ""
    cause = "no order of the stops can be loaded and driven by this fleet"
    return f"{names_of(requests)} cannot be served{together}: {cause}"


def names_of(requests: Sequence[Request]) -> str:
    *others, last = (repr(request.id) for request in requests)
    return f"requests {', '.join(others)} and {last}" if others else f"request {last}"


def due(request: Request) -> float:
    return min(visit.window[1] if visit.window else math.inf for visit in (request.pickup, request.delivery))


def _shrink(pool: list[Request], seems_stuck: Callable[[list[Request]], bool]) -> list[Request]:
    """Again and again, keep the last request of the shortest beginning of the pool that is stuck."""
    kept: list[Request] = []
    while len(kept) <= LARGEST_CONFLICT and not (kept and seems_stuck(kept)):
        length = 1 + bisect_left(
            range(len(pool)), True, key=lambda last: seems_stuck(kept + pool[: last + 1])
        )
        if length > len(pool):
            return []
        kept.append(pool[length - 1])
        pool = pool[: length - 1]
    return kept


def _relaxed(problem: Problem, requests: Sequence[Request], travel: Travel) -> Problem:
    part = with_requests(problem, requests)
    places = [problem.location_index[location.id] for location in part.locations]
    times = travel([[place] for place in places], places)
    fleet = [_rehandling_freely(vehicle) for vehicle in problem.available_vehicles]
    return part.replace(vehicles=fleet, distances=times, durations=None, speed=None, objective="cost")


def _rehandling_freely(vehicle: Vehicle) -> Vehicle:
    hold = [part if part.access == "lifo" else part.replace(access="free") for part in vehicle.compartments]
    return vehicle.replace(compartments=hold, fixed_cost=0)

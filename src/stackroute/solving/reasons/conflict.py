"""A small set of requests that the fleet cannot serve together.

A set that is infeasible by itself proves nothing: another request's stop may be a short cut, or the
occasion to rehandle. So a set is judged in a relaxation: travel follows shortest paths, rehandling and setup
take no time, and there are no route rules. Any plan for the whole problem gives a plan for that relaxation
when the other requests are left out.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence

from stackroute.control import StopToken
from stackroute.problem import Problem, Profile, Request, Vehicle, Visit
from stackroute.problem.features import Component, features_of, supports
from stackroute.problem.limits import route_limits
from stackroute.problem.subset import with_requests
from stackroute.problem.travel import Travel
from stackroute.solving.reasons.shortest_paths import ShortestTravel

LARGEST_CONFLICT = 12
# The heuristic's iterations for each request, in successive attempts. If it takes a feasible set for
# infeasible, the search starts again with the next number.
_EFFORTS = (10, 60, 400)
# With more locations, shortest paths are worked out only for the proof.
_FEW_LOCATIONS = 300


def fleet_may_run_short(problem: Problem) -> bool:
    """Return False if there is a vehicle for each request, or if one vehicle can serve any number in turn."""
    fleet = problem.available_vehicles
    if not any(vehicle.on_board for vehicle in fleet) and all(
        vehicle.count is None or vehicle.count >= len(problem.requests) for vehicle in fleet
    ):
        return False
    return (
        problem.pickups_first
        or problem.has_deadlines
        or any(route_limits(vehicle) or vehicle.max_duration is not None for vehicle in fleet)
        or not features_of(problem).isdisjoint({"no-pickup", "no-delivery", "Request.returns"})
    )


def small_conflict(
    problem: Problem,
    finds_plan: Callable[[Problem, int], bool],
    is_infeasible: Callable[[Problem], bool],
    stop: StopToken,
) -> list[str]:
    """Return a sentence that names a few requests that cannot be served together, or an empty list.

    Args:
        problem: The whole problem.
        finds_plan: A heuristic that says whether it finds a plan in so many iterations. It guides the search.
        is_infeasible: An exact method, which proves the conflict.
        stop: Ends the search.
    """
    if not supports(Component.CONFLICT_SEARCH, problem):
        return []
    least = ShortestTravel(problem)
    rough = least if len(problem.locations) <= _FEW_LOCATIONS else problem.travel
    # Requests that compete lie close in time, so they are met early in this order.
    ordered = sorted(problem.required_requests, key=deadline)
    for effort in _EFFORTS:

        def seems_infeasible(requests: list[Request], effort: int = effort) -> bool:
            if stop.stopped():
                return False
            return not finds_plan(_relaxed(problem, requests, rough), effort * (5 + len(requests)))

        suspects = _shrink(ordered, seems_infeasible)
        if not suspects or stop.stopped():
            break
        if len(suspects) <= LARGEST_CONFLICT and is_infeasible(_relaxed(problem, suspects, least)):
            return [conflict_text([request for request in problem.requests if request in suspects])]
    return []


def conflict_text(requests: Sequence[Request]) -> str:
    """Return the sentence that says that these requests cannot be served together."""
    together = " together" if len(requests) > 1 else ""
    cause = "no order of the stops can be loaded and driven by this fleet"
    return f"{names_of(requests)} cannot be served{together}: {cause}"


def names_of(requests: Sequence[Request]) -> str:
    """Return the ids of some requests as words, such as "requests 'A' and 'B'"."""
    *others, last = (repr(request.id) for request in requests)
    return f"requests {', '.join(others)} and {last}" if others else f"request {last}"


def deadline(request: Request) -> float:
    """Return the time at which the first of the request's windows closes."""
    return min((visit.span[1] for visit in request.visits), default=math.inf)


def _shrink(pool: list[Request], seems_infeasible: Callable[[list[Request]], bool]) -> list[Request]:
    """Return a small infeasible subset, by keeping the last request of the shortest infeasible prefix."""
    kept: list[Request] = []
    while len(kept) <= LARGEST_CONFLICT and not (kept and seems_infeasible(kept)):
        length = 1 + bisect_left(
            range(len(pool)), True, key=lambda last: seems_infeasible(kept + pool[: last + 1])
        )
        if length > len(pool):
            return []
        kept.append(pool[length - 1])
        pool = pool[: length - 1]
    return kept


def _relaxed(problem: Problem, requests: Sequence[Request], travel: Callable[[Vehicle], Travel]) -> Problem:
    part = with_requests(problem, [_without_setup(request) for request in requests])
    places = [problem.location_index[location.id] for location in part.locations]
    origins = [[place] for place in places]
    fleet = part.available_vehicles
    travels = [travel(vehicle) for vehicle in fleet]
    fleet = tuple(map(_without_costs, fleet))
    # Costs do not matter here, and one matrix for both is quicker, unless something tells them apart.
    if all(
        v.profile is None and v.speed_factor == 1 and not route_limits(v) for v in part.available_vehicles
    ):
        changes: dict[str, object] = {"distances": travels[0].duration(origins, places), "profiles": ()}
    else:
        profiles = [
            Profile(v.id, *(lookup(origins, places) for lookup in own))
            for v, own in zip(fleet, travels, strict=True)
        ]
        fleet = tuple(vehicle.replace(profile=vehicle.id) for vehicle in fleet)
        changes = {"profiles": profiles}
    # Requests may still name the vehicles that are not available.
    fleet += tuple(Vehicle(v.id, v.start, count=0) for v in part.vehicles if v.count == 0)
    return part.replace(
        vehicles=fleet, durations=None, speed=None, objective="cost", route_rules=None, **changes
    )


def _without_setup(request: Request) -> Request:
    """Another stop at the same place may spare a setup. The ride may then be longer by that time."""
    visit, ride = request.pickup, request.max_ride_time
    if visit and ride is not None:
        ride += max([visit.setup, *(visit.setup_by_vehicle or {}).values()])

    def plain(visit: Visit | None) -> Visit | None:
        return visit and visit.replace(setup=0, setup_by_vehicle=None)

    return request.replace(
        pickup=plain(request.pickup), delivery=plain(request.delivery), max_ride_time=ride, penalty=None
    )


def _without_costs(vehicle: Vehicle) -> Vehicle:
    """Rehandling is free as well, and the vehicle's own travel is left to the caller."""
    hold = [part.replace(access="free") if part.rehandles else part for part in vehicle.compartments]
    return vehicle.with_costs(0, per_distance=1).replace(compartments=hold, profile=None, speed_factor=1)

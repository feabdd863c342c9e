"""The rules of a vehicle that depend on the whole order of a route, in the form that cpp/schedule reads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from stackroute.problem.limits import LoadLimit, amount_limit
from stackroute.problem.problem import Problem
from stackroute.problem.request import Visit
from stackroute.problem.tolerance import with_tolerance
from stackroute.problem.vehicle import Vehicle
from stackroute.problem.windows import Interval


class IndexedBreak(NamedTuple):
    """A break, with the most of each of the schedule's `measures` that may be on board meanwhile."""

    windows: tuple[Interval, ...]
    duration: float
    limits: tuple[float, ...]


@dataclass(frozen=True)
class ScheduleRules:
    """What the route evaluator needs of a vehicle. Times are as stated, without the tolerance.

    Attributes:
        window: The earliest departure and the latest end.
        breaks: The driver's breaks.
        max_duration: The longest duration of a route, or infinity.
        cost_per_duration: The cost of a unit of duration.
        cost_per_service: The cost of a unit of setup or service time.
        rehandle_cost: The cost of rehandling a unit of size.
        service: For each stop's node, the vehicle's own service time; empty if all vehicles take the same.
        setup: For each stop's node, its own setup time, likewise.
        measures: The amounts that returns add to, or that a break limits.
        chooses_loading: Whether the loading affects the schedule or the cost, so that the evaluator finds it.
        times_departure: Whether any rule or cost depends on the time since the departure.
    """

    window: Interval
    breaks: tuple[IndexedBreak, ...]
    max_duration: float
    cost_per_duration: float
    cost_per_service: float
    rehandle_cost: float
    service: tuple[float, ...]
    setup: tuple[float, ...]
    measures: tuple[LoadLimit, ...]
    chooses_loading: bool
    times_departure: bool


class StopRules(NamedTuple):
    """Which rules the requests of a problem bring to the schedules of all vehicles."""

    any: bool
    times_by_vehicle: bool
    rides_from_departure: bool
    returned: frozenset[str]


def stop_rules(problem: Problem) -> StopRules:
    """Return what the requests ask of a schedule beyond one window and one service time for each stop."""
    visits = [visit for request in problem.requests for visit in request.visits]
    rides = [request for request in problem.requests if request.max_ride_time is not None]
    by_vehicle = any(visit.service_by_vehicle or visit.setup_by_vehicle for visit in visits)
    return StopRules(
        by_vehicle or bool(rides) or any(visit.windows or visit.setup for visit in visits),
        by_vehicle,
        any(request.pickup is None for request in rides),
        frozenset(measure for request in problem.requests for measure in request.returns or ()),
    )


def schedule_rules(
    problem: Problem, vehicle: Vehicle, visits: Sequence[Visit | None], stops: StopRules
) -> ScheduleRules | None:
    """Return the vehicle's rules for the evaluator, or `None` if windows and resources say all there is.

    Args:
        problem: The problem.
        vehicle: One of its vehicles.
        visits: The visit of each stop's node, if it has one.
        stops: What `stop_rules` returns for the problem.
    """
    in_breaks = {measure for rest in vehicle.breaks for measure in rest.limits or ()}
    measures = sorted(in_breaks | stops.returned.intersection(vehicle.limits or ()))
    rehandles = any(part.rehandles for part in vehicle.hold)
    times_departure = vehicle.max_duration is not None or vehicle.cost_per_duration > 0
    costs = vehicle.cost_per_service or (rehandles and vehicle.rehandle_cost)
    if not (stops.any or measures or times_departure or vehicle.breaks or costs):
        return None
    own = visits if stops.times_by_vehicle else ()
    return ScheduleRules(
        window=vehicle.window or (0.0, math.inf),
        breaks=tuple(
            IndexedBreak(
                rest.all_windows,
                rest.duration,
                tuple(with_tolerance((rest.limits or {}).get(measure)) for measure in measures),
            )
            for rest in vehicle.breaks
        ),
        max_duration=math.inf if vehicle.max_duration is None else vehicle.max_duration,
        cost_per_duration=vehicle.cost_per_duration,
        cost_per_service=vehicle.cost_per_service,
        rehandle_cost=vehicle.rehandle_cost,
        service=tuple(visit.service_for(vehicle.id) if visit else 0.0 for visit in own),
        setup=tuple(visit.setup_for(vehicle.id) if visit else 0.0 for visit in own),
        measures=tuple(amount_limit(vehicle, measure, problem.requests) for measure in measures),
        chooses_loading=rehandles and bool(vehicle.rehandle_time or vehicle.rehandle_cost),
        times_departure=times_departure or stops.rides_from_departure,
    )

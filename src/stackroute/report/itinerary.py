"""The legs, times and loads of checked routes, from which every report is drawn."""

import itertools
import math
import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from stackroute.problem import (
    Action,
    Compartment,
    Problem,
    Request,
    Result,
    Route,
    Vehicle,
    Visit,
    with_tolerance,
)
from stackroute.problem.features import features_of
from stackroute.problem.limits import route_limits
from stackroute.problem.windows import Interval

_DAY_FEATURES = {
    *("no-pickup", "no-delivery", "Compartment.access=fifo"),
    *(f"Request.{field}" for field in ("vehicles", "penalty", "max_ride_time", "amounts", "returns")),
    *(f"Visit.{field}" for field in ("windows", "setup", "setup_by_vehicle", "service_by_vehicle")),
    *(f"Vehicle.{field}" for field in ("max_duration", "max_driving", "breaks", "speed_factor", "profile")),
    *(f"Vehicle.cost_per_{measure}" for measure in ("distance", "driving", "duration", "service")),
    *("Vehicle.rehandle_cost", "Vehicle.limits"),
}


class ItineraryBreak(NamedTuple):
    """A break on the route. `number` counts among all the vehicle's breaks, from 1."""

    number: int
    start: float
    end: float


class LimitUse(NamedTuple):
    """How much a route uses of one of its vehicle's limits."""

    measure: str
    used: float
    most: float
    is_time: bool = False


@dataclass(frozen=True)
class ItineraryStop:
    """One stop of a checked route, or one load before its departure.

    Attributes:
        number: Its place on the route, from 1. The loads before the departure count too, as in the plan.
        visit: Where it is. A load before the departure has a bare visit to the vehicle's start.
        was_on_board: Whether it is such a load that the problem states, and not one that the plan chose.
        distance: The length of the leg that leads here.
        driving: The travel time of that leg.
        breaks: The breaks since the stop before.
        start: When setup starts, or else service.
        end: When service and rehandling are over.
        setup: The setup time that is due here.
        window: The window in which it starts, if it has any.
        ride_time: At a delivery, the time since the item was loaded.
        rehandled: The items that come out, top first.
        put_back: The same items in the order of going back, which ends with the first to be delivered.
        load: The size on board on leaving.
        weight: The weight on board on leaving.
        amounts: The further amounts on board on leaving, with returns.
    """

    number: int
    action: Action
    request: Request
    visit: Visit
    was_on_board: bool
    compartment: Compartment
    distance: float
    driving: float
    breaks: tuple[ItineraryBreak, ...]
    arrival: float
    start: float
    end: float
    setup: float
    window: Interval | None
    ride_time: float | None
    rehandled: tuple[str, ...]
    put_back: tuple[str, ...]
    rehandle_time: float
    load: float
    weight: float
    amounts: Mapping[str, float]

    @property
    def is_start_load(self) -> bool:
        """Whether this is a load before the departure."""
        return self.action == "pickup" and self.request.pickup is None

    @property
    def stays_on_board(self) -> bool:
        """Whether the item is never delivered."""
        return self.request.delivery is None

    @property
    def task(self) -> str:
        """What happens: "pickup", "delivery", or before the departure "load" or "on board"."""
        return "on board" if self.was_on_board else "load" if self.is_start_load else self.action


@dataclass(frozen=True)
class Itinerary:
    """One checked route, with all that a report shows of it.

    Attributes:
        number: Its place in the plan, from 1.
        stops: The loads before the departure, in their order, and then the stops.
        leaves: The departure.
        ends: The time at which the route ends.
        driving: The sum of its travel times.
        last_distance: The length of the leg to the vehicle's end.
        last_breaks: The breaks on that leg.
        sizes: The size that each compartment needs on this route.
    """

    number: int
    vehicle: Vehicle
    stops: tuple[ItineraryStop, ...]
    leaves: float
    ends: float
    distance: float
    driving: float
    last_distance: float
    last_breaks: tuple[ItineraryBreak, ...]
    sizes: Mapping[str, float]

    @property
    def title(self) -> str:
        """The route's heading, such as "Route 1: van"."""
        return f"Route {self.number}: {self.vehicle.id}"

    @property
    def start_loads(self) -> list[ItineraryStop]:
        """The loads before the departure, in the order of loading."""
        return [stop for stop in self.stops if stop.is_start_load]

    @property
    def visits(self) -> list[ItineraryStop]:
        """The stops after the departure."""
        return [stop for stop in self.stops if not stop.is_start_load]

    @property
    def breaks(self) -> list[ItineraryBreak]:
        """The breaks between the departure and the end."""
        return [*(rest for stop in self.stops for rest in stop.breaks), *self.last_breaks]

    @property
    def left_on_board(self) -> list[str]:
        """The ids of the requests that are still on board at the end."""
        return [stop.request.id for stop in self.stops if stop.stays_on_board]

    @property
    def locations(self) -> list[str]:
        """The ids of the places on the route, with its start and any end."""
        return _locations(self.vehicle, [stop.visit for stop in self.visits])

    @property
    def part_name(self) -> str:
        """The word for a part of this vehicle's hold: "stack" or "compartment"."""
        return "stack" if all(part.is_stack for part in self.vehicle.hold) else "compartment"

    @property
    def rehandles(self) -> bool:
        """Whether any item is rehandled on this route."""
        return any(stop.rehandled for stop in self.stops)

    @property
    def limits(self) -> list[LimitUse]:
        """The use of each limit over the whole route, and the peak of each limited amount."""
        vehicle, stops, uses = self.vehicle, len(self.visits), []
        if vehicle.max_duration is not None:
            uses.append(LimitUse("duration", self.ends - self.leaves, vehicle.max_duration, is_time=True))
        for limit in route_limits(vehicle):
            sums = zip(
                (limit.per_distance, limit.per_driving, limit.per_stop),
                (self.distance, self.driving, stops),
                strict=True,
            )
            used = sum(rate * amount for rate, amount in sums if rate)
            uses.append(LimitUse(limit.measure, used, limit.stated, is_time=bool(limit.per_driving)))
        for measure, most in (vehicle.limits or {}).items():
            uses.append(LimitUse(measure, max(stop.amounts.get(measure, 0.0) for stop in self.stops), most))
        return uses


def is_working_day(problem: Problem) -> bool:
    """Return whether a problem has rules of a working day, whose reports list more than the stops."""
    return not _DAY_FEATURES.isdisjoint(features_of(problem))


def itineraries(problem: Problem, result: Result) -> list[Itinerary]:
    """Return the itinerary of each route of a result, which must have passed the checker."""
    requests = {request.id: request for request in problem.requests}
    return [_follow(problem, requests, number, route) for number, route in enumerate(result.routes, 1)]


def unserved_requests(problem: Problem, result: Result) -> list[Request]:
    """Return the requests that a result leaves out, in the problem's order."""
    names = set(result.unserved)
    return [request for request in problem.requests if request.id in names]


def visits_by_action(request: Request) -> list[tuple[str, Visit]]:
    """Return those of a request's pickup and delivery that it has, each after its name."""
    both = (("pickup", request.pickup), ("delivery", request.delivery))
    return [(action, visit) for action, visit in both if visit is not None]


def _locations(vehicle: Vehicle, visits: list[Visit]) -> list[str]:
    return [vehicle.start, *(visit.location for visit in visits), *filter(None, [vehicle.end])]


def _moves(route: Route) -> list[tuple[tuple[str, ...], tuple[str, ...]]]:
    """Return, for each stop, the rehandled items in the order of coming out and in that of going back."""
    delivered = {stop.request: index for index, stop in enumerate(route.stops) if stop.action == "delivery"}
    heights: dict[str, int] = {}
    rising = itertools.count()
    moves = []
    for planned in route.stops:
        out = tuple(sorted(planned.rehandled or (), key=heights.__getitem__, reverse=True))
        back = tuple(sorted(out, key=lambda name: delivered.get(name, math.inf), reverse=True))
        heights.update(zip((planned.request, *back), rising, strict=False))
        moves.append((out, back))
    return moves


class _Cargo:
    """What is on board, in exact sums, so that an empty hold weighs 0 and not 1e-17."""

    def __init__(self) -> None:
        self.size = self.weight = Fraction()
        self.amounts: defaultdict[str, Fraction] = defaultdict(Fraction)

    def move(self, request: Request, action: Action) -> None:
        sign = 1 if action == "pickup" else -1
        self.size += sign * Fraction(request.size)
        self.weight += sign * Fraction(request.weight)
        for measure, amount in (request.amounts or {}).items():
            self.amounts[measure] += sign * Fraction(amount)
        for measure, amount in (request.returns or {}).items() if action == "delivery" else ():
            self.amounts[measure] += Fraction(amount)


def _finite(total: Fraction) -> float:
    return float(min(total, Fraction(sys.float_info.max)))


def _breaks_on_route(vehicle: Vehicle, route: Route) -> list[ItineraryBreak]:
    starts = zip(vehicle.breaks, route.breaks or (), strict=True)
    every = (ItineraryBreak(number, at, at + rest.duration) for number, (rest, at) in enumerate(starts, 1))
    leaves, ends = route.departure or 0.0, route.end or 0.0
    return [rest for rest in every if rest.end > with_tolerance(leaves) and with_tolerance(rest.start) < ends]


def _arrival(leaves: float, driving: float, breaks: Sequence[ItineraryBreak]) -> float:
    """Return when a leg ends, if the driver leaves at once and stops for the breaks that begin on the way."""
    arrival = leaves + driving
    for rest in breaks:
        if with_tolerance(rest.start) < arrival:
            arrival += rest.end - rest.start
    return arrival


def _window_used(visit: Visit, start: float) -> Interval | None:
    if visit.windows is None:
        return visit.window
    return next((window for window in visit.windows if start <= with_tolerance(window[1])), visit.windows[-1])


def _follow(problem: Problem, requests: Mapping[str, Request], number: int, route: Route) -> Itinerary:
    (vehicle,) = (vehicle for vehicle in problem.vehicles if vehicle.id == route.vehicle)
    parts = {part.id: part for part in vehicle.hold}
    visits: list[Visit | None] = [getattr(requests[stop.request], stop.action) for stop in route.stops]
    places = [problem.location_index[name] for name in _locations(vehicle, list(filter(None, visits)))]
    travel, start_loads = problem.travel(vehicle), [0.0] * visits.count(None)
    distances = start_loads + travel.distance(places[:-1], places[1:]).tolist()
    durations = start_loads + travel.duration(places[:-1], places[1:]).tolist()
    moves, breaks, cargo = _moves(route), _breaks_on_route(vehicle, route), _Cargo()

    clock = leaves = route.departure or 0.0
    loaded_at: dict[str, float] = {}
    place, stops = vehicle.start, []
    for index, planned in enumerate(route.stops):
        request, visit = requests[planned.request], visits[index] or Visit(vehicle.start)
        cargo.move(request, planned.action)
        start, delay = planned.start or 0.0, planned.rehandle_time or 0.0
        taken = tuple(rest for rest in breaks if rest.end <= with_tolerance(start))
        breaks = breaks[len(taken) :]
        setup = visit.setup_for(vehicle.id) if visit.location != place else 0.0
        arrival = _arrival(clock, durations[index], taken)
        place, clock = visit.location, start + setup + visit.service_for(vehicle.id) + delay
        loaded_at.setdefault(request.id, clock)
        stop = ItineraryStop(
            number=index + 1,
            action=planned.action,
            request=request,
            visit=visit,
            was_on_board=index < len(vehicle.on_board),
            compartment=parts[planned.compartment or vehicle.hold[0].id],
            distance=distances[index],
            driving=durations[index],
            breaks=taken,
            arrival=arrival if with_tolerance(arrival) < start else start,
            start=start,
            end=clock,
            setup=setup,
            window=_window_used(visit, start),
            ride_time=max(start - loaded_at[request.id], 0.0) if planned.action == "delivery" else None,
            rehandled=moves[index][0],
            put_back=moves[index][1],
            rehandle_time=delay,
            load=_finite(cargo.size),
            weight=_finite(cargo.weight),
            amounts={measure: _finite(total) for measure, total in cargo.amounts.items()},
        )
        stops.append(stop)
    return Itinerary(
        number,
        vehicle,
        tuple(stops),
        leaves,
        ends=route.end or 0.0,
        distance=sum(distances),
        driving=sum(durations),
        last_distance=0.0 if vehicle.end is None else distances[-1],
        last_breaks=tuple(breaks),
        sizes=route.compartment_sizes or {},
    )

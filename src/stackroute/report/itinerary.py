"""The legs, times and loads of checked routes, from which every report is drawn."""

import itertools
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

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
from stackroute.problem.limits import route_limits


@dataclass(frozen=True)
class ItineraryStop:
    """One stop of a checked route.

    Attributes:
        number: Its place on the route, from 1.
        distance: The length of the leg that leads here.
        start: When service starts.
        end: When service and rehandling are over.
        rehandled: The items that come out, top first.
        put_back: The same items in the order of going back, which ends with the first to be delivered.
        load: The size on board on leaving.
        weight: The weight on board on leaving.
    """

    number: int
    action: Action
    request: Request
    visit: Visit
    compartment: Compartment
    distance: float
    arrival: float
    start: float
    end: float
    rehandled: tuple[str, ...]
    put_back: tuple[str, ...]
    rehandle_time: float
    load: float
    weight: float


@dataclass(frozen=True)
class Itinerary:
    """One checked route, with all that a report shows of it.

    Attributes:
        number: Its place in the plan, from 1.
        leaves: The departure. It is as late as the first stop allows, so that the driver does not wait there.
        ends: The time at which the route ends.
        sizes: The size that each compartment needs on this route.
    """

    number: int
    vehicle: Vehicle
    stops: tuple[ItineraryStop, ...]
    leaves: float
    ends: float
    distance: float
    sizes: Mapping[str, float]

    @property
    def title(self) -> str:
        """The route's heading, such as "Route 1: van"."""
        return f"Route {self.number}: {self.vehicle.id}"

    @property
    def locations(self) -> list[str]:
        """The ids of the places on the route, with its start and any end."""
        return _locations(self.vehicle, [stop.visit for stop in self.stops])

    @property
    def part_name(self) -> str:
        """The word for a part of this vehicle's hold: "stack" or "compartment"."""
        return "stack" if all(part.is_stack for part in self.vehicle.hold) else "compartment"

    @property
    def rehandles(self) -> bool:
        """Whether any item is rehandled on this route."""
        return any(stop.rehandled for stop in self.stops)

    @property
    def limits(self) -> list[tuple[str, float, float]]:
        """For each limit of the vehicle over a whole route: its measure, the amount used and the limit."""
        return [
            (
                limit.measure,
                limit.per_distance * self.distance + limit.per_stop * len(self.stops),
                limit.stated,
            )
            for limit in route_limits(self.vehicle)
        ]


def itineraries(problem: Problem, result: Result) -> list[Itinerary]:
    """Return the itinerary of each route of a result, which must have passed the checker."""
    requests = {request.id: request for request in problem.requests}
    return [_follow(problem, requests, number, route) for number, route in enumerate(result.routes, 1)]


def unserved_requests(problem: Problem, result: Result) -> list[Request]:
    """Return the requests that a result leaves out, in the problem's order."""
    names = set(result.unserved)
    return [request for request in problem.requests if request.id in names]


def _locations(vehicle: Vehicle, visits: list[Visit]) -> list[str]:
    return [vehicle.start, *(visit.location for visit in visits), *filter(None, [vehicle.end])]


def _moves(route: Route) -> list[tuple[tuple[str, ...], tuple[str, ...]]]:
    """Return, for each stop, the rehandled items in the order of coming out and in that of going back."""
    delivered = {planned.request: index for index, planned in enumerate(route.stops)}
    heights: dict[str, int] = {}
    rising = itertools.count()
    moves = []
    for planned in route.stops:
        out = tuple(sorted(planned.rehandled or (), key=heights.__getitem__, reverse=True))
        back = tuple(sorted(out, key=delivered.__getitem__, reverse=True))
        heights.update(zip((planned.request, *back), rising, strict=False))
        moves.append((out, back))
    return moves


def _follow(problem: Problem, requests: Mapping[str, Request], number: int, route: Route) -> Itinerary:
    (vehicle,) = (vehicle for vehicle in problem.vehicles if vehicle.id == route.vehicle)
    parts = {part.id: part for part in vehicle.hold}
    visits: list[Visit] = [getattr(requests[planned.request], planned.action) for planned in route.stops]
    places = [problem.location_index[name] for name in _locations(vehicle, visits)]
    distances = problem.distance(places[:-1], places[1:]).tolist()
    durations = problem.duration(places[:-1], places[1:]).tolist()
    moves = _moves(route)

    opens = vehicle.window[0] if vehicle.window else 0.0
    clock = leaves = max(opens, (route.stops[0].start or 0.0) - durations[0])
    # Exact sums, so that an empty hold weighs 0 and not 1e-17.
    load = weight = Fraction()
    stops = []
    for index, (planned, visit) in enumerate(zip(route.stops, visits, strict=True)):
        request, sign = requests[planned.request], 1 if planned.action == "pickup" else -1
        load += sign * Fraction(request.size)
        weight += sign * Fraction(request.weight)
        start, delay = planned.start or 0.0, planned.rehandle_time or 0.0
        arrival, clock = clock + durations[index], start + visit.service + delay
        stop = ItineraryStop(
            number=index + 1,
            action=planned.action,
            request=request,
            visit=visit,
            compartment=parts[planned.compartment or vehicle.hold[0].id],
            distance=distances[index],
            arrival=arrival if with_tolerance(arrival) < start else start,
            start=start,
            end=clock,
            rehandled=moves[index][0],
            put_back=moves[index][1],
            rehandle_time=delay,
            load=float(min(load, Fraction(sys.float_info.max))),
            weight=float(min(weight, Fraction(sys.float_info.max))),
        )
        stops.append(stop)
    ends = clock if vehicle.end is None else clock + durations[-1]
    return Itinerary(
        number, vehicle, tuple(stops), leaves, ends, sum(distances), route.compartment_sizes or {}
    )

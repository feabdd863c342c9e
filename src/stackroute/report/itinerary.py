"""Checked routes as a driver lives them: legs, waits and loads."""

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
class Call:
    """One stop. `distance` is the leg that leads here; `load` and `weight` are on board on leaving.

    `rehandled` is in the order of coming out, top first. `put_back` ends with what is delivered first.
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
    """One route. The vehicle `leaves` as late as its first stop allows, and so does not wait there."""

    number: int
    vehicle: Vehicle
    calls: tuple[Call, ...]
    leaves: float
    ends: float
    distance: float
    sizes: Mapping[str, float]

    @property
    def title(self) -> str:
        return f"Route {self.number}: {self.vehicle.id}"

    @property
    def locations(self) -> list[str]:
        return _locations(self.vehicle, [call.visit for call in self.calls])

    @property
    def part_name(self) -> str:
        return "stack" if all(part.access != "free" for part in self.vehicle.hold) else "compartment"

    @property
    def rehandles(self) -> bool:
        return any(call.rehandled for call in self.calls)

    @property
    def limits(self) -> list[tuple[str, float, float]]:
        """For each limit of the vehicle over a whole route: its measure, the amount used and the limit."""
        return [
            (
                limit.measure,
                limit.per_distance * self.distance + limit.per_stop * len(self.calls),
                limit.stated,
            )
            for limit in route_limits(self.vehicle)
        ]

    @property
    def has_walls(self) -> bool:
        """Whether the compartments compete for the vehicle's capacity, so that their sizes must be set."""
        hold = self.vehicle.hold
        if len(hold) == 1 or self.vehicle.capacity is None:
            return False
        limits = [part.capacity for part in hold if part.capacity is not None]
        return len(limits) < len(hold) or sum(limits) > with_tolerance(self.vehicle.capacity)


def itineraries(problem: Problem, result: Result) -> list[Itinerary]:
    """`result` must have passed the checker."""
    requests = {request.id: request for request in problem.requests}
    return [_follow(problem, requests, number, route) for number, route in enumerate(result.routes, 1)]


def unserved_requests(problem: Problem, result: Result) -> list[Request]:
    names = set(result.unserved)
    return [request for request in problem.requests if request.id in names]


def _locations(vehicle: Vehicle, visits: list[Visit]) -> list[str]:
    return [vehicle.start, *(visit.location for visit in visits), *filter(None, [vehicle.end])]


def _moves(route: Route) -> list[tuple[tuple[str, ...], tuple[str, ...]]]:
    """For each stop, the rehandled items in the order of coming out, and in that of going back."""
    delivered = {stop.request: index for index, stop in enumerate(route.stops)}
    heights: dict[str, int] = {}
    rising = itertools.count()
    moves = []
    for stop in route.stops:
        out = tuple(sorted(stop.rehandled or (), key=heights.__getitem__, reverse=True))
        back = tuple(sorted(out, key=delivered.__getitem__, reverse=True))
        heights.update(zip((stop.request, *back), rising, strict=False))
        moves.append((out, back))
    return moves


def _follow(problem: Problem, requests: Mapping[str, Request], number: int, route: Route) -> Itinerary:
    (vehicle,) = (vehicle for vehicle in problem.vehicles if vehicle.id == route.vehicle)
    parts = {part.id: part for part in vehicle.hold}
    visits: list[Visit] = [getattr(requests[stop.request], stop.action) for stop in route.stops]
    places = [problem.location_index[name] for name in _locations(vehicle, visits)]
    distances = problem.distance(places[:-1], places[1:]).tolist()
    durations = problem.duration(places[:-1], places[1:]).tolist()
    moves = _moves(route)

    opens = vehicle.window[0] if vehicle.window else 0.0
    clock = leaves = max(opens, (route.stops[0].start or 0.0) - durations[0])
    # Exact sums, so that an empty hold weighs 0 and not 1e-17.
    load = weight = Fraction()
    calls = []
    for index, (stop, visit) in enumerate(zip(route.stops, visits, strict=True)):
        request, sign = requests[stop.request], 1 if stop.action == "pickup" else -1
        load += sign * Fraction(request.size)
        weight += sign * Fraction(request.weight)
        start, delay = stop.start or 0.0, stop.rehandle_time or 0.0
        arrival, clock = clock + durations[index], start + visit.service + delay
        call = Call(
            number=index + 1,
            action=stop.action,
            request=request,
            visit=visit,
            compartment=parts[stop.compartment or vehicle.hold[0].id],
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
        calls.append(call)
    ends = clock if vehicle.end is None else clock + durations[-1]
    return Itinerary(
        number, vehicle, tuple(calls), leaves, ends, sum(distances), route.compartment_sizes or {}
    )

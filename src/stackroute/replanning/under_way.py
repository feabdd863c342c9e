"""A vehicle that is under way: the part of its route that is fixed, and what that leaves of its limits."""

import dataclasses
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from stackroute.problem import (
    Break,
    Compartment,
    LoadedItem,
    Problem,
    Request,
    Route,
    Stop,
    Vehicle,
    with_tolerance,
)
from stackroute.problem.windows import HasWindows, Interval
from stackroute.report.itinerary import Itinerary, ItineraryBreak, ItineraryStop


class LateVehicle(Vehicle):
    """A vehicle with part of its window gone. A break may be longer than the rest, and lies outside it."""

    def _require_possible_breaks(self) -> None:
        pass


def late_vehicle(vehicle: Vehicle, **changes: Any) -> Vehicle:
    """Return the vehicle with these changes, among which a shorter window need not hold its breaks."""
    fields = {field.name: getattr(vehicle, field.name) for field in dataclasses.fields(vehicle)}
    return LateVehicle(**fields | changes)


def windows_within(owner: HasWindows, first: float, last: float = math.inf) -> list[Interval]:
    """Return what is left of a stop's or a break's windows between two times."""
    cut = ((max(opens, first), min(closes, last)) for opens, closes in owner.all_windows)
    return [(opens, max(opens, closes)) for opens, closes in cut if opens <= with_tolerance(closes)]


@dataclass(frozen=True)
class UnderWay:
    """A route whose vehicle has left, and can still be sent elsewhere.

    Attributes:
        route: The old route, as the checker completed it.
        tour: Its itinerary.
        done: The stops that are fixed, up to the current one.
        free_from: When the vehicle can leave the current stop.
    """

    route: Route
    tour: Itinerary
    done: tuple[ItineraryStop, ...]
    free_from: float

    @classmethod
    def at(cls, time: float, route: Route, tour: Itinerary) -> Self | None:
        """Return the state of a route that left before `time`, or `None` if it has left its last stop."""
        for stop in tour.visits:
            is_last = stop.number == len(tour.stops)
            free_from = _rested(
                stop.end, tour.last_breaks if is_last else tour.stops[stop.number].breaks, time
            )
            if time <= free_from:
                return cls(route, tour, tour.stops[: stop.number], free_from)
        return None

    @cached_property
    def levels(self) -> dict[str, int]:
        """For each item on board, from the bottom up, the number of the stop that last handled it."""
        levels: dict[str, int] = {}
        for stop in self.done:
            for name in (stop.request.id, *stop.put_back):
                levels.pop(name, None)
                levels[name] = stop.number
            if stop.action == "delivery":
                del levels[stop.request.id]
        return levels

    @cached_property
    def loads(self) -> list[ItineraryStop]:
        """The pickups of the items on board, from the bottom up."""
        pickups = {stop.request.id: stop for stop in self.done if stop.action == "pickup"}
        return [pickups[name] for name in self.levels]

    @property
    def has_shared_level(self) -> bool:
        """Whether some items on board went back together, so that neither lies above the other."""
        return len(set(self.levels.values())) < len(self.levels)

    @property
    def has_delivered(self) -> bool:
        """Whether any fixed stop is a delivery."""
        return any(stop.action == "delivery" for stop in self.done)

    def needs_whole_route(self, problem: Problem) -> bool:
        """Return whether `remaining_vehicle` is only a relaxation, so that routes need their past too."""
        vehicle = self.tour.vehicle
        # A break of no length that counts as taken may need the lighter load after a stop that takes no time.
        limits_breaks = any(rest.limits and not rest.duration for rest in vehicle.breaks)
        waits_for_free = vehicle.cost_per_duration and not self._can_pin_departure(problem)
        return bool(problem.route_rules or self.has_shared_level or limits_breaks or waits_for_free)

    def _can_pin_departure(self, problem: Problem) -> bool:
        """Return whether a delivery here at `free_from` makes the vehicle leave then, and changes no more."""
        vehicle, place = self.tour.vehicle, self.done[-1].visit.location
        here, travel = problem.location_index[place], problem.travel(vehicle)
        reached_at_once = np.flatnonzero(travel.duration(here, np.arange(len(problem.locations))) < 1e-6)
        is_apart = reached_at_once.tolist() == [here] and not any(leg(here, here) for leg in travel)
        # If the route can end here, the break that is under way may come to lie after its end.
        may_end_sooner = self.free_from > self.done[-1].end and vehicle.end in (None, place)
        return is_apart and not may_end_sooner and not problem.pickups_first

    @property
    def sunk_cost(self) -> float:
        """The cost of the fixed stops, with the vehicle's fixed cost and without route rules."""
        vehicle, done = self.tour.vehicle, self.done
        sizes = {stop.request.id: stop.request.size for stop in done}
        charges = (
            (vehicle.cost_per_distance, sum(stop.distance for stop in done)),
            (vehicle.cost_per_driving, sum(stop.driving for stop in done)),
            (vehicle.cost_per_duration, done[-1].end - self.tour.leaves),
            (vehicle.cost_per_service, sum(stop.setup + stop.visit.service_for(vehicle.id) for stop in done)),
            (vehicle.rehandle_cost, sum(sizes[name] for stop in done for name in stop.rehandled)),
        )
        return vehicle.fixed_cost + math.fsum(rate * amount for rate, amount in charges if rate)

    def whole_day_vehicle(self, name: str) -> Vehicle:
        """Return the single vehicle, with its walls where they stand and its past breaks at their times."""
        vehicle = self.tour.vehicle
        past = zip(vehicle.breaks[: self._breaks_taken], self.route.breaks or (), strict=False)
        breaks = [rest.replace(window=(start, start), windows=None) for rest, start in past]
        return late_vehicle(
            vehicle, id=name, count=1, compartments=self._hold, breaks=breaks + self._breaks_due
        )

    def remaining_vehicle(self, name: str) -> Vehicle:
        """Return a vehicle that starts at the current stop, with its load and what is left of each limit."""
        vehicle, done = self.tour.vehicle, self.done
        closes = vehicle.window[1] if vehicle.window else math.inf
        if vehicle.max_duration is not None:
            closes = min(closes, self.tour.leaves + vehicle.max_duration)
        # The order of a shared level is open, so only free rehandling is sure to be no dearer.
        relaxed = {"rehandle_time": 0.0, "rehandle_cost": 0.0} if self.has_shared_level else {}
        return late_vehicle(
            vehicle,
            id=name,
            count=1,
            start=done[-1].visit.location,
            window=(self.free_from, max(closes, self.free_from)),
            fixed_cost=0.0,
            compartments=self._hold,
            on_board=[LoadedItem(stop.request.id, stop.compartment.id) for stop in self.loads],
            max_duration=None,
            max_distance=_left(vehicle.max_distance, sum(stop.distance for stop in done)),
            max_driving=_left(vehicle.max_driving, sum(stop.driving for stop in done)),
            max_stops=vehicle.max_stops and vehicle.max_stops - len(done) + len(self.tour.start_loads),
            limits=self._less_returns(vehicle.limits),
            breaks=[rest.replace(limits=self._less_returns(rest.limits)) for rest in self._breaks_due],
            **relaxed,
        )

    def remaining_requests(self) -> list[Request]:
        """Return the requests on board. Each must be served, and its ride limit has become a deadline."""
        requests = []
        for stop in self.loads:
            request, delivery = stop.request, stop.request.delivery
            if delivery is not None and request.max_ride_time is not None:
                windows = windows_within(delivery, 0.0, stop.end + request.max_ride_time)
                delivery = delivery.replace(window=None, windows=windows)
            requests.append(
                request.replace(
                    pickup=None, delivery=delivery, penalty=None, max_ride_time=None, vehicles=None
                )
            )
        return requests

    def remaining_stops(self) -> tuple[Stop, ...]:
        """Return the old route's stops after the current one, without their times."""
        stops = tuple(stop.replace(start=None) for stop in self.route.stops[len(self.done) :])
        return tuple(stop.replace(rehandled=None) for stop in stops) if self.has_shared_level else stops

    def continued(self, name: str, stops: Sequence[Stop]) -> Route:
        """Return the whole route of the single vehicle: the fixed stops, and then these."""
        return Route(name, (*self.route.stops[: len(self.done)], *stops), departure=self.route.departure)

    @property
    def _hold(self) -> Sequence[Compartment]:
        vehicle = self.tour.vehicle
        if not vehicle.has_movable_walls:
            return vehicle.compartments
        return [part.replace(min_capacity=self.tour.sizes[part.id]) for part in vehicle.hold]

    @cached_property
    def _breaks_taken(self) -> int:
        current, starts = self.done[-1], zip(self.tour.vehicle.breaks, self.route.breaks or (), strict=True)
        # A break of no length at the end of the stop may as well be taken later.
        return sum(
            start + rest.duration <= with_tolerance(current.start) or with_tolerance(start) < self.free_from
            for rest, start in starts
        )

    @property
    def _breaks_due(self) -> list[Break]:
        due = self.tour.vehicle.breaks[self._breaks_taken :]
        return [rest.replace(window=None, windows=windows_within(rest, self.free_from)) for rest in due]

    def _less_returns(self, limits: dict[str, float] | None) -> dict[str, float | None]:
        returned: Counter[str] = Counter()
        for stop in self.done:
            returned.update(stop.request.returns if stop.action == "delivery" else None)
        return {measure: _left(most, returned[measure]) for measure, most in (limits or {}).items()}


def _rested(end: float, breaks: Sequence[ItineraryBreak], time: float) -> float:
    """Return when a driver can leave a stop, after any breaks there that began before `time`."""
    for rest in breaks:
        if rest.start <= with_tolerance(end) and end < time:
            end = rest.end
    return end


def _left(limit: float | None, used: float) -> float | None:
    return None if limit is None else max(limit - used, 0.0)

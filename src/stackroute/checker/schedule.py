"""One route on one type of vehicle: its legs, its services and the constraints on its times."""

import copy
import dataclasses
import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from stackroute.checker.scheduling.timeline import Ride, Timeline, TimelineBreak
from stackroute.checker.stops import ResolvedStop
from stackroute.checker.units import room, units
from stackroute.problem import Problem, Route, Vehicle, with_tolerance
from stackroute.problem.windows import Interval


class Schedule:
    """A route on one type of vehicle, with all that its times and its cost follow from.

    Attributes:
        given: The route as the plan states it.
        stops: Its stops, with the loads at the start first.
        start_loads: The number of those loads.
        visits: The other stops. Visit i is event i + 1 of the timeline.
        windows: The windows of each event, whatever the plan states.
        stated: The time that the plan states for each event, if any.
        timeline: The constraints on the times, without rehandling.
    """

    def __init__(self, problem: Problem, vehicle: Vehicle, given: Route, stops: list[ResolvedStop]) -> None:
        self.problem, self.vehicle, self.given, self.stops = problem, vehicle, given, stops
        visits = [stop.visit for stop in stops if stop.visit is not None]
        self.start_loads = len(stops) - len(visits)
        self.visits = stops[self.start_loads :]
        self.sizes = {stop.request.id: stop.request.size for stop in stops}
        names = [vehicle.start, *(visit.location for visit in visits)]
        services = [
            visit.service_for(vehicle.id) + (visit.setup_for(vehicle.id) if before != here else 0.0)
            if visit.setup or visit.setup_by_vehicle or visit.service_by_vehicle
            else visit.service
            for visit, (before, here) in zip(visits, pairwise(names), strict=True)
        ]
        if vehicle.end is not None:
            names.append(vehicle.end)
        index, travel = problem.location_index, problem.travel(vehicle)
        places = np.array([index[name] for name in names], dtype=np.intp)
        self.leg_distances: list[float] = travel.distance(places[:-1], places[1:]).tolist()
        self.distance = sum(self.leg_distances, 0.0)
        legs: list[float] = travel.duration(places[:-1], places[1:]).tolist()
        if vehicle.end is None:
            legs.append(0.0)
        leaves, due = vehicle.window or (0.0, math.inf)
        self.windows: list[Sequence[Interval]] = [
            ((leaves, math.inf),),
            *(visit.all_windows for visit in visits),
            ((0.0, due),),
        ]
        departures = (given.departure, *(stop.given.start for stop in stops[: self.start_loads]))
        departure = next((time for time in departures if time is not None), None)
        self.stated = [departure, *(stop.given.start for stop in self.visits), given.end]
        changes = [0 if stop.partner is None else 1 if stop.is_pickup else -1 for stop in stops]
        self.timeline = Timeline(
            [
                windows if time is None else narrowed(windows, time)
                for windows, time in zip(self.windows, self.stated, strict=True)
            ],
            [0.0, *services, 0.0],
            legs,
            list(accumulate(changes, initial=0))[self.start_loads :],
            [
                Ride(self.event(stop.partner), self.event(stop.position), stop.request.max_ride_time)
                for stop in self.visits
                if stop.request.max_ride_time is not None and stop.partner is not None and not stop.is_pickup
            ],
            self._breaks(),
            is_open=vehicle.end is None,
        )

    def event(self, position: int) -> int:
        """Return the event of a stop. A load at the start belongs to the departure."""
        return max(position - self.start_loads + 1, 0)

    def stop_at(self, event: int) -> ResolvedStop:
        """Return the stop of an event, or the nearest stop for the departure and the end."""
        return self.stops[min(self.start_loads + max(event - 1, 0), len(self.stops) - 1)]

    def reordered(self, stops: list[ResolvedStop]) -> "Schedule":
        """Return the same route with the loads at the start in another order."""
        other = copy.copy(self)
        other.stops, other.visits = stops, stops[self.start_loads :]
        return other

    def rehandled_size(self, names: Sequence[str]) -> float:
        """Return the total size of these requests."""
        return sum(self.sizes[name] for name in names)

    def rehandling_time(self, names: Sequence[str]) -> float:
        """Return the time to rehandle these requests."""
        # A rate of 0 times an infinite sum would give NaN, which passes every test of a deadline.
        rate = self.vehicle.rehandle_time
        return rate * self.rehandled_size(names) if rate and names else 0.0

    def timeline_with(self, rehandled: Sequence[Sequence[str] | None]) -> Timeline:
        """Return the constraints on the times, given what each stop rehandles."""
        if not self.vehicle.rehandle_time or not any(rehandled):
            return self.timeline
        busy = self.timeline.busy.copy()
        for position, names in enumerate(rehandled):
            busy[self.event(position)] += self.rehandling_time(names or ())
        return dataclasses.replace(self.timeline, busy=busy)

    def amounts_on_board(self, measure: str) -> list[int]:
        """Return the units of a measure on board at first, and after each stop."""
        aboard = [0]
        for stop in self.stops:
            change = units((stop.request.amounts or {}).get(measure, 0.0))
            if not stop.is_pickup:
                change = units((stop.request.returns or {}).get(measure, 0.0)) - change
            aboard.append(aboard[-1] + (0 if stop.partner is None else change))
        return aboard

    def _breaks(self) -> list[TimelineBreak]:
        breaks, stated = [], self.given.breaks
        for index, rest in enumerate(self.vehicle.breaks):
            windows: Sequence[Interval] = rest.all_windows
            if stated is not None and len(stated) == len(self.vehicle.breaks):
                windows = narrowed(windows, stated[index])
            barred = frozenset(
                gap
                for measure, limit in (rest.limits or {}).items()
                for gap, aboard in enumerate(self.amounts_on_board(measure)[self.start_loads :])
                if aboard > room(limit)
            )
            breaks.append(TimelineBreak(windows, rest.duration, barred))
        return breaks


def narrowed(windows: Sequence[Interval], stated: float) -> Sequence[Interval]:
    """Return the window of one moment that a stated time leaves of some windows, or none."""
    for opens, closes in windows:
        if opens <= stated <= closes:
            return ((stated, stated),)
        if max(opens, stated) <= with_tolerance(min(closes, stated)):
            return ((max(opens, stated), min(closes, stated)),)
    return ()

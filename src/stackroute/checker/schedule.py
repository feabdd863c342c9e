"""The times of one route on one type of vehicle."""

import math
from collections.abc import Sequence

from stackroute.checker.stops import ResolvedStop
from stackroute.checker.violation import Violation, figure
from stackroute.problem import Problem, Vehicle, with_tolerance


class Schedule:
    """The legs and windows of a route on one type of vehicle, from which its start times follow.

    `legs[i]` is the travel time to stop i. The last leg leads to the end, and is 0 on an open route.
    """

    def __init__(self, problem: Problem, vehicle: Vehicle, stops: list[ResolvedStop]) -> None:
        self.problem, self.vehicle, self.stops = problem, vehicle, stops
        names = [vehicle.start, *(stop.visit.location for stop in stops)]
        if vehicle.end is not None:
            names.append(vehicle.end)
        places = [problem.location_index[name] for name in names]
        self.leg_distances: list[float] = problem.distance(places[:-1], places[1:]).tolist()
        self.distance = sum(self.leg_distances)
        self.legs: list[float] = problem.duration(places[:-1], places[1:]).tolist()
        if vehicle.end is None:
            self.legs.append(0.0)
        self.leaves, self.due = vehicle.window or (0.0, math.inf)
        self.windows = [stop.visit.window or (0.0, math.inf) for stop in stops]
        self.sizes = {stop.request.id: stop.request.size for stop in stops}

    def earliest_start(self, position: int, departure: float) -> float:
        """Return when service can start, after leaving the stop before at `departure`."""
        return max(departure + self.legs[position], self.windows[position][0])

    def rehandling_time(self, names: Sequence[str]) -> float:
        """Return the time to rehandle these requests."""
        # A rate of 0 times an infinite sum would give NaN, which passes every test of a deadline.
        rate = self.vehicle.rehandle_time
        return rate * sum(self.sizes[name] for name in names) if rate else 0.0

    def start_times(self, rehandled: Sequence[Sequence[str]]) -> tuple[list[float], list[Violation]]:
        """Return the start of each service, given what each stop rehandles, and the rules broken."""
        starts, violations = [], []
        clock = self.leaves
        for stop, (_, closes), names in zip(self.stops, self.windows, rehandled, strict=True):
            clock = self.earliest_start(stop.position, clock)
            stated = stop.given.start
            if stated is not None:
                if clock > with_tolerance(stated):
                    earliest, claimed = self._told_apart(clock, stated)
                    complaint = f"is stated to start at {claimed}, but cannot before {earliest}"
                    violations.append(stop.violation("start_time", complaint))
                clock = max(clock, stated)
            if clock > with_tolerance(closes):
                start, due = self._told_apart(clock, closes)
                complaint = f"starts at {start}, after its window closes at {due}"
                violations.append(stop.violation("window", complaint))
            starts.append(clock if stated is None else stated)
            clock = clock + stop.visit.service + self.rehandling_time(names)
        clock += self.legs[-1]
        if clock > with_tolerance(self.due):
            end, due = self._told_apart(clock, self.due)
            complaint = (
                f"vehicle {self.vehicle.id!r} then ends its route at {end}, after its window closes at {due}"
            )
            violations.append(self.stops[-1].violation("vehicle_window", complaint))
        return starts, violations

    def _told_apart(self, later: float, earlier: float) -> tuple[str, str]:
        """Return two times as text that shows their order, although a clock may round them alike."""
        if self.problem.clock is None or not math.isfinite(later):
            return figure(later), figure(earlier)
        one, other = map(self.problem.time_text, (later, earlier))
        return (f"just past {other}" if one == other else one), other

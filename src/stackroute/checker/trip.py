"""One route as driven by one kind of vehicle: its legs and its clock."""

import math
from collections.abc import Sequence

from stackroute.checker.calls import Call
from stackroute.checker.violation import Violation, figure
from stackroute.problem import Problem, Vehicle, with_tolerance


class Trip:
    """`legs[i]` is the travel time to call i. The last leg leads to the end, and is 0 on an open route."""

    def __init__(self, problem: Problem, vehicle: Vehicle, calls: list[Call]) -> None:
        self.problem, self.vehicle, self.calls = problem, vehicle, calls
        names = [vehicle.start, *(call.visit.location for call in calls)]
        if vehicle.end is not None:
            names.append(vehicle.end)
        places = [problem.location_index[name] for name in names]
        self.leg_distances: list[float] = problem.distance(places[:-1], places[1:]).tolist()
        self.distance = sum(self.leg_distances)
        self.legs: list[float] = problem.duration(places[:-1], places[1:]).tolist()
        if vehicle.end is None:
            self.legs.append(0.0)
        self.leaves, self.due = vehicle.window or (0.0, math.inf)
        self.windows = [call.visit.window or (0.0, math.inf) for call in calls]
        self.sizes = {call.request.id: call.request.size for call in calls}

    def earliest_start(self, position: int, departure: float) -> float:
        """When service can start, after leaving the call before at `departure`."""
        return max(departure + self.legs[position], self.windows[position][0])

    def rehandling_time(self, names: Sequence[str]) -> float:
        # Nothing times an overflowed sum would be NaN, which misses no deadline.
        rate = self.vehicle.rehandle_time
        return rate * sum(self.sizes[name] for name in names) if rate else 0.0

    def schedule(self, rehandled: Sequence[Sequence[str]]) -> tuple[list[float], list[Violation]]:
        """The start of each service, given what each call rehandles, and the rules of time that it breaks."""
        starts, violations = [], []
        clock = self.leaves
        for call, (_, closes), names in zip(self.calls, self.windows, rehandled, strict=True):
            clock = self.earliest_start(call.position, clock)
            stated = call.stop.start
            if stated is not None:
                if clock > with_tolerance(stated):
                    earliest, claimed = self._told_apart(clock, stated)
                    complaint = f"is stated to start at {claimed}, but cannot before {earliest}"
                    violations.append(call.violation("start_time", complaint))
                clock = max(clock, stated)
            if clock > with_tolerance(closes):
                start, due = self._told_apart(clock, closes)
                complaint = f"starts at {start}, after its window closes at {due}"
                violations.append(call.violation("window", complaint))
            starts.append(clock if stated is None else stated)
            clock = clock + call.visit.service + self.rehandling_time(names)
        clock += self.legs[-1]
        if clock > with_tolerance(self.due):
            end, due = self._told_apart(clock, self.due)
            complaint = (
                f"vehicle {self.vehicle.id!r} then ends its route at {end}, after its window closes at {due}"
            )
            violations.append(self.calls[-1].violation("vehicle_window", complaint))
        return starts, violations

    def _told_apart(self, later: float, earlier: float) -> tuple[str, str]:
        """Both in the form in which times were given. A clock rounds, and may show them alike."""
        if self.problem.clock is None or not math.isfinite(later):
            return figure(later), figure(earlier)
        one, other = map(self.problem.time_text, (later, earlier))
        return (f"just past {other}" if one == other else one), other

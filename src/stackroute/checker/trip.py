"""One route as driven by one kind of vehicle: its legs and its clock."""

import math
from collections.abc import Sequence

from stackroute.checker.calls import Call
from stackroute.checker.violation import Violation, figure
from stackroute.problem import Problem, Vehicle, widened


class Trip:
    """`legs[i]` is the travel time to call i. The last leg leads to the end, and is 0 on an open route."""

    def __init__(self, problem: Problem, vehicle: Vehicle, calls: list[Call]) -> None:
        self.vehicle, self.calls = vehicle, calls
        names = [vehicle.start, *(call.visit.location for call in calls)]
        if vehicle.end is not None:
            names.append(vehicle.end)
        places = [problem.location_index[name] for name in names]
        self.distance: float = sum(problem.distance(places[:-1], places[1:]).tolist())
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
        return self.vehicle.rehandle_time * sum(self.sizes[name] for name in names)

    def schedule(self, rehandled: Sequence[Sequence[str]]) -> tuple[list[float], list[Violation]]:
        """The start of each service, given what each call rehandles, and the rules of time that it breaks."""
        starts, violations = [], []
        clock = self.leaves
        for call, (_, closes), names in zip(self.calls, self.windows, rehandled, strict=True):
            clock = self.earliest_start(call.position, clock)
            stated = call.stop.start
            if stated is not None:
                if clock > widened(stated):
                    complaint = f"is stated to start at {figure(stated)}, but cannot before {figure(clock)}"
                    violations.append(call.violation("start_time", complaint))
                clock = max(clock, stated)
            if clock > widened(closes):
                complaint = f"starts at {figure(clock)}, after its window closes at {figure(closes)}"
                violations.append(call.violation("window", complaint))
            starts.append(clock if stated is None else stated)
            clock = clock + call.visit.service + self.rehandling_time(names)
        clock += self.legs[-1]
        if clock > widened(self.due):
            complaint = (
                f"vehicle {self.vehicle.id!r} then ends its route at {figure(clock)}, "
                f"after its window closes at {figure(self.due)}"
            )
            violations.append(self.calls[-1].violation("vehicle_window", complaint))
        return starts, violations

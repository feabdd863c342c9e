"""How late each stop of a route may end."""

import math

from stackroute.checker.schedule import Schedule
from stackroute.problem import with_tolerance


class Deadlines:
    """The latest start and departure of each stop of a route.

    `latest_departure` looks ahead with a margin, so it serves only to prune. `is_late` decides.
    """

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.latest_start = [
            with_tolerance(closes if stop.given.start is None else min(closes, stop.given.start))
            for stop, (_, closes) in zip(schedule.stops, schedule.windows, strict=True)
        ] + [with_tolerance(schedule.due)]
        self.latest_departure = [math.inf] * len(schedule.stops)
        latest = self.latest_start[-1]
        self._urgent = [len(schedule.stops)] * len(schedule.stops)
        for stop in reversed(schedule.stops):
            at = stop.position
            if at + 1 < len(schedule.stops):
                self._urgent[at] = at + 1 if latest == self.latest_start[at + 1] else self._urgent[at + 1]
            self.latest_departure[at] = with_tolerance(with_tolerance(latest) - schedule.legs[at + 1])
            latest = min(self.latest_start[at], self.latest_departure[at] - stop.visit.service)

    @property
    def can_bind(self) -> bool:
        """Whether rehandling can make the route late."""
        return self.schedule.vehicle.rehandle_time > 0 and self.latest_departure[0] < math.inf

    def most_urgent(self, position: int) -> str:
        """Return words for the deadline that is missed first as the departure from a stop gets later."""
        stops, urgent = self.schedule.stops, self._urgent[position]
        return f"stop {stops[urgent].index + 1}" if urgent < len(stops) else "the end of the route"

    def start(self, position: int, departure: float) -> float:
        """Return when a stop starts or, past the last one, when the route ends."""
        if position == len(self.schedule.stops):
            return departure + self.schedule.legs[position]
        return max(
            self.schedule.earliest_start(position, departure),
            self.schedule.stops[position].given.start or 0.0,
        )

    def is_late(self, position: int, departure: float) -> bool:
        """Return whether leaving a stop at `departure` misses a deadline further on."""
        if departure > self.latest_departure[position]:
            return True
        return self.start(position + 1, departure) > self.latest_start[position + 1]

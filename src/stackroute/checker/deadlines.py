"""How late each call of a route may end."""

import math

from stackroute.checker.trip import Trip
from stackroute.problem import with_tolerance


class Deadlines:
    """`latest_departure` looks ahead with a margin, so it only prunes; `is_late` has the last word."""

    def __init__(self, trip: Trip) -> None:
        self.trip = trip
        self.latest_start = [
            with_tolerance(closes if call.stop.start is None else min(closes, call.stop.start))
            for call, (_, closes) in zip(trip.calls, trip.windows, strict=True)
        ] + [with_tolerance(trip.due)]
        self.latest_departure = [math.inf] * len(trip.calls)
        latest = self.latest_start[-1]
        self._urgent = [len(trip.calls)] * len(trip.calls)
        for call in reversed(trip.calls):
            at = call.position
            if at + 1 < len(trip.calls):
                self._urgent[at] = at + 1 if latest == self.latest_start[at + 1] else self._urgent[at + 1]
            self.latest_departure[at] = with_tolerance(with_tolerance(latest) - trip.legs[at + 1])
            latest = min(self.latest_start[at], self.latest_departure[at] - call.visit.service)

    @property
    def can_bind(self) -> bool:
        return self.trip.vehicle.rehandle_time > 0 and self.latest_departure[0] < math.inf

    def most_urgent(self, position: int) -> str:
        """The deadline that is missed first by leaving a call later and later."""
        calls, urgent = self.trip.calls, self._urgent[position]
        return f"stop {calls[urgent].index + 1}" if urgent < len(calls) else "the end of the route"

    def start(self, position: int, departure: float) -> float:
        """When a call starts or, past the last one, when the route ends."""
        if position == len(self.trip.calls):
            return departure + self.trip.legs[position]
        return max(self.trip.earliest_start(position, departure), self.trip.calls[position].stop.start or 0.0)

    def is_late(self, position: int, departure: float) -> bool:
        """Whether leaving a call at `departure` misses a deadline further on."""
        if departure > self.latest_departure[position]:
            return True
        return self.start(position + 1, departure) > self.latest_start[position + 1]

"""What rehandling does to the times and the cost of a route, during the search for its loading."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from stackroute.checker.hold_states import HoldState
from stackroute.checker.item_sets import ItemSets
from stackroute.checker.schedule import Schedule
from stackroute.checker.scheduling.labels import BEFORE_DEPARTURE, TimeLabel, TimeLabelling
from stackroute.checker.stops import ResolvedStop
from stackroute.checker.units import amount

# Loadings whose costs differ by no more than this share are taken as equal.
_RESOLUTION = 1e-12


class Progress(NamedTuple):
    """The schedules that are left after some stops, and what their rehandling has cost."""

    labels: Sequence[TimeLabel] = ()
    cost: float = 0.0

    def dominates(self, other: "Progress") -> bool:
        """Return whether this can go on in every way that the other can, at no more cost."""
        return self.cost <= other.cost and all(
            any(own.dominates(label) for own in self.labels) for label in other.labels
        )


class RehandlingEffects:
    """The times and the cost along a loading, and the bound by which dearer loadings are dropped.

    Attributes:
        count: Whether it matters at all how much is rehandled.
        best: The least cost of rehandling and duration among the loadings found so far.
    """

    def __init__(self, schedule: Schedule, item_sets: ItemSets, shortest: float | None) -> None:
        self.schedule, self.item_sets = schedule, item_sets
        vehicle, timeline = schedule.vehicle, schedule.timeline
        rehandles = shortest is not None and any(part.rehandles for part in vehicle.hold)
        takes_time = rehandles and vehicle.rehandle_time > 0
        self._size_rate = vehicle.rehandle_cost if rehandles else 0.0
        self._duration_rate = vehicle.cost_per_duration if takes_time else 0.0
        self._shortest = shortest or 0.0
        limit = math.inf if self._duration_rate and vehicle.max_duration is None else vehicle.max_duration
        self._labelling = None
        if takes_time and (
            limit is not None or timeline.rides or timeline.breaks or timeline.latest_ends[0] < math.inf
        ):
            self._labelling = TimeLabelling(timeline, limit)
        self.count = bool(self._labelling or self._size_rate)
        self.best = math.inf
        # For each stop, the size that is loaded from there on and is sure to be rehandled.
        self._sure = [0] * (len(schedule.stops) + 1)
        if self.count and len(vehicle.hold) == 1:
            self._sure = list(accumulate(map(self._buries, reversed(schedule.stops)), initial=0))[::-1]

    def _buries(self, stop: ResolvedStop) -> int:
        """Return the size of the item loaded at a stop if something on board leaves before it, and else 0."""
        if not stop.is_pickup or stop.is_unordered or stop.partner is None:
            return 0
        earlier = self.item_sets.aboard[stop.position] & self.item_sets.delivered & ((1 << stop.partner) - 1)
        return self.item_sets.sizes[stop.position] if earlier else 0

    def initial(self) -> Progress:
        """Return the progress at the departure."""
        return Progress(self._labelling.advance(BEFORE_DEPARTURE, 0, 0.0) if self._labelling else ())

    def after(self, stop: ResolvedStop, before: Progress, moved: int, hold: HoldState) -> Progress | str:
        """Return the progress after a stop that rehandles these items, or why that leads nowhere."""
        labels, event = before.labels, self.schedule.event(stop.position)
        if self._labelling and event:
            labels = self._labelling.advance(labels, event, self._busy(event, moved))
            if stop is self.schedule.stops[-1]:
                labels = self._labelling.advance(labels, event + 1, 0.0)
            if not labels:
                return self._why_late(event, before, moved)
        progress = Progress(labels, before.cost + self._price(moved))
        if self.best < math.inf and not self._is_better(self._bound(stop, progress, hold)):
            return ""
        return progress

    def allow(self, stop: ResolvedStop, before: Progress, moved: int) -> bool:
        """Return whether rehandling these items, and so any more than these, is still worth a try."""
        event, sure = self.schedule.event(stop.position), amount(self._sure[stop.position])
        labels = before.labels
        if self._labelling:
            # More rehandling may be just what meets the stated end of an open route.
            if stop is self.schedule.stops[-1] and self.schedule.timeline.is_open:
                return self._is_better(before.cost + self._price(moved))
            if not (labels := self._labelling.advance(labels, event, self._busy(event, moved))):
                return False
        return self._is_better(before.cost + self._price(moved) + self._still_to_pay(labels, event, sure))

    def record(self, final: Progress) -> bool:
        """Note the cost of a whole loading, and return whether no other can be cheaper."""
        self.best = final.cost + self._still_to_pay(final.labels, len(self.schedule.visits) + 1, 0.0)
        return not self._is_better(self._duration_rate * self._shortest)

    def _is_better(self, cost: float) -> bool:
        return self.best == math.inf or cost < self.best * (1 - _RESOLUTION)

    def _price(self, moved: int) -> float:
        return self._size_rate * amount(self.item_sets.size(moved)) if self._size_rate else 0.0

    def _busy(self, event: int, moved: int) -> float:
        return self.schedule.timeline.busy[event] + self.schedule.rehandling_time(self.item_sets.names(moved))

    def _bound(self, stop: ResolvedStop, progress: Progress, hold: HoldState) -> float:
        """Return a lower bound on the cost: what lies above an item that leaves sooner must be moved."""
        in_the_way = 0
        for content in hold:
            below = 0
            for level in content.levels:
                if below:
                    in_the_way |= level & -(below & -below)
                below |= level & self.item_sets.delivered
        size = amount(self.item_sets.size(in_the_way) + self._sure[stop.position + 1])
        event = self.schedule.event(stop.position) + (stop is self.schedule.stops[-1])
        return progress.cost + self._still_to_pay(progress.labels, event, size)

    def _still_to_pay(self, labels: Sequence[TimeLabel], event: int, size: float) -> float:
        """Return a bound on the cost of the duration and of further rehandling, of at least this size."""
        cost = self._size_rate * size if self._size_rate else 0.0
        if self._duration_rate:
            ahead = self.schedule.timeline.remaining[event] + self.schedule.vehicle.rehandle_time * size
            duration = min(label.elapsed[0] for label in labels) + ahead
            cost += self._duration_rate * max(duration, self._shortest)
        return cost

    def _why_late(self, event: int, before: Progress, moved: int) -> str:
        """Return words for the deadline that rehandling misses first."""
        timeline, visits = self.schedule.timeline, self.schedule.visits
        clock = min((label.now for label in before.labels), default=0.0)
        clock = max(clock + timeline.legs[event - 1], timeline.windows[event][0][0]) + self._busy(
            event, moved
        )
        if clock <= timeline.latest_ends[event]:
            return "rehandling leaves the route without a schedule"
        for later in range(event + 1, len(visits) + 1):
            clock += timeline.legs[later - 1]
            if clock > timeline.closes(later):
                return f"rehandling makes stop {(visits[later - 1].index or 0) + 1} late"
            clock += timeline.busy[later]
        return "rehandling makes the end of the route late"

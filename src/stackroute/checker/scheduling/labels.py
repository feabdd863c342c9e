"""Dynamic programming along a route that decides whether it has a schedule, and how short that can be.

Once windows and breaks are chosen, all constraints bound a time or the difference of two. The rest of the
route wants the present to be early, and the departure and the pickups of open rides to be late. If the
present is T, the latest value of each of those times is min(latest, T - elapsed), and all reach theirs
at once. So two numbers for each of them describe a partial schedule exactly.
"""

import operator
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from stackroute.checker.scheduling.timeline import Choice, Timeline, lasts_at_most
from stackroute.problem import with_tolerance


class TimeLabel(NamedTuple):
    """The schedules up to the end of an event that share one choice of windows and breaks.

    Attributes:
        now: The earliest end of the event.
        taken: The number of breaks that are over.
        elapsed: The least time since the departure, if that is followed, and since each open ride began.
        latest: The latest value of each of those moments.
        choice: The windows and breaks.
    """

    now: float
    taken: int
    elapsed: tuple[float, ...]
    latest: tuple[float, ...]
    choice: Choice | None

    def dominates(self, other: "TimeLabel") -> bool:
        """Return whether this label can go on in every way that the other can, and no more slowly."""
        return (
            self.taken == other.taken
            and self.now <= other.now
            and all(map(operator.ge, self.latest, other.latest))
            and all(map(operator.le, self.elapsed, other.elapsed))
        )


BEFORE_DEPARTURE = (TimeLabel(0.0, 0, (), (), None),)


class TimeLabelling:
    """The extension of labels from event to event.

    Args:
        timeline: The constraints.
        max_duration: A limit on the route's duration, or `None` if the duration is of no interest.
        spare: How many dominated labels to keep at each event.
    """

    def __init__(self, timeline: Timeline, max_duration: float | None, spare: int = 0) -> None:
        self.timeline, self.max_duration, self.spare = timeline, max_duration, spare
        self._followed = {ride.pickup for ride in timeline.rides} | (
            {0} if max_duration is not None else set()
        )
        # For each delivery with a limit: where a label keeps the ride, the limit, and whether to forget it.
        self._closing: dict[int, tuple[int, float, bool]] = {}
        ending = {ride.delivery: ride for ride in timeline.rides}
        live: list[int] = []
        for event in range(len(timeline.windows)):
            if ride := ending.get(event):
                self._closing[event] = live.index(ride.pickup), ride.limit, ride.pickup > 0
                if ride.pickup:
                    live.remove(ride.pickup)
            if event in self._followed:
                live.append(event)

    def run(self) -> tuple[Sequence[TimeLabel], int]:
        """Return the labels of the last event and its number, or none and the first event without any."""
        labels: Sequence[TimeLabel] = BEFORE_DEPARTURE
        for event, busy in enumerate(self.timeline.busy):
            if not (labels := self.advance(labels, event, busy)):
                break
        return labels, event

    def advance(self, labels: Iterable[TimeLabel], event: int, busy: float) -> list[TimeLabel]:
        """Return the labels at the end of an event that takes this long, given those of the event before."""
        found = [longer for label in labels for longer in self._extensions(label, event, busy)]
        if self.max_duration is not None:
            rest = self.timeline.remaining[event]
            found = [x for x in found if lasts_at_most(x.elapsed[0] + rest, self.max_duration, x.now + rest)]
        if len(found) < 2:
            return found
        found.sort(key=lambda label: (label.now, label.elapsed, [-time for time in label.latest]))
        kept: list[TimeLabel] = []
        dominated: list[TimeLabel] = []
        by_breaks: defaultdict[int, list[TimeLabel]] = defaultdict(list)
        for label in found:
            rivals = by_breaks[label.taken]
            if any(other.dominates(label) for other in reversed(rivals)):
                dominated.append(label)
            else:
                rivals.append(label)
                kept.append(label)
        return kept + dominated[: self.spare]

    def _extensions(self, label: TimeLabel, event: int, busy: float) -> Iterator[TimeLabel]:
        timeline, ride = self.timeline, self._closing.get(event)
        leg = timeline.legs[event - 1] if event else 0.0
        for run in timeline.runs_before(event, label.taken):
            if label.now > with_tolerance(run.latest_begin):
                continue
            lag = leg + run.length
            arrival = max(label.now + lag, run.earliest_end)
            deadline = min(timeline.latest_ends[event], with_tolerance(timeline.break_deadlines[run.taken]))
            for window in timeline.windows_of(event, busy):
                start, last = max(arrival, window[0]), window[1]
                if start + busy > deadline:
                    break
                if ride:
                    slot, limit, _ = ride
                    if not lasts_at_most(label.elapsed[slot] + lag, limit, start):
                        break
                    began = min(label.latest[slot], run.latest_begin - label.elapsed[slot])
                    last = min(last, began + limit)
                if start > with_tolerance(last):
                    continue
                left = min(run.latest_begin, last - lag)
                latest = [
                    min(at, left - since) for at, since in zip(label.latest, label.elapsed, strict=True)
                ]
                elapsed = [
                    max(since + lag, start - at) + busy
                    for at, since in zip(latest, label.elapsed, strict=True)
                ]
                if ride and ride[2]:
                    del latest[ride[0]], elapsed[ride[0]]
                if event in self._followed:
                    latest.append(last + busy)
                    elapsed.append(0.0)
                choice = Choice(label.choice, run, window)
                yield TimeLabel(start + busy, run.taken, tuple(elapsed), tuple(latest), choice)

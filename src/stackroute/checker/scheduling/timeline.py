"""The constraints on the times of one route."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from stackroute.problem import with_tolerance
from stackroute.problem.windows import Interval


class Ride(NamedTuple):
    """A limit on the time from the end of one event to the start of a later one."""

    pickup: int
    delivery: int
    limit: float


class TimelineBreak(NamedTuple):
    """A break, with the gaps in which the load is too great for it."""

    windows: Sequence[Interval]
    duration: float
    barred_gaps: frozenset[int]


class BreakRun(NamedTuple):
    """Some consecutive breaks, each in a chosen window, as the gap that holds them sees them.

    Attributes:
        taken: The number of the vehicle's breaks that are over after these.
        length: The sum of their durations.
        latest_begin: The latest time at which the gap may begin.
        earliest_end: The earliest time at which it may end.
    """

    taken: int
    length: float = 0.0
    latest_begin: float = math.inf
    earliest_end: float = 0.0


class Choice(NamedTuple):
    """The window of an event and the breaks in the gap before it, linked to the choices before that."""

    previous: "Choice | None"
    breaks: BreakRun
    window: Interval


@dataclass
class Timeline:
    """The events of a route: the departure, the stops and the end. Gap i lies between events i and i + 1.

    Attributes:
        windows: The windows in which each event may start. A stated time is a window of one moment.
        busy: How long each event takes.
        legs: The travel time in each gap.
        aboard: The number of requests on board in each gap.
        rides: The limits on ride times, in the order of their deliveries.
        breaks: The breaks, in order.
        is_open: Whether the route ends as its last stop does.
    """

    windows: list[Sequence[Interval]]
    busy: list[float]
    legs: list[float]
    aboard: list[int]
    rides: list[Ride]
    breaks: list[TimelineBreak]
    is_open: bool

    def windows_of(self, event: int, busy: float) -> Sequence[Interval]:
        """Return the windows of an event that takes this long. An open route cannot wait for a stated end."""
        if not self.is_open or event != len(self.legs) - 1 or not self.windows[-1]:
            return self.windows[event]
        earliest = self.windows[-1][0][0] - busy
        return [(max(opens, earliest), closes) for opens, closes in self.windows[event]]

    def runs_before(self, event: int, taken: int) -> Iterator[BreakRun]:
        """Yield the ways to take none or some of the breaks that are left, just before an event."""
        for run in self._runs[taken]:
            if run.taken > taken and (
                max(event - 1, 0) in self.breaks[run.taken - 1].barred_gaps
                or (self.is_open and event == len(self.legs))
            ):
                return
            # Before the departure and after the end, the load is that of the nearest gap.
            after_end = self.breaks[run.taken :] if event == len(self.legs) else ()
            if not any(event - 1 in rest.barred_gaps for rest in after_end):
                yield run

    @cached_property
    def _runs(self) -> list[list[BreakRun]]:
        """For each number of breaks taken, the undominated runs that can follow, the shortest first."""
        runs = []
        for taken in range(len(self.breaks) + 1):
            longest = [BreakRun(taken)]
            runs.append(longest.copy())
            for rest in self.breaks[taken:]:
                longer = [
                    BreakRun(
                        done + 1, length + rest.duration, min(begin, closes - length), at + rest.duration
                    )
                    for done, length, begin, end in longest
                    for opens, closes in rest.windows
                    if (at := max(end, opens)) <= with_tolerance(closes)
                ]
                longest = []
                for run in sorted(longer, key=lambda run: (run.earliest_end, -run.latest_begin)):
                    if not longest or run.latest_begin > longest[-1].latest_begin:
                        longest.append(run)
                runs[-1] += longest
        return runs

    @cached_property
    def break_deadlines(self) -> list[float]:
        """For each number of breaks taken, the latest time from which the others can still be taken."""
        return [
            max((run.latest_begin for run in runs if run.taken == len(self.breaks)), default=-1.0)
            for runs in self._runs
        ]

    @cached_property
    def latest_ends(self) -> list[float]:
        """For each event, a time after which it cannot end. It has a margin, so it serves only to prune."""
        ends = [math.inf] * len(self.windows)
        for event in range(len(self.legs), 0, -1):
            latest = min(self.closes(event), ends[event] - self.busy[event])
            ends[event - 1] = with_tolerance(with_tolerance(max(latest, -1.0)) - self.legs[event - 1])
        return ends

    @cached_property
    def remaining(self) -> list[float]:
        """For each event, the travel and service from its end to the end of the route."""
        times = [0.0] * len(self.windows)
        for gap in reversed(range(len(self.legs))):
            times[gap] = self.legs[gap] + self.busy[gap + 1] + times[gap + 1]
        return times

    def closes(self, event: int) -> float:
        """Return when the last window of an event closes."""
        return self.windows[event][-1][1] if self.windows[event] else -1.0

    def break_starts(self, times: Sequence[float]) -> list[float]:
        """Return the earliest start of each break, given a start of each event that leaves room for them."""
        starts: list[float] = []
        gap, free_from, needed = -1, 0.0, 0.0
        for rest in self.breaks:
            while True:
                fitting = (opens for opens, closes in rest.windows if free_from <= with_tolerance(closes))
                start = max(free_from, next(fitting, free_from))
                if gap == len(self.legs) or (
                    max(gap, 0) not in rest.barred_gaps
                    and max(start, needed) + rest.duration <= with_tolerance(times[gap + 1])
                ):
                    break
                gap += 1
                free_from = times[gap] + self.busy[gap]
                needed = free_from + (self.legs[gap] if gap < len(self.legs) else 0.0)
            starts.append(start)
            free_from, needed = start + rest.duration, needed + rest.duration
        return starts


def lasts_at_most(length: float, limit: float | None, end: float) -> bool:
    """Return whether a span of time keeps to a limit. It is known no better than the moment when it ends."""
    return limit is None or end + (length - limit) <= with_tolerance(end)

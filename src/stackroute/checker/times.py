"""The times of a route, or the rules that leave it without a schedule."""

import dataclasses
import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from stackroute.checker.schedule import Schedule, narrowed
from stackroute.checker.scheduling.best import best_starts
from stackroute.checker.scheduling.labels import TimeLabelling
from stackroute.checker.scheduling.timeline import Ride, Timeline, lasts_at_most
from stackroute.checker.violation import Violation, ViolationKind, figure
from stackroute.problem import with_tolerance


class Times(NamedTuple):
    """When the departure, each visit and the end take place, and when each break starts."""

    starts: list[float]
    breaks: tuple[float, ...] | None


def find_times(
    schedule: Schedule, rehandled: Sequence[Sequence[str] | None]
) -> tuple[Times, list[Violation]]:
    """Return the best times that keep to those stated, given what each stop rehandles, and the rules broken.

    A route without a schedule gets its earliest times.
    """
    timeline, breaks = schedule.timeline_with(rehandled), schedule.given.breaks
    violations = list(_misstated(schedule))
    if (starts := best_starts(timeline)) is None:
        starts, late = _earliest_starts(schedule, timeline)
        violations += late or _conflicts(schedule, timeline, starts)
    else:
        violations += _excess_duration(schedule, starts)
        breaks = tuple(timeline.break_starts(starts)) if breaks is None else breaks
    kept = [found if time is None else time for found, time in zip(starts, schedule.stated, strict=True)]
    return Times(kept, breaks), violations


def _of_vehicle(schedule: Schedule, kind: ViolationKind, complaint: str) -> Violation:
    return Violation(kind, f"vehicle {schedule.vehicle.id!r} {complaint}", schedule.stops[0].route)


def _told_apart(schedule: Schedule, later: float, earlier: float) -> tuple[str, str]:
    """Return two times as text that shows their order, although a clock may round them alike."""
    one, other = _moment(schedule, later), _moment(schedule, earlier)
    return (f"just past {other}" if one == other else one), other


def _moment(schedule: Schedule, time: float) -> str:
    has_clock = schedule.problem.clock is not None and math.isfinite(time)
    return schedule.problem.time_text(time) if has_clock else figure(time)


def _misstated(schedule: Schedule) -> Iterator[Violation]:
    """Yield the faults in the form of the stated times, which the timeline passes over."""
    departure, stated, due = schedule.stated[0], schedule.given.breaks, len(schedule.vehicle.breaks)
    for stop in schedule.stops[: schedule.start_loads]:
        start = stop.given.start
        if start is not None and departure is not None and not narrowed([(departure, departure)], start):
            complaint = f"is stated to start at {_moment(schedule, start)}, but it is loaded at the departure"
            yield stop.violation("start_time", f"{complaint}, at {_moment(schedule, departure)}")
    if stated is not None and len(stated) != due:
        complaint = f"has {due} break{'s' * (due != 1)}, but the route states the start of {len(stated)}"
        yield _of_vehicle(schedule, "break", complaint)


def _earliest_starts(schedule: Schedule, timeline: Timeline) -> tuple[list[float], list[Violation]]:
    """Return the earliest times without breaks or ride limits, and the windows and stated times missed."""
    violations = []
    clock, departure = schedule.windows[0][0][0], schedule.stated[0]
    if departure is not None:
        if clock > with_tolerance(departure):
            opening, claimed = _told_apart(schedule, clock, departure)
            complaint = f"is stated to leave at {claimed}, before its window opens at {opening}"
            violations.append(_of_vehicle(schedule, "departure", complaint))
        clock = max(clock, departure)
    starts = [clock]
    for event, stop in enumerate(schedule.visits, 1):
        clock = clock + timeline.busy[event - 1] + timeline.legs[event - 1]
        stated, windows = stop.given.start, schedule.windows[event]
        reached = max(clock, stated or 0.0)
        opens, closes = next((w for w in windows if reached <= with_tolerance(w[1])), windows[-1])
        clock = max(clock, opens)
        if stated is not None and clock > with_tolerance(stated):
            earliest, claimed = _told_apart(schedule, clock, stated)
            if opens > max(windows[0][0], reached) and stated == reached:
                complaint = f"is stated to start at {claimed}, between windows; the next opens at {earliest}"
                violations.append(stop.violation("window", complaint))
            else:
                complaint = f"is stated to start at {claimed}, but cannot before {earliest}"
                violations.append(stop.violation("start_time", complaint))
        clock = max(clock, reached)
        if clock > with_tolerance(closes):
            start, due = _told_apart(schedule, clock, closes)
            which = "last window" if len(windows) > 1 else "window"
            violations.append(
                stop.violation("window", f"starts at {start}, after its {which} closes at {due}")
            )
        starts.append(clock)
    starts.append(clock + timeline.busy[-2] + timeline.legs[-1])
    return starts, [*violations, *_wrong_end(schedule, timeline, starts[-1])]


def _wrong_end(schedule: Schedule, timeline: Timeline, earliest: float) -> Iterator[Violation]:
    stated, last, name = schedule.stated[-1], schedule.stops[-1], f"vehicle {schedule.vehicle.id!r}"
    if stated is not None and earliest > with_tolerance(stated):
        end, claimed = _told_apart(schedule, earliest, stated)
        yield last.violation(
            "end", f"{name} is stated to end its route at {claimed}, but cannot before {end}"
        )
    elif stated is not None and timeline.is_open and timeline.windows[-2]:
        windows = timeline.windows_of(len(timeline.legs) - 1, timeline.busy[-2])
        if not any(
            opens <= with_tolerance(closes) and opens + timeline.busy[-2] <= with_tolerance(stated)
            for opens, closes in windows
        ):
            complaint = f"{name} is stated to end its route at {_moment(schedule, stated)}"
            yield last.violation("end", f"{complaint}, but an open route ends when its last stop does")
    clock, closes = max(earliest, stated or 0.0), schedule.windows[-1][0][1]
    if clock > with_tolerance(closes):
        end, due = _told_apart(schedule, clock, closes)
        complaint = f"{name} then ends its route at {end}, after its window closes at {due}"
        yield last.violation("vehicle_window", complaint)


def _excess_duration(schedule: Schedule, starts: list[float]) -> Iterator[Violation]:
    limit, duration = schedule.vehicle.max_duration, starts[-1] - starts[0]
    if limit is not None and not lasts_at_most(duration, limit, starts[-1]):
        event = next(at for at, time in enumerate(starts) if not lasts_at_most(time - starts[0], limit, time))
        least = "at least " * (None in (schedule.stated[0], schedule.stated[-1]))
        complaint = f"the route takes {least}{figure(duration)}, over the max_duration of {figure(limit)}"
        yield schedule.stop_at(event).violation("max_duration", complaint)


def _conflicts(schedule: Schedule, timeline: Timeline, earliest: list[float]) -> list[Violation]:
    """Return the breaks, and then the ride limits, that cannot be kept together with those before them."""
    violations = []
    kept = dataclasses.replace(timeline, rides=[], breaks=[])
    for index, rest in enumerate(timeline.breaks):
        trial = dataclasses.replace(kept, breaks=[*kept.breaks, rest])
        labels, event = TimeLabelling(trial, None).run()
        if labels:
            kept = trial
        else:
            violations.append(_missed_break(schedule, timeline, index, event))
    offsets = list(accumulate(map(float.__add__, timeline.busy, timeline.legs), initial=0.0))
    rides = []
    for ride in timeline.rides:
        pickup, delivery, limit = ride
        least = max(offsets[delivery] - offsets[pickup], earliest[delivery] - timeline.closes(pickup))
        least -= timeline.busy[pickup]
        if lasts_at_most(least, limit, earliest[delivery]):
            rides.append(ride)
        else:
            complaint = f"its ride takes at least {figure(least)}, over its max_ride_time of {figure(limit)}"
            violations.append(schedule.stop_at(delivery).violation("max_ride_time", complaint))

    def conflict(limits: list[Ride]) -> bool:
        return not TimeLabelling(dataclasses.replace(kept, rides=limits), None).run()[0]

    if rides and conflict(rides):
        _, delivery, limit = rides[
            bisect_left(range(len(rides) - 1), True, key=lambda n: conflict(rides[: n + 1]))
        ]
        complaint = f"no schedule keeps its ride within its max_ride_time of {figure(limit)}"
        violations.append(schedule.stop_at(delivery).violation("max_ride_time", complaint))
    # At the very edge of the tolerance, sums that are taken in another order may be judged differently.
    return violations or [schedule.stops[-1].violation("window", "no schedule keeps to all the windows")]


def _missed_break(schedule: Schedule, timeline: Timeline, index: int, event: int) -> Violation:
    rest, stated, name = timeline.breaks[index], schedule.given.breaks, f"break {index + 1}"
    if stated is not None and len(stated) == len(timeline.breaks):
        start = _moment(schedule, stated[index])
        if not rest.windows:
            return _of_vehicle(schedule, "break", f"is stated to start {name} at {start}, outside its window")
        if index and stated[index - 1] + timeline.breaks[index - 1].duration > with_tolerance(stated[index]):
            complaint = f"is stated to start {name} at {start}, before break {index} is over"
            return _of_vehicle(schedule, "break", complaint)
        name += f", stated to start at {start}"
    elif math.isfinite(rest.windows[-1][1]):
        name += f", which must start by {_moment(schedule, rest.windows[-1][1])}"
    load = ", with no more on board than its limits allow" if rest.barred_gaps else ""
    complaint = (
        f"no schedule gets past this stop and has room for the {figure(rest.duration)} of {name}{load}"
    )
    return schedule.stop_at(event).violation("break", complaint)

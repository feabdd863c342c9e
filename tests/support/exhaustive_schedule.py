"""The reference for schedules: every choice of windows and of gaps for breaks, solved by longest paths."""

import math
from typing import NamedTuple

from stackroute.problem import with_tolerance

# A break's gap is the index of the stop that follows it, or one of these.
BEFORE_DEPARTURE, AFTER_END = -1, math.inf


class Task(NamedTuple):
    """A stop: the travel time to it, its windows, and how long it keeps the vehicle."""

    travel: float
    windows: tuple
    busy: float


def least_duration(vehicle, tasks, rides, may_rest, enough=-math.inf):
    """The shortest duration of a legal schedule, or None. The last task is the end of the route.

    `rides` are (index of the pickup or None, index of the delivery, limit). `may_rest(rest, gap)` says
    whether the load allows a break in a gap. A duration of at most `enough` ends the search.
    """
    best = None
    for windows, rests in choices(vehicle, tasks, may_rest):
        # The tolerance may make a schedule legal, but must not shorten one that is legal without it.
        found = (
            duration_of(vehicle, tasks, rides, windows, rests, limit) for limit in (float, with_tolerance)
        )
        duration = next((each for each in found if each is not None), None)
        if duration is not None and duration <= with_tolerance(vehicle.max_duration):
            best = duration if best is None else min(best, duration)
            if best <= enough:
                break
    return best


def choices(vehicle, tasks, may_rest):
    """A window for each task, and (gap, window) for each break, where the earliest times allow them."""
    breaks, opens = vehicle.breaks, (vehicle.window or (0, None))[0]

    def go_on(gap, free, arrival, windows, rests):
        """`free` is when a break could start, and `arrival` when the next task could."""
        if len(rests) < len(breaks):
            rest = breaks[len(rests)]
            for early, late in rest.all_windows:
                outside = gap in (BEFORE_DEPARTURE, AFTER_END)
                nearest = {BEFORE_DEPARTURE: 0, AFTER_END: len(tasks) - 1}.get(gap, gap)
                if free <= with_tolerance(late) and may_rest(rest, nearest):
                    over = max(free, early) + rest.duration
                    later = max(over, arrival + (0 if outside else rest.duration))
                    yield from go_on(gap, over, later, windows, [*rests, (gap, (early, late))])
        if gap == BEFORE_DEPARTURE:
            leaves = max(free, opens)
            yield from go_on(0, leaves, leaves + tasks[0].travel, windows, rests)
        elif gap == AFTER_END:
            if len(rests) == len(breaks):
                yield windows, rests
        else:
            for early, late in tasks[gap].windows:
                if arrival <= with_tolerance(late):
                    done = max(arrival, early) + tasks[gap].busy
                    following = gap + 1 if gap + 1 < len(tasks) else AFTER_END
                    travel = 0 if following == AFTER_END else tasks[following].travel
                    yield from go_on(following, done, done + travel, [*windows, (early, late)], rests)

    return go_on(BEFORE_DEPARTURE, 0, 0, [], [])


def duration_of(vehicle, tasks, rides, windows, rests, limit_of):
    """Each arc (a, b, gap) says that time b is at least time a plus the gap."""
    end, arcs = len(tasks) - 1, []

    def within(event, window):
        arcs.append(("zero", event, window[0]))
        if window[1] < math.inf:
            arcs.append((event, "zero", -limit_of(window[1])))

    def before(gap):
        return ("departure", 0) if gap == 0 else (gap - 1, tasks[gap - 1].busy)

    within("departure", vehicle.window or (0, math.inf))
    for index, (task, window) in enumerate(zip(tasks, windows, strict=True)):
        resting = sum(
            rest.duration for rest, (gap, _) in zip(vehicle.breaks, rests, strict=True) if gap == index
        )
        event, busy = before(index)
        arcs.append((event, index, busy + task.travel + resting))
        within(index, window)
    for index, (rest, (gap, window)) in enumerate(zip(vehicle.breaks, rests, strict=True)):
        name = f"break {index}"
        within(name, window)
        if index:
            arcs.append((f"break {index - 1}", name, vehicle.breaks[index - 1].duration))
        if gap == BEFORE_DEPARTURE:
            arcs.append((name, "departure", rest.duration))
        elif gap == AFTER_END:
            arcs.append((end, name, 0))
        else:
            arcs += [(before(gap)[0], name, before(gap)[1]), (name, gap, rest.duration)]
    for pickup, delivery, limit in rides:
        event, busy = before(0 if pickup is None else pickup + 1)
        arcs.append((delivery, event, -busy - limit_of(limit)))
    lengths = longest_paths(arcs, "zero") and longest_paths(arcs, "departure")
    return lengths and lengths[end]


def longest_paths(arcs, source):
    """Bellman and Ford's algorithm; None if a cycle has a positive length."""
    length = {source: 0}
    for _ in range(len({head for _, head, _ in arcs}) + 2):
        changed = False
        for tail, head, gap in arcs:
            if tail in length and length[tail] + gap > length.get(head, -math.inf):
                length[head], changed = length[tail] + gap, True
        if not changed:
            return length
    return None

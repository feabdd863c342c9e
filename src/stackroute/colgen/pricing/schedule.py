"""The rules of a schedule that forward labels keep, as cpp/pricing/schedule_extension.hpp reads them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from stackroute.colgen.pricing.time_windows import TimeWindows
from stackroute.colgen.pricing.travel import busy_times, own_nodes
from stackroute.problem import with_tolerance
from stackroute.problem.indexed import AT_START, IndexedProblem, VehicleType
from stackroute.problem.windows import Interval


@dataclass(frozen=True)
class ScheduleLimits:
    """Times count from the earliest departure, and limits include the tolerance. Lists are by own node.

    Attributes:
        busy: The service and setup time that is part of the travel times from a node.
        setup: The further setup time, which is due if the node before has another location.
        location: A number for each location.
        windows: The windows, cut down to the tightened one.
        longest: From a pickup, the most time until its delivery starts; from the start, until the end.
        breaks: The windows and the duration of each break.
        latest_break: By the number of breaks taken, the last moment at which the others can still begin.
        departures: Each number of breaks that can be taken before the departure, with the earliest time then.
    """

    busy: list[float]
    setup: list[float]
    location: list[int]
    windows: list[list[Interval]]
    longest: list[float]
    breaks: list[tuple[list[Interval], float]]
    latest_break: list[float]
    departures: list[tuple[int, float]]


def schedule_limits(
    indexed: IndexedProblem, vehicle: VehicleType, times: TimeWindows
) -> ScheduleLimits | None:
    """Return the limits of a vehicle type, or `None` if `times` says all that there is."""
    if vehicle.schedule is None or not vehicle.has_deadlines:
        return None
    departure = float(indexed.early[vehicle.start])

    def shifted(windows: Iterable[Interval]) -> list[Interval]:
        return [(early - departure, with_tolerance(late) - departure) for early, late in windows]

    busy, setup = busy_times(indexed, vehicle)
    longest = times.longest - setup
    breaks = [(shifted(rest.windows), rest.duration) for rest in vehicle.schedule.breaks]
    if not (breaks or setup.any() or longest.min() < math.inf or max(map(len, indexed.windows)) > 1):
        return None
    stated = [*map(shifted, indexed.windows), *[[(0.0, math.inf)]] * 2]
    windows = [
        [(max(early, first), min(late, last)) for early, late in own if early <= last and late >= first]
        for own, first, last in zip(stated, times.early.tolist(), times.late.tolist(), strict=True)
    ]
    location = indexed.location[own_nodes(indexed, vehicle)]
    location[location == AT_START] = location[-2]
    return ScheduleLimits(
        busy.tolist(),
        setup.tolist(),
        location.tolist(),
        windows,
        longest.tolist(),
        breaks,
        _latest_breaks(breaks),
        _departures(breaks),
    )


def _latest_breaks(breaks: list[tuple[list[Interval], float]]) -> list[float]:
    latest = [math.inf]
    for windows, duration in reversed(breaks):
        last = latest[-1] - duration
        latest.append(max((min(late, last) for early, late in windows if early <= last), default=-math.inf))
    return latest[::-1]


def _departures(breaks: list[tuple[list[Interval], float]]) -> list[tuple[int, float]]:
    departures, time = [(0, 0.0)], -math.inf
    for taken, (windows, duration) in enumerate(breaks, 1):
        time = duration + min((max(early, time) for early, late in windows if time <= late), default=math.inf)
        departures.append((taken, max(time, 0.0)))
    return departures

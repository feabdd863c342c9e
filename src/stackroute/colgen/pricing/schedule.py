"""The rules of a schedule that labels keep, as cpp/pricing/schedule_extension.hpp reads them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from stackroute.colgen.pricing.time_windows import TimeWindows
from stackroute.colgen.pricing.travel import busy_times, own_nodes
from stackroute.problem import with_tolerance
from stackroute.problem.indexed import AT_START, IndexedProblem
from stackroute.problem.vehicle_types import VehicleType
from stackroute.problem.windows import Interval


@dataclass(frozen=True)
class ScheduleLimits:
    """The rules for one direction. Times are those of `TimeWindows`, and are negated for the backward one.

    Attributes:
        busy: By own node, the service and setup time that is part of the travel times from there.
        setup: By own node, the further setup time, which is due if the node before has another location.
        location: By own node, a number for its location.
        windows: By own node, its windows, cut down to the tightened one.
        longest: By own node, the limit on the ride or the duration that the direction begins there.
        breaks: The windows and the duration of each break, in the order in which the direction takes them.
        begins: The earliest time at the direction's origin.
    """

    busy: list[float]
    setup: list[float]
    location: list[int]
    windows: list[list[Interval]]
    longest: list[float]
    breaks: list[tuple[list[Interval], float]]
    begins: float

    @property
    def latest_break(self) -> list[float]:
        """By the number of breaks taken, the last moment at which the others can still begin."""
        latest = [math.inf]
        for windows, duration in reversed(self.breaks):
            last = latest[-1] - duration
            latest.append(max((min(b, last) for a, b in windows if a <= last), default=-math.inf))
        return latest[::-1]

    @property
    def departures(self) -> list[tuple[int, float]]:
        """Each number of breaks that may be taken before the route begins, with the earliest time then."""
        departures, time = [(0, self.begins)], -math.inf
        for taken, (windows, duration) in enumerate(self.breaks, 1):
            time = duration + min((max(a, time) for a, b in windows if time <= b), default=math.inf)
            departures.append((taken, max(time, self.begins)))
        return departures


def schedule_limits(
    indexed: IndexedProblem, vehicle: VehicleType, times: TimeWindows
) -> tuple[ScheduleLimits, ScheduleLimits] | None:
    """Return a vehicle type's forward and backward limits, or `None` if `times` says all that there is."""
    if (rules := vehicle.schedule) is None or not vehicle.has_deadlines:
        return None
    n, departure = indexed.requests, float(indexed.early[vehicle.start])

    def shifted(windows: Iterable[Interval]) -> list[Interval]:
        return [(early - departure, with_tolerance(late) - departure) for early, late in windows]

    busy, setup = busy_times(indexed, vehicle)
    partners = np.array([*range(n, 2 * n), *range(n), 2 * n + 1, 2 * n])
    longest = times.longest - setup
    # Concatenation relies on every limit being shorter than its windows would allow.
    longest[times.late[partners] - times.early <= longest] = math.inf
    several_windows = max(map(len, indexed.windows)) > 1
    if not (
        rules.breaks or rules.cost_per_duration or setup.any() or several_windows or min(longest) < math.inf
    ):
        return None
    stated = [*map(shifted, indexed.windows), *[[(0.0, math.inf)]] * 2]
    windows = [
        [(max(early, first), min(late, last)) for early, late in own if early <= last and late >= first]
        for own, first, last in zip(stated, times.early.tolist(), times.late.tolist(), strict=True)
    ]
    location = indexed.location[own_nodes(indexed, vehicle)]
    location[location == AT_START] = location[-2]
    breaks = [(shifted(rest.windows), rest.duration) for rest in rules.breaks]
    ahead = ScheduleLimits(
        busy.tolist(), setup.tolist(), location.tolist(), windows, longest.tolist(), breaks, 0.0
    )
    return ahead, replace(
        ahead,
        windows=[_mirrored(own, 0.0) for own in windows],
        longest=longest[partners].tolist(),
        breaks=[(_mirrored(own, duration), duration) for own, duration in reversed(breaks)],
        begins=-float(times.late[-1]),
    )


def _mirrored(windows: list[Interval], duration: float) -> list[Interval]:
    """Return, in negated time, when something can end that starts in these windows."""
    return [(-late - duration, -early - duration) for early, late in reversed(windows)]

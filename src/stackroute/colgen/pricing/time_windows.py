"""Travel times and tightened windows for one vehicle type."""

import math
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from stackroute.colgen.pricing.travel import busy_times, own_nodes, with_shortest_paths
from stackroute.control import StopToken
from stackroute.problem import with_tolerance
from stackroute.problem.features import Component, supports
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.travel import Flags, Floats, Indices
from stackroute.problem.vehicle_types import VehicleType


@dataclass(frozen=True)
class TimeWindows:
    """The times of one vehicle type's network, counted from its earliest departure.

    Attributes:
        travel: The time from the start of service at one node to the arrival at the next.
        shortest: The same by way of any stops.
        metric: Whether the times obey the triangle inequality.
        early: The opening of each node's window.
        late: Its closing, which is finite.
        longest: The most time from the start of a pickup to that of its delivery, and from the start node to
            the end. It is infinite at other nodes.
    """

    travel: Floats
    shortest: Floats
    metric: bool
    early: Floats
    late: Floats
    longest: Floats

    def can_visit(self, *nodes: Indices | int) -> Flags:
        """Return whether the windows let a route have these nodes in this order. The arguments broadcast."""
        time, in_time = self.early[nodes[0]], np.True_
        for previous, node in pairwise(nodes):
            time = np.maximum(time + self.shortest[previous, node], self.early[node])
            in_time = in_time & (time <= self.late[node])
        return np.asarray(in_time)

    def can_span(self, *nodes: Indices | int) -> Flags:
        """Return whether these nodes can be served in this order within the `longest` time of the first."""
        limit = self.longest[nodes[0]]
        if np.isinf(limit).all():
            return np.asarray(True)
        time, latest, elapsed = self.early[nodes[0]], self.late[nodes[0]], np.float64(0.0)
        for previous, node in pairwise(nodes):
            elapsed = elapsed + self.shortest[previous, node]
            time = np.maximum(time + self.shortest[previous, node], self.early[node])
            latest = np.minimum(latest, self.late[node] - elapsed)
        return np.asarray(np.maximum(elapsed, time - latest) <= limit)


def time_windows(
    indexed: IndexedProblem, vehicle: VehicleType, longest_delay: float, stop: StopToken
) -> TimeWindows:
    """Return the times of a vehicle type, where rehandling takes at most `longest_delay` at one stop.

    Raises:
        Stopped: If a limit comes first.
        OverflowError: If the times are too large for a finite horizon.
    """
    n, nodes = indexed.requests, own_nodes(indexed, vehicle)
    if vehicle.has_deadlines:
        departure = indexed.early[vehicle.start]
        early, late = np.maximum(indexed.early[nodes], departure) - departure, indexed.late[nodes] - departure
        busy, longest = busy_times(indexed, vehicle)[0], _longest(indexed, vehicle)
        travel = indexed.duration(nodes[:, None], nodes, vehicle) + busy[:, None]
        # Travel times are capped beyond every limit, since a user may forbid a leg by a huge number.
        last_named, delays = _span_of_rules(indexed, vehicle)
        limits = np.array([*late, *longest, last_named + delays])
        clipped = 2 * float(limits.max(initial=0.0, where=np.isfinite(limits))) + 1
        travel = np.minimum(travel, clipped + (busy[:, None] if vehicle.schedule else 0.0))
        horizon = with_tolerance(
            max(early.max(), last_named) + travel.max(axis=1).sum() + n * longest_delay + delays
        )
        late = np.minimum(late, 1.001 * horizon)
        if vehicle.schedule is None:
            last_return = max(0.0, (late[n:-2] + travel[n:-2, -1]).max() + longest_delay)
            late[-1] = min(late[-1], with_tolerance(last_return))
        if not math.isfinite(late[-1]):
            raise OverflowError("the times have no finite horizon")
        # A span is a difference of two times, and has their tolerance.
        last = departure + late.max()
        longest += 2 * (with_tolerance(last) - last)
        times = TimeWindows(*with_shortest_paths(indexed, travel, stop), early, late, longest)
    else:
        # Counting stops in place of time keeps paths finite and gives the directions a half-way point.
        steps, size = 1.0 - np.eye(len(nodes)), len(nodes)
        times = TimeWindows(
            steps, steps, True, np.zeros(size), np.full(size, size - 1.0), np.full(size, np.inf)
        )
    if supports(Component.WINDOW_TIGHTENING, indexed.problem):
        _tighten(times, n)
    times.late[-2] = max(0.0, times.late[-1])
    return times


def _span_of_rules(indexed: IndexedProblem, vehicle: VehicleType) -> tuple[float, float]:
    """Return the last time that a window of the schedule names, and the most time for breaks and setup."""
    if (rules := vehicle.schedule) is None:
        return 0.0, 0.0
    windows = chain(*indexed.windows, *(rest.windows for rest in rules.breaks))
    last = max(time for window in windows for time in window if time < math.inf)
    delays = sum(rest.duration for rest in rules.breaks) + busy_times(indexed, vehicle)[1].sum()
    return max(last - float(indexed.early[vehicle.start]), 0.0), float(delays)


def _longest(indexed: IndexedProblem, vehicle: VehicleType) -> Floats:
    n, longest = indexed.requests, np.full(indexed.stops + 2, np.inf)
    if vehicle.schedule:
        longest[:n] = indexed.max_ride_time + np.add(*busy_times(indexed, vehicle))[:n]
        longest[-2] = vehicle.schedule.max_duration
    return longest


def _tighten(times: TimeWindows, n: int) -> None:
    early, late, shortest = times.early, times.late, times.shortest
    pickups = np.arange(n)
    ride = shortest[pickups, pickups + n]
    early[:n] = np.maximum(early[:n], shortest[-2, :n])
    early[:n] = np.maximum(early[:n], early[n:-2] - times.longest[:n])
    late[n:-2] = np.minimum(late[n:-2], late[:n] + times.longest[:n])
    early[n:-2] = np.maximum(early[n:-2], early[:n] + ride)
    late[n:-2] = np.minimum(late[n:-2], late[-1] - shortest[n:-2, -1])
    late[:n] = np.minimum(late[:n], late[n:-2] - ride)

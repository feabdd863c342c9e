"""Travel times and tightened windows for one vehicle type."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from stackroute.colgen.pricing.travel import own_nodes, with_shortest_paths
from stackroute.control import StopToken
from stackroute.problem import with_tolerance
from stackroute.problem.features import Component, supports
from stackroute.problem.indexed import IndexedProblem, VehicleType
from stackroute.problem.travel import Flags, Floats, Indices


@dataclass(frozen=True)
class TimeWindows:
    """The times of one vehicle type's network, counted from its earliest departure.

    Attributes:
        travel: The time from the start of service at one node to the arrival at the next.
        shortest: The same by way of any stops.
        metric: Whether the times obey the triangle inequality.
        early: The opening of each node's window.
        late: Its closing, which is finite.
    """

    travel: Floats
    shortest: Floats
    metric: bool
    early: Floats
    late: Floats

    def can_visit(self, *nodes: Indices | int) -> Flags:
        """Return whether the windows let a route have these nodes in this order. The arguments broadcast."""
        time, in_time = self.early[nodes[0]], np.True_
        for previous, node in pairwise(nodes):
            time = np.maximum(time + self.shortest[previous, node], self.early[node])
            in_time = in_time & (time <= self.late[node])
        return np.asarray(in_time)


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
        travel = indexed.duration(nodes[:, None], nodes) + indexed.service[nodes, None]
        # Travel times are capped beyond every deadline, since a user may forbid a leg by a huge number.
        travel = np.minimum(travel, 2 * float(late.max(initial=0.0, where=np.isfinite(late))) + 1)
        horizon = with_tolerance(early.max() + travel.max(axis=1).sum() + n * longest_delay)
        late = np.minimum(late, 1.001 * horizon)
        last_return = max(0.0, (late[n:-2] + travel[n:-2, -1]).max() + longest_delay)
        late[-1] = min(late[-1], with_tolerance(last_return))
        if not math.isfinite(late[-1]):
            raise OverflowError("the times have no finite horizon")
        times = TimeWindows(*with_shortest_paths(indexed, travel, stop), early, late)
    else:
        # Counting stops in place of time keeps paths finite and gives the directions a half-way point.
        steps, size = 1.0 - np.eye(len(nodes)), len(nodes)
        times = TimeWindows(steps, steps, True, np.zeros(size), np.full(size, size - 1.0))
    if supports(Component.WINDOW_TIGHTENING, indexed.problem):
        _tighten(times, n)
    times.late[-2] = max(0.0, times.late[-1])
    return times


def _tighten(times: TimeWindows, n: int) -> None:
    early, late, shortest = times.early, times.late, times.shortest
    pickups = np.arange(n)
    ride = shortest[pickups, pickups + n]
    early[:n] = np.maximum(early[:n], shortest[-2, :n])
    early[n:-2] = np.maximum(early[n:-2], early[:n] + ride)
    late[n:-2] = np.minimum(late[n:-2], late[-1] - shortest[n:-2, -1])
    late[:n] = np.minimum(late[:n], late[n:-2] - ride)

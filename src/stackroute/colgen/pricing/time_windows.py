"""Travel times and tightened windows for one kind of vehicle."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from stackroute.colgen.layout import Flags, Indices, Layout
from stackroute.control import StopToken
from stackroute.problem import with_tolerance
from stackroute.problem.travel import Floats


@dataclass(frozen=True)
class TimeWindows:
    """TimeWindows count from the vehicle's departure, and every window is finite.

    `shortest` may pass through other stops, so that reasoning with it holds without the triangle inequality.
    """

    travel: Floats
    shortest: Floats
    early: Floats
    late: Floats
    metric: bool

    def can_visit(self, *nodes: Indices | int) -> Flags:
        """Whether a route may have these nodes in this order. The arguments broadcast."""
        time, in_time = self.early[nodes[0]], np.True_
        for previous, node in pairwise(nodes):
            time = np.maximum(time + self.shortest[previous, node], self.early[node])
            in_time = in_time & (time <= self.late[node])
        return np.asarray(in_time)


def has_deadlines(layout: Layout, kind: int) -> bool:
    windows = [*(visit.window for visit in layout.visits), layout.vehicles[kind].window]
    return any(window and window[1] < math.inf for window in windows)


def vehicle_times(layout: Layout, kind: int, longest_delay: float, stop: StopToken) -> TimeWindows | None:
    """`longest_delay` bounds the rehandling at one stop. `None` if stopped first."""
    n, size = layout.requests, layout.stops + 2
    if not has_deadlines(layout, kind):
        # Counting stops in place of time keeps paths finite and gives the directions a half-way point.
        steps = 1.0 - np.eye(size)
        return _tightened(
            TimeWindows(steps, steps, np.zeros(size), np.full(size, size - 1.0), metric=True), n
        )
    travel = layout.seen_by(kind, layout.durations)
    own = layout.vehicles[kind].window or (0.0, None)
    windows = [*(visit.window or (0.0, None) for visit in layout.visits), own, own]
    early = np.array([max(opens, own[0]) for opens, _ in windows]) - own[0]
    late = np.array([with_tolerance(closes) for _, closes in windows]) - own[0]
    # A leg that outlasts every deadline need be no longer, as when a huge number forbids it.
    travel = np.minimum(travel, 2 * float(late.max(initial=0.0, where=np.isfinite(late))) + 1)
    horizon = with_tolerance(early.max() + travel.max(axis=1).sum() + n * longest_delay)
    late = np.minimum(late, 1.001 * horizon)
    late[-1] = min(late[-1], with_tolerance(max(0.0, (late[n:-2] + travel[n:-2, -1]).max() + longest_delay)))
    if not math.isfinite(late[-1]):
        raise OverflowError("the times have no finite horizon")

    shortest = travel.copy()
    np.fill_diagonal(shortest, 0.0)
    direct = shortest.copy()
    problem = layout.problem
    if problem.durations is not None or problem.distances is not None:
        for node in range(layout.stops):
            if stop.stopped():
                return None
            np.minimum(shortest, shortest[:, node, None] + shortest[node], out=shortest)
    # Sums of rounded lengths may undercut a direct leg by a few bits, which the windows' tolerance absorbs.
    metric = bool(np.all(shortest[:-1] >= direct[:-1] * (1 - 1e-15)))
    return _tightened(TimeWindows(travel, shortest, early, late, metric), n)


def _tightened(times: TimeWindows, n: int) -> TimeWindows:
    early, late, shortest = times.early, times.late, times.shortest
    pickups = np.arange(n)
    ride = shortest[pickups, pickups + n]
    early[:n] = np.maximum(early[:n], shortest[-2, :n])
    early[n:-2] = np.maximum(early[n:-2], early[:n] + ride)
    late[n:-2] = np.minimum(late[n:-2], late[-1] - shortest[n:-2, -1])
    late[:n] = np.minimum(late[:n], late[n:-2] - ride)
    late[-2] = max(0.0, late[-1])
    return times

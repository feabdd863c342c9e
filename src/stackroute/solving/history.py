"""How the cost and the bound moved during a solve."""

import math
import threading
from collections.abc import Callable

from stackroute.control import Progress, StopToken
from stackroute.problem import Milestone, Result

_MOST_MILESTONES = 300


class History:
    """The record of how the cost and the bound moved. Call it with each `Progress`, from any thread.

    It passes each call on to `listener`.
    """

    def __init__(
        self, stop: StopToken, listener: Callable[[Progress], None] | None, *, vehicles_first: bool
    ) -> None:
        self._stop, self._listener, self._vehicles_first = stop, listener, vehicles_first
        self._points: list[tuple[float, float | None, int | None, float | None]] = []
        self._lock = threading.Lock()

    def __call__(self, progress: Progress) -> None:
        with self._lock:
            _, cost, vehicles, bound = self._points[-1] if self._points else (0, None, None, None)
            known = (cost, vehicles, bound)
            if progress.cost is not None and math.isfinite(progress.cost):
                # With vehicles first, a bound holds for one number of vehicles only.
                if self._vehicles_first and vehicles != progress.vehicles:
                    bound = None
                cost, vehicles = max(progress.cost, 0.0), progress.vehicles
            if progress.bound is not None and math.isfinite(progress.bound):
                bound = progress.bound
            if (cost, vehicles, bound) != known:
                if len(self._points) == _MOST_MILESTONES - 1:
                    self._thin()
                self._points.append((self._stop.elapsed(), cost, vehicles, bound))
        if self._listener:
            self._listener(progress)

    def _thin(self) -> None:
        """Drop the third of the points that lasted most briefly, which a chart would not show."""
        points = self._points
        briefest = sorted(range(1, len(points) - 1), key=lambda at: points[at + 1][0] - points[at][0])
        dropped = set(briefest[: len(points) // 3])
        self._points = [point for at, point in enumerate(points) if at not in dropped]

    def added_to(self, result: Result) -> Result:
        """Return the result with this history, whose last milestone is the result itself."""
        milestones = [Milestone(*point) for point in self._points]
        if result.cost is not None or result.bound is not None:
            milestones.append(Milestone(result.seconds, result.cost, result.vehicles, result.bound))
        return result.replace(history=milestones)

"""Lower bounds on travel times that hold without the triangle inequality."""

import numpy as np
from numpy.typing import ArrayLike

from stackroute.problem import Problem
from stackroute.problem.travel import Floats
from stackroute.solving.reasons.demands import added

# Rounding can make a straight line a little longer than a detour along it.
_ROUNDING = 1 - 1e-12


class LeastTimes:
    """The quickest way between two locations, which may lead through the stops of any other requests."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.is_direct = problem.distances is None and problem.durations is None
        self._rows: dict[int, Floats] = {}
        self._dwell = np.full(len(problem.locations), np.inf)
        for request in () if self.is_direct else problem.requests:
            for visit in (request.pickup, request.delivery):
                place = problem.location_index[visit.location]
                self._dwell[place] = min(self._dwell[place], visit.service)

    def __call__(self, origins: ArrayLike, targets: ArrayLike) -> Floats:
        if self.is_direct:
            return self._problem.duration(origins, targets) * _ROUNDING
        distinct, rows = np.unique(origins, return_inverse=True)
        table = np.array([self._from(int(origin)) for origin in distinct])
        return table[rows.reshape(np.shape(origins)), np.asarray(targets, dtype=np.intp)] * _ROUNDING

    def _from(self, origin: int) -> Floats:
        """Bellman and Ford's rounds, which are few on a matrix that is nearly a metric."""
        if origin not in self._rows:
            places = np.arange(len(self._dwell))
            best = self._problem.duration(origin, places)
            waiting = np.isfinite(self._dwell)
            while waiting.any():
                through = np.flatnonzero(waiting)[:200, None]
                waiting[through] = False
                onward = added(added(best, self._dwell)[through], self._problem.duration(through, places))
                shorter = onward.min(axis=0)
                waiting |= (shorter < best) & np.isfinite(self._dwell)
                best = np.minimum(best, shorter)
            self._rows[origin] = best
        return self._rows[origin]

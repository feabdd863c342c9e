"""Lower bounds on travel that hold without the triangle inequality."""

import numpy as np
from numpy.typing import ArrayLike

from stackroute.problem import Problem
from stackroute.problem.travel import Floats, Lookup
from stackroute.problem.travel import Travel as Travel

# Rounding can make a straight line a little longer than a detour along it.
_ROUNDING = 1 - 1e-12


def direct_travel(problem: Problem) -> Travel:
    """Return the travel of a vehicle that drives straight from one location to the other."""
    return Travel(problem.distance, problem.duration)


def shortest_travel(problem: Problem) -> Travel:
    """Return lower bounds on the travel between two locations, which may lead through any other stops."""
    if problem.distances is None and problem.durations is None:
        return Travel(
            lambda origins, targets: problem.distance(origins, targets) * _ROUNDING,
            lambda origins, targets: problem.duration(origins, targets) * _ROUNDING,
        )
    service = np.full(len(problem.locations), np.inf)
    for request in problem.requests:
        for visit in (request.pickup, request.delivery):
            place = problem.location_index[visit.location]
            service[place] = min(service[place], visit.service)
    free = np.where(np.isfinite(service), 0.0, np.inf)
    return Travel(_ShortestPaths(problem.distance, free), _ShortestPaths(problem.duration, service))


def saturating_sum(one: ArrayLike, other: ArrayLike) -> Floats:
    """Return the sum, which is infinite where it overflows and so exceeds every limit."""
    with np.errstate(over="ignore"):
        return np.asarray(np.add(one, other))


class _ShortestPaths:
    """A `Lookup` of shortest paths. Passing through a location adds its `node_costs`, or infinity."""

    def __init__(self, direct: Lookup, node_costs: Floats) -> None:
        self._direct, self._node_costs = direct, node_costs
        self._rows: dict[int, Floats] = {}

    def __call__(self, origins: ArrayLike, targets: ArrayLike) -> Floats:
        distinct, rows = np.unique(np.asarray(origins), return_inverse=True)
        table = np.array([self._from(int(origin)) for origin in distinct])
        return table[rows.reshape(np.shape(origins)), np.asarray(targets, dtype=np.intp)] * _ROUNDING

    def _from(self, origin: int) -> Floats:
        """Run the Bellman-Ford algorithm, which needs few rounds on a matrix that is nearly a metric."""
        if origin not in self._rows:
            places, passable = np.arange(len(self._node_costs)), np.isfinite(self._node_costs)
            best, waiting = self._direct(origin, places), passable.copy()
            while waiting.any():
                through = np.flatnonzero(waiting)[:200, None]
                waiting[through] = False
                leaving = saturating_sum(best, self._node_costs)[through]
                shorter = saturating_sum(leaving, self._direct(through, places)).min(axis=0)
                waiting |= (shorter < best) & passable
                best = np.minimum(best, shorter)
            self._rows[origin] = best
        return self._rows[origin]

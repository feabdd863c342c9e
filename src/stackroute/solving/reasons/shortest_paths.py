"""Lower bounds on travel that hold without the triangle inequality."""

import numpy as np
from numpy.typing import ArrayLike

from stackroute.problem import Problem, Vehicle
from stackroute.problem.travel import Floats, Lookup, Travel

# Rounding can make a straight line a little longer than a detour along it.
_ROUNDING = 1 - 1e-12


class ShortestTravel:
    """Lower bounds on each vehicle's travel between two locations, which may lead through any other stops."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._known: dict[object, Travel] = {}

    def __call__(self, vehicle: Vehicle) -> Travel:
        # A stop on the way takes time, but that time is not driving.
        key = (vehicle.profile, vehicle.speed_factor, vehicle.max_driving is None)
        if key not in self._known:
            self._known[key] = self._bounds(vehicle, count_service=key[2])
        return self._known[key]

    def _bounds(self, vehicle: Vehicle, *, count_service: bool) -> Travel:
        problem, direct = self._problem, self._problem.travel(vehicle)
        if problem.distances is None and problem.durations is None and vehicle.profile is None:
            return Travel(
                lambda origins, targets: direct.distance(origins, targets) * _ROUNDING,
                lambda origins, targets: direct.duration(origins, targets) * _ROUNDING,
            )
        service = np.full(len(problem.locations), np.inf)
        for visit in (visit for request in problem.requests for visit in request.visits):
            place = problem.location_index[visit.location]
            service[place] = min(service[place], visit.service, *(visit.service_by_vehicle or {}).values())
        free = np.where(np.isfinite(service), 0.0, np.inf)
        return Travel(
            _ShortestPaths(direct.distance, free),
            _ShortestPaths(direct.duration, service if count_service else free),
        )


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

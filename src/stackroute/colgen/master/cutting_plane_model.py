"""The bundle method's model of the dual: no known route may have a negative reduced cost."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stackroute._core.master import Polyhedron
from stackroute.colgen.master.restricted_master import RestrictedMaster
from stackroute.control import StopToken
from stackroute.problem.indexed import Path
from stackroute.problem.travel import Floats

# Every route pays the dual of the vehicles, so it has further to move than that of a request.
_VEHICLES_WEIGHT = 2.0
_MOST_ROUTES_FOR_A_ROW, _ROUTES_KEPT_FOR_A_ROW = 6, 3
_ZERO, _LEAST_VALUE = 1e-9, 1000.0


@dataclass(frozen=True)
class TrialPoint:
    """The next duals to price at.

    Attributes:
        duals: The duals.
        residual: How far the projection's primal solution violates the master's rows, times a mean dual.
    """

    duals: Floats
    residual: float


class CuttingPlaneModel:
    """The dual constraints of the known routes, for the master's present rows and costs.

    It starts with the master's routes.

    Attributes:
        unit: About the mean dual of a request, in which step sizes are measured.
    """

    def __init__(self, master: RestrictedMaster, centre: Floats) -> None:
        self._master, rows = master, len(centre)
        self.unit = max(master.dual_value(centre), _LEAST_VALUE) / master.indexed.requests
        self._weights = np.ones(rows)
        if master.vehicles_row is not None:
            self._weights[master.vehicles_row] = _VEHICLES_WEIGHT
        self._polyhedron = Polyhedron(rows)
        # The first inequalities give the duals their signs. A row without sides has both, until it gets one.
        lower, upper = master.sides
        self._not_positive = np.flatnonzero(lower == -math.inf)
        self._not_negative = np.flatnonzero((lower < upper) & ((lower > -math.inf) | (upper == math.inf)))
        signs = np.concatenate((np.eye(rows)[self._not_positive], -np.eye(rows)[self._not_negative]))
        self._polyhedron.add(signs, np.zeros(len(signs)))
        if unserved := master.costs.unserved:
            self._polyhedron.add(np.eye(rows)[list(unserved)], np.array(list(unserved.values())))
        self._first_route = len(signs) + len(unserved)
        self._sides = _finite_sides(lower, upper)
        self._routes: dict[Path, None] = {}
        self.add(master.routes)

    def follow_sides(self) -> None:
        """Take up the master's sides, after those of a trial row have changed."""
        lower, upper = self._master.sides
        self._sides = _finite_sides(lower, upper)
        waived = (
            (lower > -math.inf)[self._not_positive],
            ((lower == -math.inf) & (upper < math.inf))[self._not_negative],
        )
        self._polyhedron.set_first_limits(np.where(np.concatenate(waived), math.inf, 0.0))

    def add(self, routes: Iterable[Path]) -> None:
        """Add the constraints of some routes."""
        master, new = self._master, [route for route in routes if route not in self._routes]
        self._polyhedron.add(master.coefficients(new) * self._weights, master.costs.of(new))
        self._routes.update(dict.fromkeys(new))

    def propose(self, centre: Floats, step: float, stop: StopToken) -> TrialPoint | None:
        """Return the duals that maximise the dual objective minus a quadratic penalty.

        The penalty is the squared distance from the stability centre, over twice the step size. The result is
        `None` if the projection is stopped or fails by rounding.
        """
        weights, start = self._weights, centre / self._weights
        if not self._polyhedron.project(start + step * self.unit * self._sides * weights, stop):
            return None
        if len(self._routes) > _MOST_ROUTES_FOR_A_ROW * len(centre):
            self.keep_best(_ROUTES_KEPT_FOR_A_ROW * len(centre))
        point = self._polyhedron.point()
        duals = self._master.signed(np.where(np.abs(point) < _ZERO, 0.0, point * weights))
        return TrialPoint(duals, float(np.abs(point - start).sum()) / step)

    def keep_best(self, count: int) -> list[Path]:
        """Keep and return the routes that are tight at the last trial point, and the `count` cheapest."""
        first, slacks = self._first_route, self._polyhedron.slacks()
        wanted = np.arange(len(slacks)) < first
        wanted[first + np.argsort(slacks[first:], kind="stable")[:count]] = True
        routes = list(self._routes)
        self._routes = dict.fromkeys(routes[index - first] for index in self._polyhedron.keep(wanted)[first:])
        return list(self._routes)


def _finite_sides(lower: Floats, upper: Floats) -> Floats:
    return np.where(lower > -math.inf, lower, np.where(upper < math.inf, upper, 0.0))

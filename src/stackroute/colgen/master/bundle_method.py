"""A proximal bundle method, which nears the best duals in fewer and cheaper rounds than a series of LPs.

It proves nothing by itself: its duals only go to pricing, and its routes to the master.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from stackroute.colgen.context import SearchContext
from stackroute.colgen.master.cutting_plane_model import CuttingPlaneModel, TrialPoint
from stackroute.colgen.master.restricted_master import RestrictedMaster
from stackroute.colgen.pricing.oracle import PricedRoutes
from stackroute.problem.travel import Floats

_FIRST_STEP, _RESUMED_STEP, _SHORTEST_STEP, _LONGEST_STEP = 1.2, 0.7, 0.05, 1000.0
_FEW_ROUTES_FOR_A_REQUEST = 0.15
# Past these the LP takes over, which is sure to end and can prove a master infeasible.
_MOST_STEPS, _MOST_STEPS_FOR_A_ROW, _LARGEST_RISE = 50, 2, 100
_ROUTES_FOR_A_ROW, _SPARE_ROUTES = 1.0, 50


@dataclass(frozen=True)
class BoundForecast:
    """What a step of the bundle method says of the best possible bound.

    Attributes:
        reached: The estimated bound at the stability centre.
        predicted: The model's value at the trial point.
        residual: The trial point's residual. The best bound is at most `predicted` plus some share of it.
    """

    reached: float
    predicted: float
    residual: float


PriceAt = Callable[[Floats, int], tuple[PricedRoutes, float]]
"""A function that prices at some duals and a level of effort, and estimates the bound from what it found."""


class BundleMethod:
    """A proximal bundle method that starts from the stability centre `centre`, whose bound is `value`."""

    def __init__(
        self, context: SearchContext, master: RestrictedMaster, centre: Floats, value: float
    ) -> None:
        self._context, self._master = context, master
        self.centre, self.value = centre, value
        self._step = _FIRST_STEP if value == -math.inf else _RESUMED_STEP
        with context.statistics.timing("bundle"):
            self._model = CuttingPlaneModel(master, centre)

    def improve(
        self, price: PriceAt, converged: Callable[[BoundForecast], bool], level: int
    ) -> BoundForecast | None:
        """Take steps at one level of pricing until `converged`. Return `None` if the LP must take over."""
        master, model, statistics = self._master, self._model, self._context.statistics
        divergence_limit = _LARGEST_RISE * master.indexed.requests * model.unit
        if level:
            self.value = -math.inf  # a more thorough pricing may show the centre to be worth less
        for _ in range(_MOST_STEPS + _MOST_STEPS_FOR_A_ROW * len(self.centre)):
            if (trial := self._propose()) is None:
                break
            statistics.counts["bundle_steps"] += 1
            predicted = master.dual_value(trial.duals)
            found, value = price(trial.duals, level)
            with statistics.timing("bundle"):
                model.add(found.routes)
            rise, predicted_rise = value - self.value, predicted - self.value
            # If no rise is predicted, the centre was overrated: pricing missed a route, or a row has gone.
            if rise > 0 or predicted_rise <= 0:
                self.centre, self.value = self._made_feasible(trial.duals, found, value, predicted), value
            if 0 < predicted_rise < math.inf:
                growth = _step_factor(rise / predicted_rise, len(found.routes) / master.indexed.requests)
                self._step = min(max(self._step * growth, _SHORTEST_STEP), _LONGEST_STEP)
            if converged(forecast := BoundForecast(self.value, predicted, trial.residual)):
                return forecast
            if predicted > divergence_limit:
                break
        return None

    def hand_over(self) -> None:
        """Give the master the routes that are cheapest near the centre."""
        with self._context.statistics.timing("bundle"):
            count = int(_ROUTES_FOR_A_ROW * len(self.centre)) + _SPARE_ROUTES
            self._master.add_routes(self._model.keep_best(count))

    def _propose(self) -> TrialPoint | None:
        if self.value == -math.inf:
            return TrialPoint(self.centre, math.inf)
        with self._context.statistics.timing("bundle"):
            return self._model.propose(self.centre, self._step, self._context.stop)

    def _made_feasible(self, duals: Floats, found: PricedRoutes, value: float, predicted: float) -> Floats:
        """Return the duals shifted or scaled to be feasible for the routes found, where that is easy."""
        if (row := self._master.vehicles_row) is not None:
            duals = duals.copy()
            duals[row] += found.best
        elif not self._master.rows and 0 < value < predicted:
            duals = duals * (value / predicted)
        return duals


def _step_factor(rise_ratio: float, routes_for_a_request: float) -> float:
    """Return the factor for the step size, which grows while pricing finds few columns."""
    if not routes_for_a_request:
        return 6.0
    if routes_for_a_request <= _FEW_ROUTES_FOR_A_REQUEST:
        return 2.0 if rise_ratio > 0 else 1.3
    if rise_ratio > 0.3:
        return 2.0 if rise_ratio > 0.7 else 1.5
    return 0.8 if rise_ratio < -1 else 1.0

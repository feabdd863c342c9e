"""A proximal bundle method, which nears the best duals in fewer and cheaper rounds than a series of LPs.

It proves nothing by itself: its duals only go to pricing, and its routes to the master.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from stackroute.colgen.context import SearchContext
from stackroute.colgen.master.cutting_plane_model import CuttingPlaneModel, Proposal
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
    """The best bound is probably above `seen`, and at most `promised` plus some share of `residual`."""

    seen: float
    promised: float
    residual: float


Price = Callable[[Floats, int], tuple[PricedRoutes, float]]
"""The routes at some duals and a level of effort, and the bound there if they include the best."""


class BundleMethod:
    def __init__(
        self, context: SearchContext, master: RestrictedMaster, centre: Floats, value: float
    ) -> None:
        """`value` is what the duals `centre` are known to be worth."""
        self._context, self._master = context, master
        self.centre, self.value = centre, value
        self._step = _FIRST_STEP if value == -math.inf else _RESUMED_STEP
        with context.statistics.timing("bundle"):
            self._model = CuttingPlaneModel(master, centre)

    def climb(
        self, price: Price, far_enough: Callable[[BoundForecast], bool], level: int
    ) -> BoundForecast | None:
        """ReducedCosts at this level of effort. `None` if the LP must take over."""
        master, bundle, statistics = self._master, self._model, self._context.statistics
        astray = _LARGEST_RISE * master.layout.requests * bundle.unit
        if level:
            self.value = -math.inf  # a more thorough pricing may show the centre to be worth less
        for _ in range(_MOST_STEPS + _MOST_STEPS_FOR_A_ROW * len(self.centre)):
            if (proposal := self._propose()) is None:
                break
            statistics.counts["bundle_steps"] += 1
            promised = master.dual_value(proposal.duals)
            found, value = price(proposal.duals, level)
            with statistics.timing("bundle"):
                bundle.add(found.routes)
            rise, hope = value - self.value, promised - self.value
            # Without hope the centre was overrated: pricing missed a route, or one of its rows has gone.
            if rise > 0 or hope <= 0:
                self.centre, self.value = self._mended(proposal.duals, found, value, promised), value
            if 0 < hope < math.inf:
                growth = _growth(rise / hope, len(found.routes) / master.layout.requests)
                self._step = min(max(self._step * growth, _SHORTEST_STEP), _LONGEST_STEP)
            if far_enough(forecast := BoundForecast(self.value, promised, proposal.residual)):
                return forecast
            if promised > astray:
                break
        return None

    def hand_over(self) -> None:
        """Gives the master the routes that are cheapest near the centre."""
        with self._context.statistics.timing("bundle"):
            count = int(_ROUTES_FOR_A_ROW * len(self.centre)) + _SPARE_ROUTES
            self._master.add_routes(self._model.keep_best(count))

    def _propose(self) -> Proposal | None:
        if self.value == -math.inf:
            return Proposal(self.centre, math.inf)
        with self._context.statistics.timing("bundle"):
            return self._model.propose(self.centre, self._step, self._context.stop)

    def _mended(self, duals: Floats, found: PricedRoutes, value: float, promised: float) -> Floats:
        """Duals that are worth `value` and leave no route with a negative reduced cost, if that is easy."""
        if (row := self._master.vehicles_row) is not None:
            duals = duals.copy()
            duals[row] += found.best
        elif not self._master.rows and 0 < value < promised:
            duals = duals * (value / promised)
        return duals


def _growth(kept_promise: float, routes_for_a_request: float) -> float:
    """Of the step. While pricing finds little, the routes at hand are a good guide even far away."""
    if not routes_for_a_request:
        return 6.0
    if routes_for_a_request <= _FEW_ROUTES_FOR_A_REQUEST:
        return 2.0 if kept_promise > 0 else 1.3
    if kept_promise > 0.3:
        return 2.0 if kept_promise > 0.7 else 1.5
    return 0.8 if kept_promise < -1 else 1.0

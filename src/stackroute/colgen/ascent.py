"""A proximal bundle method, which nears the best duals in fewer and cheaper rounds than a series of LPs.

It proves nothing by itself: its duals only go to pricing, and its routes to the master.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from stackroute.colgen.bundle import Bundle, Proposal
from stackroute.colgen.master import Master
from stackroute.colgen.pricing import Found
from stackroute.colgen.workshop import Workshop
from stackroute.problem.travel import Floats

_FIRST_STEP, _RESUMED_STEP, _SHORTEST_STEP, _LONGEST_STEP = 1.2, 0.7, 0.05, 1000.0
_FEW_ROUTES_FOR_A_REQUEST = 0.15
# Past these the LP takes over, which is sure to end and can prove a master infeasible.
_MOST_STEPS, _MOST_STEPS_FOR_A_ROW, _LARGEST_RISE = 50, 2, 100
_ROUTES_FOR_A_ROW, _SPARE_ROUTES = 1.0, 50


@dataclass(frozen=True)
class Outlook:
    """The best bound is probably above `seen`, and at most `promised` plus some share of `doubt`."""

    seen: float
    promised: float
    doubt: float


Price = Callable[[Floats, int], tuple[Found, float]]
"""The routes at some duals and a level of effort, and the bound there if they include the best."""


class Ascent:
    def __init__(self, workshop: Workshop, master: Master, centre: Floats, value: float) -> None:
        """`value` is what the duals `centre` are known to be worth."""
        self._workshop, self._master = workshop, master
        self.centre, self.value = centre, value
        self._step = _FIRST_STEP if value == -math.inf else _RESUMED_STEP
        with workshop.tally.timing("bundle"):
            self._bundle = Bundle(master, centre)

    def climb(self, price: Price, far_enough: Callable[[Outlook], bool], level: int) -> Outlook | None:
        """Prices at this level of effort. `None` if the LP must take over."""
        master, bundle, tally = self._master, self._bundle, self._workshop.tally
        astray = _LARGEST_RISE * master.layout.requests * bundle.unit
        if level:
            self.value = -math.inf  # a more thorough pricing may show the centre to be worth less
        for _ in range(_MOST_STEPS + _MOST_STEPS_FOR_A_ROW * len(self.centre)):
            if (proposal := self._propose()) is None:
                break
            tally.counts["bundle_steps"] += 1
            promised = master.dual_value(proposal.duals)
            found, value = price(proposal.duals, level)
            with tally.timing("bundle"):
                bundle.add(found.routes)
            rise, hope = value - self.value, promised - self.value
            # Without hope the centre was overrated: pricing missed a route, or one of its rows has gone.
            if rise > 0 or hope <= 0:
                self.centre, self.value = self._mended(proposal.duals, found, value, promised), value
            if 0 < hope < math.inf:
                growth = _growth(rise / hope, len(found.routes) / master.layout.requests)
                self._step = min(max(self._step * growth, _SHORTEST_STEP), _LONGEST_STEP)
            if far_enough(outlook := Outlook(self.value, promised, proposal.doubt)):
                return outlook
            if promised > astray:
                break
        return None

    def hand_over(self) -> None:
        """Gives the master the routes that are cheapest near the centre."""
        with self._workshop.tally.timing("bundle"):
            count = int(_ROUTES_FOR_A_ROW * len(self.centre)) + _SPARE_ROUTES
            self._master.add_routes(self._bundle.keep_best(count))

    def _propose(self) -> Proposal | None:
        if self.value == -math.inf:
            return Proposal(self.centre, math.inf)
        with self._workshop.tally.timing("bundle"):
            return self._bundle.propose(self.centre, self._step, self._workshop.stop)

    def _mended(self, duals: Floats, found: Found, value: float, promised: float) -> Floats:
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

"""Beam search in passes of growing width, from alternate ends of the tour.

The costs that one pass finds are the completion bounds of the next.
"""

import math
from functools import partial
from typing import Any

from stackroute._core import StopToken
from stackroute._core.dp import BeamPassResult, BinPacking, RelaxationLevel, StateReducedCosts, beam_pass
from stackroute.control.deadline import call_with_deadline
from stackroute.control.incumbent import Incumbent
from stackroute.enumeration.dynamic_programming.reduced_costs import LengthScale

_FIRST_WIDTH = 32
# The bytes for each state kept (a link, and a completion bound in each of two passes), and for each unit of
# width (two layers of labels, each up to twice the width).
_STATE_BYTES, _WIDTH_BYTES = 30, 224
_SLOW_WIDTH = 2**20  # a wider pass is slow to select its states, and to free them, when it is stopped
_PACKING_COST = 16  # divides the width at the level PATH, which solves a packing problem for each tour


class BidirectionalBeamSearch:
    """The dynamic program under one set of duals.

    Args:
        incumbent: The best tour, in the indexed numbering, and the bound. The search improves both.
        packing: The test whether items can be on board together.
        scale: The scale of the costs.
        root_bound: The root LP's bound. A tour's scaled length is this plus the sum of its reduced costs.
        costs: The reduced costs.
        statistics: The method's statistics, which the search adds to.
        stop: Ends the search.
    """

    def __init__(
        self,
        incumbent: Incumbent[list[int]],
        packing: BinPacking,
        scale: LengthScale,
        root_bound: float,
        costs: StateReducedCosts,
        statistics: dict[str, Any],
        stop: StopToken,
    ) -> None:
        self._incumbent, self._packing, self._scale, self._stop = incumbent, packing, scale, stop
        self._root_bound, self._costs, self._statistics = root_bound, costs, statistics

    def run(self, max_width: int, max_bytes: float, level: RelaxationLevel) -> None:
        """Widen the beam until a proof, a limit, or a tour that is too short for the scale."""
        last, width, threshold = None, _FIRST_WIDTH, math.inf
        pruned_bounds: list[float] = []
        states_per_width: list[float] = []
        self._raise_bound(0)
        while self._is_open():
            if last is None or last.pruned_bound < math.inf:
                last = self._pass(width, last, level, threshold=threshold)
                if last is None:
                    return
                self._raise_bound(min(last.pruned_bound, last.best_cost))
                pruned_bounds.append(last.pruned_bound)
                states_per_width.append(last.states / width)
                threshold = _next_threshold(pruned_bounds) if last.pruned_bound < threshold else math.inf
            if level is RelaxationLevel.ITEM_SET and last.best_cost < math.inf:
                # PATH suits few tours with many ways to load them, and LAYOUT suits many tours.
                self._enforce_loading(last, max(width // _PACKING_COST, 1), RelaxationLevel.PATH)
                self._enforce_loading(last, width, RelaxationLevel.LAYOUT)
            bytes_per_width = _STATE_BYTES * max(states_per_width[-3:]) + _WIDTH_BYTES
            affordable = int(min(max_bytes / bytes_per_width, max_width))
            if affordable < 1.25 * width:
                return
            width = min(2 * width, affordable)

    def _enforce_loading(self, relaxed: BeamPassResult, width: int, level: RelaxationLevel) -> None:
        """Look among the tours of a pass that relaxed the loading rule for the best that obeys it."""
        if self._is_open() and relaxed.best_cost < self._upper_bound():
            loaded = self._pass(width, relaxed, level, restricted=True)
            if loaded is not None:
                among_kept = max(relaxed.best_cost, min(loaded.pruned_bound, loaded.best_cost))
                self._raise_bound(min(relaxed.pruned_bound, among_kept))

    def _is_open(self) -> bool:
        incumbent = self._incumbent
        return not incumbent.proved and not self._stop.stopped() and self._scale.resolves(incumbent.cost)

    def _upper_bound(self) -> float:
        """Return the reduced cost that a tour must stay below to beat the best one."""
        return self._scale.upper_bound(self._incumbent.cost) - self._root_bound

    def _pass(
        self,
        width: int,
        opposite: BeamPassResult | None,
        level: RelaxationLevel,
        restricted: bool = False,
        threshold: float = math.inf,
    ) -> BeamPassResult | None:
        """Run one pass, and offer its tour. Return `None` if it was stopped."""
        options = width, self._upper_bound(), opposite, level, restricted, threshold
        work = partial(beam_pass, self._costs, self._packing, self._stop, *options)
        result = work() if width < _SLOW_WIDTH else call_with_deadline(work, self._stop)
        if result is None:
            return None
        if result.tour:
            self._incumbent.offer(result.tour)
        self._statistics["sweeps"] += 1
        self._statistics["states"] += result.states
        self._statistics["width"] = max(self._statistics["width"], width)
        return result if result.finished else None

    def _raise_bound(self, reduced_cost: float) -> None:
        """Record that every tour which beats the best one has at least this reduced cost."""
        incumbent, upper_bound = self._incumbent, self._upper_bound()
        if reduced_cost >= upper_bound and self._scale.resolves(incumbent.cost):
            incumbent.raise_bound(incumbent.cost)
        else:
            incumbent.raise_bound(
                self._scale.proved_length(self._root_bound + min(reduced_cost, upper_bound))
            )


def _next_threshold(pruned_bounds: list[float]) -> float:
    """Return a little more than the bound that the next pass is likely to prove; states beyond are wasted."""
    gain = pruned_bounds[-1] - pruned_bounds[-3] if len(pruned_bounds) > 2 else 0
    return pruned_bounds[-1] + 0.8 * gain if gain > 0 else math.inf

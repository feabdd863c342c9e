"""Sweeps from alternate ends, each wider than the last and guided by it."""

import math
from functools import partial

from stackroute._core import StopToken
from stackroute._core.hold_search import Cargo, Knowing, Slacks, SweepResult, sweep
from stackroute.control.deadline import call_with_deadline
from stackroute.enumeration.hold_search.bound import Scale
from stackroute.enumeration.hold_search.standing import Standing

_FIRST_WIDTH = 32
# A state has a link and an entry in each of two tables. Two depths hold twice the width in labels.
_STATE_BYTES, _WIDTH_BYTES = 30, 224
_SLOW_WIDTH = 2**20  # a wider sweep is slow to select its states, and to free them, when it is stopped
_PACKING_COST = 16  # listing tours for the packing kernel gets this much less width


class Sweeps:
    """`base` plus its `slacks` is the scaled length of a tour."""

    def __init__(
        self, standing: Standing, cargo: Cargo, scale: Scale, base: float, slacks: Slacks, stop: StopToken
    ) -> None:
        self._standing, self._cargo, self._scale, self._stop = standing, cargo, scale, stop
        self._base, self._slacks = base, slacks

    def widen(self, widest: int, room: float, knowing: Knowing) -> None:
        """Go on until a proof, a stop, the `widest` sweep, `room` bytes, or a tour too short to scale."""
        guide, width, aim = None, _FIRST_WIDTH, math.inf
        reached: list[float] = []
        fills: list[float] = []
        self._prove(0)
        while self._is_open():
            if guide is None or guide.lost < math.inf:
                guide = self._sweep(width, guide, knowing, aim=aim)
                if guide is None:
                    return
                self._prove(min(guide.lost, guide.best))
                reached.append(guide.lost)
                fills.append(guide.states / width)
                aim = _next_aim(reached) if guide.lost < aim else math.inf
            if knowing is Knowing.HEAP and guide.best < math.inf:
                # Few tours with many ways to load them suit the first, and many tours the second.
                self._load(guide, max(width // _PACKING_COST, 1), Knowing.TRAIL)
                self._load(guide, width, Knowing.STOWAGE)
            affordable = int(min(room / (_STATE_BYTES * max(fills[-3:]) + _WIDTH_BYTES), widest))
            if affordable < 1.25 * width:
                return
            width = min(2 * width, affordable)

    def _load(self, guide: SweepResult, width: int, knowing: Knowing) -> None:
        """Look among the tours of a sweep that ignored the loading rule for the best that obeys it."""
        if self._is_open() and guide.best < self._limit():
            loaded = self._sweep(width, guide, knowing, confined=True)
            if loaded is not None:
                self._prove(min(guide.lost, max(guide.best, min(loaded.lost, loaded.best))))

    def _is_open(self) -> bool:
        standing = self._standing
        return not standing.proved and not self._stop.stopped() and self._scale.resolves(standing.length)

    def _limit(self) -> float:
        return self._scale.to_beat(self._standing.length) - self._base

    def _sweep(
        self,
        width: int,
        guide: SweepResult | None,
        knowing: Knowing,
        confined: bool = False,
        aim: float = math.inf,
    ) -> SweepResult | None:
        """`None` if it was stopped."""
        stop, limit = self._stop, self._limit()
        work = partial(sweep, self._slacks, self._cargo, stop, width, limit, guide, knowing, confined, aim)
        result = work() if width < _SLOW_WIDTH else call_with_deadline(work, stop)
        if result is None:
            return None
        if result.tour:
            self._standing.offer(result.tour)
        statistics = self._standing.statistics
        statistics["sweeps"] += 1
        statistics["states"] += result.states
        statistics["width"] = max(statistics["width"], width)
        return result if result.finished else None

    def _prove(self, slack: float) -> None:
        """No tour that beats the best one has less than this slack."""
        standing, limit = self._standing, self._limit()
        if slack >= limit and self._scale.resolves(standing.length):
            standing.raise_bound(standing.length)
        else:
            standing.raise_bound(self._scale.proved_length(self._base + min(slack, limit)))


def _next_aim(reached: list[float]) -> float:
    """More slack than a sweep of twice the width is likely to reach; states beyond it are wasted."""
    gain = reached[-1] - reached[-3] if len(reached) > 2 else 0
    return reached[-1] + 0.8 * gain if gain > 0 else math.inf

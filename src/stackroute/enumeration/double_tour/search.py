"""Rounds of enumeration under a rising cutoff.

If two tours together are shorter than A + B, then the pickup tour is shorter than A or the delivery tour is
shorter than B. A round lists both kinds, and searches for a partner of each. One that finds no pair proves
the bound A + B; one that finds a pair finds the best.
"""

import contextlib
import math
import time

from stackroute._core import PackingStopped
from stackroute._core.double_tour import search_pairs
from stackroute.control import Outcome, Run, StopToken
from stackroute.control.memory import limit_megabytes
from stackroute.enumeration.double_tour.incumbent import Incumbent
from stackroute.enumeration.double_tour.pair import Pair, TourPairs
from stackroute.enumeration.double_tour.room import spare_room
from stackroute.enumeration.double_tour.scope import unsupported_feature
from stackroute.enumeration.double_tour.side import Side
from stackroute.errors import UnsupportedError
from stackroute.problem import Problem

_COUNTS = ("tours", "sieved", "nodes", "loadings", "tree_bounds")

# About how many tours of each side the first round lists, and by what factor each round lists more.
_FIRST_TOURS, _GROWTH = 128, 3
# A table is exact for its side's listed tours, and for this part of the rest of the gap. Only a few outer
# tours leave the inner one more, and the tree bound serves those.
_REACH = 0.35
# Each of the two tables may take this part of the memory limit.
_TABLE_SHARE = 0.2
# Past so many requests a proof is unlikely, and this part of the time is kept for the heuristic.
_USUAL_REACH, _HEURISTIC_SHARE = 30, 0.4


def solve_double_tour(problem: Problem, run: Run) -> Outcome:
    """Solve a one-vehicle, pickups-first problem with at least one request.

    It needs no starting plan, and one made for it only costs time: it calls the heuristic itself once the
    rounds are long enough to repay that.
    """
    if feature := unsupported_feature(problem):
        raise UnsupportedError(f"the enumeration of double tours cannot handle {feature}")
    started = time.perf_counter()
    pairs, items = TourPairs(problem), list(range(len(problem.requests)))
    try:
        # Equal tours put no item in another's way, so they can be loaded if any tours can.
        first = pairs.loaded(items, items, run.stop) if run.start is None else pairs.pair_of(run.start)
    except PackingStopped:
        return Outcome(stopped_by=run.stop.reason())
    if first is None:
        return Outcome(proved=True)
    best = Incumbent(pairs, first, run)
    keeps_time = len(items) > _USUAL_REACH and run.settings.iterations is None
    stop = (
        StopToken((1 - _HEURISTIC_SHARE) * run.stop.remaining(), parent=run.stop) if keeps_time else run.stop
    )
    search = _Search(pairs, best, run, stop)
    root_bound = None
    try:
        with contextlib.suppress(PackingStopped):
            search.try_shortest_tours()
        root_bound = best.bound + pairs.vehicle.fixed_cost
        search.run_rounds()
        if best.is_open(best.length) and not run.stop.stopped():
            best.try_heuristic(None, run.stop)
    except MemoryError:
        run.stop.run_out_of_memory()
    outcome = best.outcome()
    outcome.statistics.update(
        search.counts, root_bound=root_bound, solver_seconds=time.perf_counter() - started
    )
    return outcome


class _Search:
    def __init__(self, pairs: TourPairs, best: Incumbent, run: Run, stop: StopToken) -> None:
        self._pairs, self._best, self._run, self._stop = pairs, best, run, stop
        memory = 1e6 * _TABLE_SHARE * limit_megabytes(run.settings)
        self._sides = [Side(legs, pairs.whole, memory, stop) for legs in pairs.legs]
        self.counts = dict.fromkeys(("rounds", *_COUNTS, "table_rows"), 0)

    def try_shortest_tours(self) -> None:
        pairs, best = self._pairs, self._best
        for side in self._sides:
            if pairs.is_plain:
                side.solve_alone()
            else:
                side.make_first_table()
        best.raise_bound(sum(side.floor for side in self._sides))
        pickups, deliveries = (side.tour for side in self._sides)
        # A loading of any pair also loads each pair of equal tours.
        for tour in (pickups, deliveries):
            best.offer(Pair(tour, tour, best.pair.loading))
        if pairs.is_plain and (pair := pairs.loaded(pickups, deliveries, self._stop)):
            best.offer(pair)

    def run_rounds(self) -> None:
        best, tours = self._best, float(_FIRST_TOURS)
        while best.is_open(math.inf) and not self._stop.stopped():
            cutoffs, next_cutoffs = self._cutoffs(tours), self._cutoffs(tours * _GROWTH)
            if sum(cutoffs) < best.length <= sum(next_cutoffs):
                cutoffs, tours = next_cutoffs, tours * _GROWTH
            if best.is_open(sum(cutoffs)) and (iterations := self._heuristic_iterations(tours)):
                best.try_heuristic(iterations, StopToken(0.3 * self._stop.remaining(), parent=self._stop))
            if best.is_open(sum(cutoffs)) and self._round(cutoffs, tours):
                best.raise_bound(sum(cutoffs))
            tours *= _GROWTH

    def _heuristic_iterations(self, tours: float) -> int:
        """A good plan cuts the last round short. It may cost about a tenth of the coming round."""
        counts, n, wish = self.counts, len(self._best.pair.loading), self._run.settings.iterations
        if wish is not None:
            return 0 if counts["rounds"] else wish
        if n > 24 and not counts["rounds"] and self._run.start is None:
            return int(1000 * 1.3 ** min(n - 24, 12))
        work = counts["nodes"] + counts["tree_bounds"] + counts["sieved"] / 4
        iterations = int(max(work / 200, min(tours / 8, 2000)))
        return iterations if iterations >= 500 else 0

    def _cutoffs(self, tours: float) -> list[float]:
        """Equally many tours on either side make for the least work."""
        others = reversed(self._sides)
        return [
            side.cutoff_for(tours, self._best.length - other.floor)
            for side, other in zip(self._sides, others, strict=True)
        ]

    def _round(self, cutoffs: list[float], tours: float) -> bool:
        """Look for the best pair below the sum of `cutoffs`. False if it was stopped."""
        pickups, deliveries = self._sides
        floor, cutoff = pickups.floor + deliveries.floor, min(sum(cutoffs), self._best.length)
        split = cutoffs[0]
        if floor < cutoff < sum(cutoffs):
            split = pickups.floor + (split - pickups.floor) / (sum(cutoffs) - floor) * (cutoff - floor)
            split = round(split) if self._pairs.whole else split
        for side, own in ((pickups, split), (deliveries, cutoff - split)):
            side.cover(own + _REACH * (side.floor + cutoff - floor - own), 1000 + tours)
        self.counts["rounds"] += 1
        self.counts["table_rows"] = pickups.table.rows + deliveries.table.rows
        return self._list(0, cutoff, split, deliveries.floor) and self._list(1, cutoff, cutoff - split, split)

    def _list(self, outer: int, cutoff: float, outer_cutoff: float, inner_floor: float) -> bool:
        pairs, best = self._pairs, self._best
        surcharges = []
        if pairs.surcharges is not None:
            surcharges = (pairs.surcharges.T if outer else pairs.surcharges).ravel().tolist()
        found = search_pairs(
            self._sides[outer].table,
            self._sides[1 - outer].table,
            pairs.hold.packing,
            spare_room(pairs.piles, len(best.pair.loading)),
            surcharges,
            pairs.leaders,
            min(cutoff, best.length),
            outer_cutoff,
            inner_floor,
            self._run.settings.threads,
            self._stop,
        )
        for name in _COUNTS:
            self.counts[name] += getattr(found, name)
        if found.loading:
            tours = found.outer_tour, found.inner_tour
            best.offer(Pair(tours[outer], tours[1 - outer], found.loading))
        return found.complete

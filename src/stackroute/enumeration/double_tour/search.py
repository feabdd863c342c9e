"""Rounds of enumeration under a rising cutoff.

If two tours together are shorter than A + B, then the pickup tour is shorter than A or the delivery tour is
shorter than B. A round lists both kinds, and searches for a partner of each. One that finds no pair proves
the bound A + B; one that finds a pair finds the best.
"""

import contextlib
import math
import time
from collections import Counter

from stackroute._core import PackingStopped
from stackroute._core.double_tour import just_below, search_pairs
from stackroute.control import Outcome, Progress, Run, StopToken
from stackroute.enumeration.double_tour.pair import LARGEST_COST, Pair, TourPairs
from stackroute.enumeration.double_tour.room import spare_room
from stackroute.enumeration.double_tour.scope import unsupported_feature
from stackroute.enumeration.double_tour.side import Side
from stackroute.errors import UnsupportedError
from stackroute.heuristics import ruin_and_recreate
from stackroute.problem import Problem

_COUNTS = ("tours", "sieved", "nodes", "loadings", "tree_bounds")

_FIRST_TOURS = 128
_GROWTH = 3
_REACH = 0.35
_WIDTH = 1
_HEURISTIC_SHARE = 0.3
# What each of the two tables may take: this part of the memory limit, or else these many megabytes.
_TABLE_SHARE, _TABLE_MEGABYTES = 0.2, 1200


def solve_double_tour(problem: Problem, run: Run) -> Outcome:
    """Solve a one-vehicle, pickups-first problem with at least one request.

    It needs no starting plan, and one made for it only costs time: it calls the heuristic itself once the
    rounds are long enough to repay that.
    """
    if feature := unsupported_feature(problem):
        raise UnsupportedError(f"the enumeration of double tours cannot handle {feature}")
    pairs, items = TourPairs(problem), list(range(len(problem.requests)))
    try:
        # Equal tours put no item in another's way, so they can be loaded if any tours can.
        first = pairs.loaded(items, items, run.stop) if run.start is None else pairs.pair_of(run.start)
    except PackingStopped:
        return Outcome(stopped_by=run.stop.reason())
    if first is None:
        return Outcome(proved=True)
    search = _Search(pairs, first, run)
    with contextlib.suppress(PackingStopped):
        search.try_shortest_tours()
        search.run_rounds()
    return search.outcome()


class _Search:
    def __init__(self, pairs: TourPairs, first: Pair, run: Run) -> None:
        self._pairs, self._run = pairs, run
        self._best, self._length = first, pairs.length(first)
        limit = run.settings.memory_limit
        memory = 1e6 * (_TABLE_MEGABYTES if limit is None else _TABLE_SHARE * limit)
        self._sides = [Side(legs, pairs.whole, memory, run.stop) for legs in pairs.legs]
        self._bound = self._root_bound = 0.0
        self._counts: Counter[str] = Counter()
        self._started, self._search_seconds = time.perf_counter(), 0.0

    def try_shortest_tours(self) -> None:
        for side in self._sides:
            side.find_shortest(math.inf if self._pairs.is_plain else 4096)
        self._root_bound = self._bound = sum(side.floor for side in self._sides)
        pickups, deliveries = (side.tour for side in self._sides)
        # A loading of any pair also loads each pair of equal tours.
        for tour in (pickups, deliveries):
            self._offer(Pair(tour, tour, self._best.loading))
        if self._pairs.is_plain and (pair := self._pairs.loaded(pickups, deliveries, self._run.stop)):
            self._offer(pair)
        self._report()

    def run_rounds(self) -> None:
        tours = float(_FIRST_TOURS)
        while self._is_open(self._length) and not self._run.stop.stopped():
            cutoffs, next_cutoffs = self._cutoffs(tours), self._cutoffs(tours * _GROWTH)
            if sum(cutoffs) < self._length <= sum(next_cutoffs):
                cutoffs, tours = next_cutoffs, tours * _GROWTH
            cutoff = min(sum(cutoffs), self._length)
            if self._is_open(cutoff):
                self._try_heuristic(tours)
                if self._round(cutoffs, min(cutoff, self._length), tours):
                    self._bound = min(cutoff, self._length)
                    self._report()
            tours *= _GROWTH

    def _try_heuristic(self, tours: float) -> None:
        """A good plan cuts the last round short, and is what is left if the search is stopped."""
        run, n = self._run, len(self._best.loading)
        work = self._counts["nodes"] + self._counts["tree_bounds"] + self._counts["sieved"] / 4
        iterations = int(max(work / 200, min(tours / 8, 2000)))
        if n > 24 and not self._counts["rounds"] and run.start is None:
            iterations = int(1000 * 1.3 ** min(n - 24, 20))
        if iterations < 500 or run.settings.iterations is not None:
            return
        seed = (run.settings.seed + self._counts["rounds"]) % 2**31
        settings = run.settings.replace(iterations=iterations, seed=seed, backend=None)
        stop = StopToken(_HEURISTIC_SHARE * run.stop.remaining(), parent=run.stop)
        if plan := ruin_and_recreate(self._pairs.problem, Run(settings, stop)).plan:
            self._offer(self._pairs.pair_of(plan))
        self._counts["heuristic_iterations"] += iterations

    def _is_open(self, length: float) -> bool:
        """Whether the bound leaves room for a pair that is shorter than this."""
        return self._bound <= just_below(length, self._pairs.whole)

    def _cutoffs(self, tours: float) -> list[float]:
        """Equally many tours on either side make for the least work."""
        others = reversed(self._sides)
        return [
            side.cutoff_for(tours, self._length - other.floor)
            for side, other in zip(self._sides, others, strict=True)
        ]

    def _round(self, cutoffs: list[float], cutoff: float, tours: float) -> bool:
        """Look for the best pair below `cutoff`, shared out like `cutoffs`. False if it was stopped."""
        if not self._is_open(cutoff):
            return True
        pickups, deliveries = self._sides
        gap = cutoff - pickups.floor - deliveries.floor
        split = cutoffs[0]
        if cutoff < sum(cutoffs) and gap > 0:
            share = (split - pickups.floor) / (sum(cutoffs) - pickups.floor - deliveries.floor)
            split = pickups.floor + share * gap
            split = round(split) if self._pairs.whole else split
        # Few outer tours leave the inner one most of the gap, and the tree bound serves those.
        for side, own in ((pickups, split), (deliveries, cutoff - split)):
            side.cover(own + _REACH * (side.floor + gap - own), 1000 + _WIDTH * tours)
        self._counts["rounds"] += 1
        return self._list(0, cutoff, split, deliveries.floor) and self._list(1, cutoff, cutoff - split, split)

    def _list(self, outer: int, cutoff: float, outer_cutoff: float, inner_floor: float) -> bool:
        pairs, started = self._pairs, time.perf_counter()
        surcharges = []
        if pairs.surcharges is not None:
            surcharges = (pairs.surcharges.T if outer else pairs.surcharges).ravel().tolist()
        found = search_pairs(
            self._sides[outer].table,
            self._sides[1 - outer].table,
            pairs.hold.packing,
            spare_room(pairs.piles, len(self._best.loading)),
            surcharges,
            pairs.leaders,
            min(cutoff, self._length),
            outer_cutoff,
            inner_floor,
            self._run.settings.threads,
            self._run.stop,
        )
        self._search_seconds += time.perf_counter() - started
        self._counts.update({name: getattr(found, name) for name in _COUNTS})
        if found.loading:
            tours = found.outer_tour, found.inner_tour
            self._offer(Pair(tours[outer], tours[1 - outer], found.loading))
        return found.complete

    def _offer(self, pair: Pair) -> None:
        if (length := self._pairs.length(pair)) < self._length:
            self._best, self._length = pair, length
            self._report()

    def _report(self) -> None:
        fixed, bound = self._pairs.vehicle.fixed_cost, min(self._bound, self._length)
        self._run.report(Progress("enumeration", self._length + fixed, 1, bound + fixed))

    def outcome(self) -> Outcome:
        fixed, stopped = self._pairs.vehicle.fixed_cost, self._is_open(self._length)
        return Outcome(
            self._pairs.plan_of(self._best),
            proved=not stopped and self._length < LARGEST_COST,
            bound=(self._bound if stopped else self._length) + fixed,
            stopped_by=self._run.stop.reason() if stopped else None,
            statistics={
                "solver_seconds": time.perf_counter() - self._started,
                "search_seconds": self._search_seconds,
                "root_bound": self._root_bound + fixed,
                **{name: self._counts[name] for name in ("rounds", *_COUNTS, "heuristic_iterations")},
                "table_rows": sum(side.table.rows for side in self._sides),
            },
        )

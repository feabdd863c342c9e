"""The best pair so far, the bound on all pairs, and the heuristic's part in the search."""

import dataclasses

from stackroute._core.double_tour import just_below
from stackroute.control import Outcome, Progress, Run, Settings, StopToken
from stackroute.enumeration.double_tour.pair import LARGEST_COST, Pair, TourPairs
from stackroute.heuristics import ruin_and_recreate


class Incumbent:
    """`length` and `bound` leave out the vehicle's fixed cost."""

    def __init__(self, pairs: TourPairs, first: Pair, run: Run) -> None:
        self._pairs, self._run = pairs, run
        self.pair, self.length, self.bound = first, pairs.length(first), 0.0
        self._searches = 0

    def is_open(self, length: float) -> bool:
        """Whether there may be a pair that is shorter than both this and the best one."""
        return self.bound <= just_below(min(length, self.length), self._pairs.whole)

    def offer(self, pair: Pair) -> None:
        if (length := self._pairs.length(pair)) < self.length:
            self.pair, self.length = pair, length
            self._report()

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, min(bound, self.length))
        self._report()

    def try_heuristic(self, iterations: int | None, stop: StopToken) -> None:
        """Search afresh with the next seed, since the best of several starts is the safer guess."""
        settings = self._run.settings
        seed = (settings.seed + self._searches) % 2**31
        self._searches += 1

        def report(progress: Progress) -> None:
            if progress.cost is not None and progress.cost < self.length + self._pairs.vehicle.fixed_cost:
                self._run.report(dataclasses.replace(self._progress(), cost=progress.cost))

        own = Settings(iterations=iterations, seed=seed, threads=settings.threads)
        if plan := ruin_and_recreate(self._pairs.problem, Run(own, stop, report=report)).plan:
            self.offer(self._pairs.pair_of(plan))

    def outcome(self) -> Outcome:
        is_open = self.is_open(self.length)
        return Outcome(
            self._pairs.plan_of(self.pair),
            proved=not is_open and self.length < LARGEST_COST,
            bound=(self.bound if is_open else self.length) + self._pairs.vehicle.fixed_cost,
            stopped_by=(self._run.stop.reason() or "time_limit") if is_open else None,
        )

    def _progress(self) -> Progress:
        fixed = self._pairs.vehicle.fixed_cost
        return Progress("enumeration", self.length + fixed, 1, min(self.bound, self.length) + fixed)

    def _report(self) -> None:
        self._run.report(self._progress())

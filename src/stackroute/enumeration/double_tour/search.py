"""Rounds of enumeration under a rising cutoff.

If two tours together are shorter than A + B, then the pickup tour is shorter than A or the delivery tour is
shorter than B. A round lists both kinds. For each tour listed (the outer tour), it searches for a tour of the
other kind (the inner tour, or partner) with which it can be loaded. A round that finds no pair proves the
bound A + B; one that finds a pair finds the best.
"""

import contextlib
import math
import time

from stackroute._core import PackingStopped
from stackroute._core.double_tsp import just_below, search_pairs
from stackroute.control import Outcome, Progress, Run, Settings, StopToken
from stackroute.control.incumbent import Incumbent, Rank
from stackroute.control.memory import limit_megabytes
from stackroute.enumeration.double_tour.scope import unsupported_feature
from stackroute.enumeration.double_tour.single_tour import SingleTour
from stackroute.enumeration.double_tour.stack_heights import other_capacities
from stackroute.enumeration.double_tour.tour_pairs import LARGEST_COST, DoubleTsp, TourPair
from stackroute.heuristics import ruin_and_recreate
from stackroute.problem import Problem
from stackroute.problem.features import METHOD_NAMES, Component, refusal

# The keys of the statistics that the kernel counts, and its names for them.
_COUNTS = {
    "tours": "tours",
    "sieved": "filter_states",
    "nodes": "nodes",
    "loadings": "loadings",
    "tree_bounds": "tree_bounds",
}

# About how many tours of each kind the first round lists, and by what factor each round lists more.
_FIRST_TOURS, _GROWTH = 128, 3
# A completion table is exact up to its tour's own cutoff, plus this share of the way from there to the
# longest that the tour can be in a pair. Few searches go further, and those use the spanning-tree bound.
_EXACT_SHARE = 0.35
# Each of the two tables may take this share of the memory limit.
_TABLE_SHARE = 0.2
# Past so many requests a proof is unlikely, and this share of the time is kept for the heuristic.
_PROVABLE_REQUESTS, _HEURISTIC_SHARE = 30, 0.4


def solve_double_tour(problem: Problem, run: Run) -> Outcome:
    """Solve a problem for one vehicle without deadlines, in which all pickups come first.

    Running the heuristic first only costs time, since this method calls the heuristic itself once its
    rounds are long enough to repay that.

    Args:
        problem: The problem, with at least one request.
        run: The settings and limits, and the starting plan if there is one.

    Returns:
        The best plan and a lower bound, which with a proof is the cost of the plan's two tours.

    Raises:
        UnsupportedError: The problem has a feature or a size that the method cannot handle.
    """
    if feature := unsupported_feature(problem):
        raise refusal(METHOD_NAMES[Component.DOUBLE_TOUR], feature, problem)
    started = time.perf_counter()
    tsp, items = DoubleTsp(problem), list(range(len(problem.requests)))
    try:
        # Delivering in the reverse order of pickup never breaks LIFO, so it can be loaded if any pair can.
        first = tsp.loaded(items, items, run.stop) if run.start is None else tsp.pair_of(run.start)
    except PackingStopped:
        return Outcome(stopped_by=run.stop.reason())
    if first is None:
        return Outcome(proved=True)
    stop = run.stop
    if len(items) > _PROVABLE_REQUESTS and run.settings.iterations is None:
        stop = StopToken((1 - _HEURISTIC_SHARE) * run.stop.remaining(), parent=run.stop)
    search = _PairEnumeration(tsp, first, run, stop)
    best, root_bound = search.incumbent, None
    try:
        with contextlib.suppress(PackingStopped):
            search.try_shortest_tours()
        root_bound = search.bound + best.constant_cost
        search.run_rounds()
        if search.is_open() and not run.stop.stopped():
            search.run_heuristic(None, run.stop)
    except MemoryError:
        run.stop.run_out_of_memory()
    is_open = search.is_open()
    return Outcome(
        tsp.plan_of(best.best),
        proved=not is_open and best.cost < LARGEST_COST,
        bound=(search.bound if is_open else best.cost) + best.constant_cost,
        stopped_by=(run.stop.reason() or "time_limit") if is_open else None,
        statistics={
            **search.counts,
            "root_bound": root_bound,
            "solver_seconds": time.perf_counter() - started,
        },
    )


class _PairEnumeration:
    """The state of a solve. Its lengths and bounds leave out the vehicle's fixed cost."""

    def __init__(self, tsp: DoubleTsp, first: TourPair, run: Run, stop: StopToken) -> None:
        self._tsp, self._run, self._stop = tsp, run, stop
        self.incumbent = Incumbent(
            first,
            lambda pair: Rank(0, 1, tsp.length(pair)),
            "enumeration",
            run.report,
            constant_cost=tsp.hold.vehicle.fixed_cost,
        )
        memory = 1e6 * _TABLE_SHARE * limit_megabytes(run.settings)
        self._tours = [SingleTour(arcs, tsp.integral, memory, stop) for arcs in tsp.arcs]
        self.counts = dict.fromkeys(("rounds", *_COUNTS, "table_rows"), 0)
        self._heuristic_runs = 0

    @property
    def bound(self) -> float:
        return self.incumbent.bound or 0.0

    def is_open(self, length: float = math.inf) -> bool:
        """Return whether there may be a pair that is shorter than both `length` and the best one."""
        return self.bound <= just_below(min(length, self.incumbent.cost), self._tsp.integral)

    def try_shortest_tours(self) -> None:
        """Bound each tour on its own, and try the pairs that the shortest ones make."""
        tsp, incumbent = self._tsp, self.incumbent
        for tour in self._tours:
            if tsp.is_plain:
                tour.solve_alone()
            else:
                tour.make_first_table()
        incumbent.raise_bound(sum(tour.lower_bound for tour in self._tours))
        pickups, deliveries = (tour.shortest for tour in self._tours)
        # Any pair's loading stays legal when the deliveries come in the reverse order of the pickups.
        for order in (pickups, deliveries):
            incumbent.offer(TourPair(order, order, incumbent.best.loading))
        if tsp.is_plain and (pair := tsp.loaded(pickups, deliveries, self._stop)):
            incumbent.offer(pair)

    def run_rounds(self) -> None:
        """Run ever larger rounds until there is a proof or a stop."""
        count = float(_FIRST_TOURS)
        while self.is_open() and not self._stop.stopped():
            cutoffs, next_cutoffs = self._cutoffs(count), self._cutoffs(count * _GROWTH)
            if sum(cutoffs) < self.incumbent.cost <= sum(next_cutoffs):
                cutoffs, count = next_cutoffs, count * _GROWTH
            if self.is_open(sum(cutoffs)) and (iterations := self._heuristic_iterations(count)):
                self.run_heuristic(iterations, StopToken(0.3 * self._stop.remaining(), parent=self._stop))
            if self.is_open(sum(cutoffs)) and self._round(cutoffs, count):
                self.incumbent.raise_bound(sum(cutoffs))
            count *= _GROWTH

    def run_heuristic(self, iterations: int | None, stop: StopToken) -> None:
        """Run the heuristic afresh with the next seed, since the best of several starts is more reliable."""
        settings, incumbent = self._run.settings, self.incumbent
        seed = (settings.seed + self._heuristic_runs) % 2**31
        self._heuristic_runs += 1

        def report(progress: Progress) -> None:
            if progress.cost is not None:
                incumbent.announce(Rank(0, 1, progress.cost - incumbent.constant_cost))

        own = Settings(iterations=iterations, seed=seed, threads=settings.threads)
        if plan := ruin_and_recreate(self._tsp.indexed.problem, Run(own, stop, report=report)).plan:
            incumbent.offer(self._tsp.pair_of(plan))

    def _heuristic_iterations(self, count: float) -> int:
        """Return iterations worth about a tenth of the coming round, which a good plan can cut short."""
        counts, n, given = self.counts, self._tsp.indexed.requests, self._run.settings.iterations
        if given is not None:
            return 0 if counts["rounds"] else given
        if n > 24 and not counts["rounds"] and self._run.start is None:
            return int(1000 * 1.3 ** min(n - 24, 12))
        work = counts["nodes"] + counts["tree_bounds"] + counts["sieved"] / 4
        iterations = int(max(work / 200, min(count / 8, 2000)))
        return iterations if iterations >= 500 else 0

    def _cutoffs(self, count: float) -> list[float]:
        """Return the lengths A and B that each have about `count` tours below them, to balance the work."""
        return [
            tour.cutoff_for(count, self.incumbent.cost - other.lower_bound)
            for tour, other in zip(self._tours, reversed(self._tours), strict=True)
        ]

    def _round(self, cutoffs: list[float], count: float) -> bool:
        """Look for the best pair below the sum of `cutoffs`. Return false if it was stopped."""
        pickups, deliveries = self._tours
        least, cutoff = pickups.lower_bound + deliveries.lower_bound, min(sum(cutoffs), self.incumbent.cost)
        split = cutoffs[0]
        if least < cutoff < sum(cutoffs):
            share = (split - pickups.lower_bound) / (sum(cutoffs) - least)
            split = pickups.lower_bound + share * (cutoff - least)
            split = round(split) if self._tsp.integral else split
        for tour, own in ((pickups, split), (deliveries, cutoff - split)):
            tour.fill_table(own + _EXACT_SHARE * (tour.lower_bound + cutoff - least - own), 1000 + count)
        self.counts["rounds"] += 1
        self.counts["table_rows"] = pickups.table.rows + deliveries.table.rows
        if not self._enumerate(0, cutoff, split, deliveries.lower_bound):
            return False
        return self._enumerate(1, cutoff, cutoff - split, split)

    def _enumerate(self, outer: int, cutoff: float, outer_cutoff: float, inner_lower_bound: float) -> bool:
        """List the pickup tours (`outer` 0) or the delivery tours (1). Return false if it was stopped."""
        tsp, transfer_costs = self._tsp, []
        if tsp.transfer_costs is not None:
            transfer_costs = (tsp.transfer_costs.T if outer else tsp.transfer_costs).ravel().tolist()
        found = search_pairs(
            self._tours[outer].table,
            self._tours[1 - outer].table,
            tsp.hold.packing,
            other_capacities(tsp.heights, tsp.indexed.requests),
            transfer_costs,
            tsp.predecessors,
            min(cutoff, self.incumbent.cost),
            outer_cutoff,
            inner_lower_bound,
            self._run.settings.threads,
            self._stop,
        )
        for key, name in _COUNTS.items():
            self.counts[key] += getattr(found, name)
        if found.loading:
            tours = found.outer_tour, found.inner_tour
            self.incumbent.offer(TourPair(tours[outer], tours[1 - outer], found.loading))
        return found.complete

"""The driver: a first tour, a quick search on plain costs, and then the search on the root LP's prices."""

import contextlib
import time

from stackroute._core import StopToken
from stackroute._core.hold_search import MAX_WIDTH, Cargo, Knowing
from stackroute.backends import load_backend
from stackroute.control import Outcome, Run
from stackroute.control.memory import resident_megabytes, spare_bytes
from stackroute.enumeration.hold_search.bound import Scale, split_costs
from stackroute.enumeration.hold_search.cuts import load_shares
from stackroute.enumeration.hold_search.finder import CutFinder
from stackroute.enumeration.hold_search.root import NO_PRICES, Prices, root_prices
from stackroute.enumeration.hold_search.standing import Standing
from stackroute.enumeration.hold_search.sweeps import Sweeps
from stackroute.models.tour_problem import TourProblem
from stackroute.problem import Problem

_DEFAULT_BACKEND = "highs"
# Small problems are over before an LP solver is loaded. Larger ones get a first bound and a sound scale.
_QUICK_REQUESTS, _QUICK_WIDTH, _GLANCE_WIDTH = 10, 4096, 32
# Of the memory that is left. Staying under the limit lets another method use the rest of the time.
_SWEEPS_SHARE, _LEAST_BYTES = 0.9, 1e7


def search_holds(problem: Problem, run: Run, *, quick: bool = True) -> Outcome:
    """Solve a supported problem with at least one request, starting from `run.start` if there is one."""
    tours = TourProblem(problem)
    one_at_a_time = tours.tour_through([stop for pair in tours.graph.ordered_pairs for stop in pair])
    if tours.hold.packing.pack(one_at_a_time, StopToken()) is None:
        return Outcome(proved=True)
    search = _Search(tours, run, one_at_a_time if run.start is None else tours.tour_of(run.start))
    with contextlib.suppress(MemoryError):
        if quick:
            search.up_to(_QUICK_WIDTH if len(problem.requests) <= _QUICK_REQUESTS else _GLANCE_WIDTH)
        search.up_to(MAX_WIDTH, priced=True)
    return search.standing.outcome(run.stop.reason() or "memory_limit")


class _Search:
    def __init__(self, tours: TourProblem, run: Run, tour: list[int]) -> None:
        self._graph, self._run = tours.graph, run
        self.standing = Standing(tours, run, tour)
        self._shares = load_shares(tours.hold)
        self._cargo = Cargo(tours.hold.packing, [list(shares) for shares in self._shares])
        # With one stack the order aboard rules out most steps, and with more it mostly multiplies states.
        self._knowing = Knowing.STOWAGE if tours.hold.is_stack == [True] else Knowing.HEAP

    def up_to(self, widest: int, *, priced: bool = False) -> None:
        standing, stop = self.standing, self._run.stop
        while not standing.proved and not stop.stopped():
            scale = Scale(self._graph, standing.length)
            base, slacks = split_costs(self._graph, scale.costs, self._prices(scale) if priced else NO_PRICES)
            root_bound = standing.cost(min(scale.proved_length(base), standing.length))
            standing.statistics["root_bound"] = max(root_bound, standing.statistics.get("root_bound", 0))
            room = max(_SWEEPS_SHARE * spare_bytes(self._run.settings), _LEAST_BYTES)
            # The size of a sweep is estimated from the last ones, and it may keep many more states than they.
            in_room = StopToken(megabytes=resident_megabytes() + room / 1e6, parent=stop)
            Sweeps(standing, self._cargo, scale, base, slacks, in_room).widen(widest, room, self._knowing)
            if scale.resolves(standing.length):
                return

    def _prices(self, scale: Scale) -> Prices:
        started, settings, standing = time.perf_counter(), self._run.settings, self.standing
        backend = load_backend(settings.backend or _DEFAULT_BACKEND)
        finder = CutFinder(self._graph, self._shares, settings.cuts, settings.seed)
        with backend.create_lp() as lp:
            enough = scale.to_beat(standing.length)
            prices = root_prices(self._graph, scale.costs, enough, finder, lp, self._run.stop)
        standing.backend = backend.name
        standing.statistics |= {"cuts": len(prices.cuts), "root_seconds": time.perf_counter() - started}
        return prices

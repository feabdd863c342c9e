"""The driver: a first tour, a quick search on the plain costs, and then the search on the root LP's duals."""

import contextlib
import time
from typing import Any

from stackroute._core import StopToken
from stackroute._core.dp import MAX_WIDTH, BinPacking, RelaxationLevel
from stackroute.backends import load_backend
from stackroute.control import Outcome, Run
from stackroute.control.incumbent import Incumbent, Rank
from stackroute.control.memory import resident_megabytes, spare_bytes
from stackroute.enumeration.dynamic_programming.beam_search import BidirectionalBeamSearch
from stackroute.enumeration.dynamic_programming.cuts import scaled_loads
from stackroute.enumeration.dynamic_programming.reduced_costs import LengthScale, split_costs
from stackroute.enumeration.dynamic_programming.root import NO_DUALS, RootDuals, solve_root
from stackroute.enumeration.dynamic_programming.scope import unsupported_feature
from stackroute.enumeration.dynamic_programming.separator import StateCutSeparator
from stackroute.models.tour_problem import TourProblem
from stackroute.problem import Problem
from stackroute.problem.features import METHOD_NAMES, Component, refusal
from stackroute.separation.families import supported_families

_DEFAULT_BACKEND = "highs"
# The search without an LP is wide enough to solve a small problem before an LP solver could be loaded. On a
# larger one it is narrow, and only gives a first bound and a tour that sets the scale of the costs.
_SMALL_REQUESTS, _SMALL_QUICK_WIDTH, _LARGE_QUICK_WIDTH = 10, 4096, 32
# The passes get this share of the memory that is left. Staying under the limit lets another method go on.
_MEMORY_SHARE, _LEAST_BYTES = 0.9, 1e7


def solve_by_dynamic_programming(problem: Problem, run: Run, *, quick: bool = True) -> Outcome:
    """Solve a problem for one vehicle without deadlines, in which deliveries may come between the pickups.

    Args:
        problem: The problem, with at least one request.
        run: The settings and limits, and the starting plan if there is one.
        quick: Whether a narrow search without an LP comes first.

    Returns:
        The best plan and a lower bound, which with a proof is the cost of the plan's tour.

    Raises:
        UnsupportedError: The problem has a feature or a size that the method cannot handle.
    """
    if feature := unsupported_feature(problem):
        raise refusal(METHOD_NAMES[Component.DYNAMIC_PROGRAMMING], feature, problem)
    tours = TourProblem(problem)
    graph = tours.graph
    # This tour carries one item at a time, so it can be loaded if any tour can.
    first = tours.tour_through([stop for pair in graph.ordered_pairs for stop in pair])
    if tours.load(first, StopToken()) is None:
        return Outcome(proved=True)
    first_path = graph.indexed_path(first if run.start is None else tours.tour_of(run.start))
    program = _DynamicProgram(tours, run, first_path)
    with contextlib.suppress(MemoryError):
        if quick:
            program.search(_SMALL_QUICK_WIDTH if graph.requests <= _SMALL_REQUESTS else _LARGE_QUICK_WIDTH)
        program.search(MAX_WIDTH, with_duals=True)
    best = program.incumbent
    return Outcome(
        run.start if run.start and best.best is first_path else tours.plan_of(tours.tour_along(best.best)),
        best.proved,
        (best.bound or 0.0) + best.constant_cost,
        None if best.proved else run.stop.reason() or "memory_limit",
        program.backend,
        program.statistics,
    )


class _DynamicProgram:
    def __init__(self, tours: TourProblem, run: Run, first_path: list[int]) -> None:
        self._graph, self._run = tours.graph, run
        self.incumbent = Incumbent(
            first_path,
            lambda path: Rank(0, 1, tours.length(tours.tour_along(path))),
            "enumeration",
            run.report,
            constant_cost=tours.vehicle.fixed_cost,
        )
        self.backend: str | None = None
        self.statistics: dict[str, Any] = {"sweeps": 0, "states": 0, "width": 0}
        self._families = supported_families(run.settings.cuts, tours.problem)
        self._loads = scaled_loads(tours.hold)
        self._packing = BinPacking(tours.hold.packing, self._loads)
        # Tracking the order in the stacks (LAYOUT) rules out most steps with one stack. With more, it mostly
        # multiplies the states, so LIFO is relaxed at first (ITEM_SET).
        self._level = RelaxationLevel.LAYOUT if tours.hold.is_stack == [True] else RelaxationLevel.ITEM_SET

    def search(self, max_width: int, *, with_duals: bool = False) -> None:
        """Search up to a width, and again at a finer scale whenever the best tour has become much shorter."""
        best, stop, statistics = self.incumbent, self._run.stop, self.statistics
        while not best.proved and not stop.stopped():
            scale = LengthScale(self._graph, best.cost)
            duals = self._root_duals(scale) if with_duals else NO_DUALS
            root_bound, costs = split_costs(self._graph, scale.costs, duals)
            root_cost = min(scale.proved_length(root_bound), best.cost) + best.constant_cost
            statistics["root_bound"] = max(root_cost, statistics.get("root_bound", 0))
            max_bytes = max(_MEMORY_SHARE * spare_bytes(self._run.settings), _LEAST_BYTES)
            # The size of a pass is estimated from the last ones, and it may keep many more states than they.
            limited = StopToken(megabytes=resident_megabytes() + max_bytes / 1e6, parent=stop)
            beam = BidirectionalBeamSearch(best, self._packing, scale, root_bound, costs, statistics, limited)
            beam.run(max_width, max_bytes, self._level)
            if scale.resolves(best.cost):
                return

    def _root_duals(self, scale: LengthScale) -> RootDuals:
        started, settings = time.perf_counter(), self._run.settings
        backend = load_backend(settings.backend or _DEFAULT_BACKEND)
        separator = StateCutSeparator(self._graph, self._loads, self._families, settings.seed)
        with backend.create_lp() as lp:
            upper_bound = scale.upper_bound(self.incumbent.cost)
            duals = solve_root(self._graph, scale.costs, upper_bound, separator, lp, self._run.stop)
        self.backend = backend.name
        self.statistics.update(cuts=len(duals.cuts), root_seconds=time.perf_counter() - started)
        return duals

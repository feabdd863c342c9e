"""Branch-price-and-cut, stage by stage."""

import math

import numpy as np

from stackroute.colgen.context import DEFAULT_BACKEND, SearchContext
from stackroute.colgen.cuts.vehicle_bound import fewest_vehicles
from stackroute.colgen.incumbent import Incumbent
from stackroute.colgen.layout import Layout, Path
from stackroute.colgen.limits import Stopped, memory_budget
from stackroute.colgen.statistics import SearchStatistics
from stackroute.colgen.tree.best_first import BestFirstTree
from stackroute.colgen.tree.node import TreeNode, relax_node
from stackroute.colgen.tree.stage import Rescale, Stage
from stackroute.control import Outcome, Progress, Run
from stackroute.control.deadline import call_with_deadline
from stackroute.control.polling import poll
from stackroute.problem import Plan, Problem
from stackroute.problem.features import Component, require_support

# What the matrices of the network and of a round of pricing take, before any label.
_BYTES_FOR_A_LEG = 135


def branch_and_price(problem: Problem, run: Run) -> Outcome:
    """Takes any problem. It runs the heuristic itself, at the start and whenever the proof takes long."""
    require_support(Component.BRANCH_AND_PRICE, problem)
    layout = Layout(problem)
    if not problem.requests or not layout.vehicles:
        return Outcome(proved=True) if problem.requests else Outcome(Plan(), proved=True, bound=0.0)
    search = _BranchAndPrice(layout, run)
    try:
        search.run()
        stopped_by = None
    except (Stopped, MemoryError):
        stopped_by = run.stop.reason() or "memory_limit"
        if math.isfinite(run.stop.remaining()) and not run.stop.stopped():
            search.incumbent.search_at_length(1.0)
    proved = stopped_by is None and search.is_conclusive()
    return Outcome(
        search.incumbent.plan,
        proved,
        bound=search.proved_cost() if proved else search.bound(),
        stopped_by=stopped_by,
        backend=run.settings.backend or DEFAULT_BACKEND,
        statistics=search.statistics.as_dict(),
        vehicles_bound=None if proved and not search.incumbent.routes else search.fewest,
    )


class _BranchAndPrice:
    """With vehicles first, each stage fixes their number, from the least upward, until one has a plan."""

    def __init__(self, layout: Layout, run: Run) -> None:
        self._layout, self._run, self.statistics = layout, run, SearchStatistics()
        self.incumbent = Incumbent(layout, run, self.statistics)
        self.fewest = 1
        self._tree: BestFirstTree | None = None
        self._bound_with_more: float | None = None

    def run(self) -> None:
        layout, incumbent = self._layout, self.incumbent
        incumbent.search_briefly()
        poll(self._run.stop)
        context = self._set_up()
        if any(graph is None for graph in context.graphs) and context.settings.uses("hold-graph"):
            # One round of pricing may now take all the time, so the plan must be good before it starts.
            incumbent.search_at_length(0.4)
            poll(self._run.stop)
        routes = list(incumbent.routes)
        if not layout.vehicles_first:
            self._solve_stage(context, None, routes)
            return
        if incumbent.vehicles != 1:
            self.fewest, routes = fewest_vehicles(context, incumbent)
        while self.fewest <= layout.most_vehicles:
            self._solve_stage(context, self.fewest, routes)
            if incumbent.vehicles == self.fewest:
                return
            self.fewest += 1

    def is_conclusive(self) -> bool:
        """For a search that has ended by itself."""
        return (
            self._tree is None
            or self._tree.stage.scaling.resolves(self.incumbent.distance)
            or not self.incumbent.routes
        )

    def proved_cost(self) -> float | None:
        """Return the best plan's cost by the master's own cost matrix, or `None` without a plan."""
        return self._with_common_cost(self.incumbent.cost) if self.incumbent.routes else None

    def bound(self) -> float | None:
        """On the cost of all plans or, with vehicles first, of those with as many as the best."""
        layout, incumbent, tree = self._layout, self.incumbent, self._tree
        if tree is not None and (tree.stage.has_plan or not layout.vehicles_first):
            beyond_common = tree.stage.scaling.bound(tree.bound) if math.isfinite(tree.bound) else None
        elif layout.problem.objective == "cost":
            return self.fewest * layout.common_cost or None
        else:
            beyond_common = self._bound_with_more if incumbent.routes else None
        return None if beyond_common is None else self._with_common_cost(min(beyond_common, incumbent.cost))

    def _set_up(self) -> SearchContext:
        """Its steps work on whole matrices, and cannot be stopped half way."""
        layout, run = self._layout, self._run
        if _BYTES_FOR_A_LEG * layout.nodes**2 > memory_budget(run.settings):
            raise Stopped
        context = call_with_deadline(lambda: SearchContext(layout, run, self.statistics), run.stop)
        if context is None:
            raise Stopped
        return context

    def _with_common_cost(self, cost: float) -> float:
        return cost + len(self.incumbent.routes) * self._layout.common_cost

    def _solve_stage(self, context: SearchContext, vehicles: int | None, routes: list[Path]) -> None:
        fleet = (0, self._layout.most_vehicles) if vehicles is None else (vehicles, vehicles)
        while True:
            stage = Stage(context, self.incumbent, fleet, self._typical_cost(), self._report)
            if stage.has_plan and self.incumbent.cost == 0:
                self._tree = None
                return
            tree = self._tree = BestFirstTree(stage, self._root(stage, routes))
            try:
                if (
                    not tree.search(most_steps=6)
                    and vehicles
                    and self.incumbent.routes
                    and not stage.has_plan
                ):
                    self._bound_larger_fleets(context, vehicles + 1, routes)
                tree.search()
            except Rescale:
                continue
            return

    def _bound_larger_fleets(self, context: SearchContext, vehicles: int, routes: list[Path]) -> None:
        """So that the best plan has a bound while the search is busy with fewer vehicles."""
        fleet = (vehicles, self._layout.most_vehicles)
        stage = Stage(context, self.incumbent, fleet, self._typical_cost(), lambda: None)
        root = self._root(stage, routes)
        relax_node(stage, root)
        self._bound_with_more = min(stage.scaling.bound(root.bound), self.incumbent.cost)

    def _root(self, stage: Stage, routes: list[Path]) -> TreeNode:
        guess = stage.scaling.typical * self._layout.shares()
        return TreeNode(-math.inf, stage.rows, routes, stage.context.graphs, dict(enumerate(guess.tolist())))

    def _typical_cost(self) -> float:
        if 0 < self.incumbent.cost < math.inf:
            return self.incumbent.cost
        costs = self._layout.costs[self._layout.costs > 0]
        return float(np.quantile(costs, 0.25)) * self._layout.stops if costs.size else 1.0

    def _report(self) -> None:
        incumbent = self.incumbent
        cost = self._with_common_cost(incumbent.cost) if incumbent.routes else None
        self._run.report(Progress("branch-and-price", cost, incumbent.vehicles, self.bound()))

"""Branch-price-and-cut in stages, each of which is a tree for one range of the number of vehicles."""

import math

import numpy as np

from stackroute.colgen.context import DEFAULT_BACKEND, SearchContext
from stackroute.colgen.cuts.vehicle_bound import vehicles_by_count, vehicles_by_master
from stackroute.colgen.heuristic_schedule import HeuristicSchedule
from stackroute.colgen.objective import Objective
from stackroute.colgen.pricing.oracle import memory_budget
from stackroute.colgen.statistics import SearchStatistics
from stackroute.colgen.tree.best_first import BestFirstTree
from stackroute.colgen.tree.node import TreeNode, relax_node
from stackroute.colgen.tree.stage import Rescale, Stage
from stackroute.control import Outcome, Progress, Run
from stackroute.control.deadline import call_with_deadline
from stackroute.control.polling import Stopped, poll
from stackroute.problem import Plan, Problem
from stackroute.problem.features import Component, require_support, supports
from stackroute.problem.indexed import IndexedProblem, Path

# The bytes for each pair of nodes in the matrices of the network and of a round of pricing.
_BYTES_FOR_A_LEG, _BYTES_FOR_ANOTHER_TYPE = 135, 80
# A stage without a plan solves this many nodes before a bound is computed for plans with more vehicles.
_NODES_BEFORE_BOUNDING_LARGER_FLEETS = 6


def branch_and_price(problem: Problem, run: Run) -> Outcome:
    """Solve a fleet problem by branch-price-and-cut.

    It runs the heuristic itself, at the start and whenever the proof takes long.

    Args:
        problem: The problem to solve.
        run: The settings, the stop token, a starting plan if there is one, and the receiver of progress.

    Returns:
        The best plan and a proof or, if a limit came first, the bounds and what stopped the search.

    Raises:
        UnsupportedError: If the problem has a feature for which the method is not right.
        BackendError: If the LP solver fails.
    """
    require_support(Component.BRANCH_AND_PRICE, problem)
    nothing_to_choose = not (problem.requests and problem.available_vehicles and problem.objective == "cost")
    if nothing_to_choose and not problem.required_requests:
        penalties = sum(request.penalty or 0.0 for request in problem.requests)
        return Outcome(Plan(), proved=True, bound=float(penalties), vehicles_bound=0)
    if not problem.available_vehicles:
        return Outcome(proved=True)
    return _BranchAndPrice(IndexedProblem(problem), run).solve()


class _BranchAndPrice:
    """With vehicles first, each stage fixes their number, from the least upward, until one has a plan."""

    def __init__(self, indexed: IndexedProblem, run: Run) -> None:
        self._indexed, self._run = indexed, run
        self._objective, self._statistics = Objective(indexed, run.stop), SearchStatistics()
        self._heuristic = HeuristicSchedule(self._objective, run, self._statistics)
        self._incumbent = self._heuristic.incumbent
        self._fewest = int(np.isinf(indexed.penalty).any())
        self._most = min(sum(vehicle.count for vehicle in indexed.vehicle_types), indexed.requests)
        self._tree: BestFirstTree | None = None
        self._larger_fleets_bound: float | None = None
        self._coarse_bound = 0.0

    def solve(self) -> Outcome:
        stop, stopped_by = self._run.stop, None
        value = None
        try:
            self._search()
            value = self._master_value()
        except (Stopped, MemoryError):
            stopped_by = stop.reason() or "memory_limit"
            if math.isfinite(stop.remaining()) and not stop.stopped():
                self._heuristic.run_at_length(1.0)
        proved, plan = stopped_by is None and self._is_conclusive(), self._heuristic.plan
        return Outcome(
            plan,
            proved,
            bound=value if proved else self._bound(),
            stopped_by=stopped_by,
            backend=self._run.settings.backend or DEFAULT_BACKEND,
            statistics=self._statistics.as_dict(),
            vehicles_bound=None if proved and plan is None else self._fewest,
        )

    def _search(self) -> None:
        self._heuristic.find_first_plan()
        poll(self._run.stop)
        context = self._set_up()
        if None in context.graphs and context.settings.uses("hold-graph"):
            # One round of pricing may now take all the time, so the plan must be good before it starts.
            self._heuristic.run_at_length(0.4)
            poll(self._run.stop)
        routes = context.best_columns()
        if supports(Component.VEHICLE_BOUND, self._indexed.problem):
            self._fewest = vehicles_by_count(self._indexed)
            if self._objective.vehicles_first and len(self._incumbent.best) != self._fewest:
                fewest, routes = vehicles_by_master(context)
                self._fewest = max(self._fewest, fewest)
        while self._fewest <= self._most:
            if not self._objective.vehicles_first:
                # Every plan has at least one vehicle, so a row that says so would only slow the master.
                return self._solve_stage(context, self._fewest if self._fewest > 1 else 0, self._most, routes)
            self._solve_stage(context, self._fewest, self._fewest, routes)
            if len(self._incumbent.best) == self._fewest:
                return None
            self._fewest += 1
        return None

    def _set_up(self) -> SearchContext:
        run, indexed = self._run, self._indexed
        others = _BYTES_FOR_ANOTHER_TYPE * (len(indexed.vehicle_types) - 1) * indexed.stops**2
        if _BYTES_FOR_A_LEG * indexed.nodes**2 + others > memory_budget(run.settings):
            raise Stopped
        # The set-up works on whole matrices and cannot be interrupted, so it is abandoned at a limit.
        context = call_with_deadline(
            lambda: SearchContext(self._objective, run, self._heuristic, self._statistics), run.stop
        )
        if context is None:
            raise Stopped
        return context

    def _solve_stage(self, context: SearchContext, fewest: int, most: int, routes: list[Path]) -> None:
        factor = None
        while True:
            stage = Stage(context, fewest, most, self._typical_cost(), self._report, factor)
            if stage.has_plan and self._incumbent.cost == 0:
                self._tree = None
                return
            tree = self._tree = BestFirstTree(stage, self._root(stage, routes))
            try:
                if self._indexed.has_route_rules:
                    # Even the root may never end, and a plan may come later.
                    needs_bound = most < self._most and not stage.has_plan
                else:
                    solved = tree.search(_NODES_BEFORE_BOUNDING_LARGER_FLEETS)
                    needs_bound = not solved and len(self._incumbent.best) > most
                if needs_bound:
                    self._bound_larger_fleets(context, most + 1, routes)
                tree.search()
            except Rescale:
                continue
            if not (stage.has_plan and stage.costs.unserved):
                return
            # Huge penalties may have drowned the other costs, which a finer scaling tells apart.
            factor = stage.scaling.factor_to_resolve(self._objective.variable_cost(self._incumbent.best))
            if factor is None:
                return
            self._coarse_bound = max(self._coarse_bound, stage.scaling.bound(stage.plan_cutoff))

    def _bound_larger_fleets(self, context: SearchContext, fewest: int, routes: list[Path]) -> None:
        """Bound the cost of plans with `fewest` vehicles or more, by solving the root's relaxation."""
        stage = Stage(context, fewest, self._most, self._typical_cost(), lambda: None)
        root = self._root(stage, routes)
        relax_node(stage, root)
        self._larger_fleets_bound = min(stage.scaling.bound(root.bound), self._incumbent.cost)

    def _root(self, stage: Stage, routes: list[Path]) -> TreeNode:
        duals = stage.scaling.typical * self._objective.request_shares()
        return TreeNode(-math.inf, stage.rows, routes, stage.context.graphs, dict(enumerate(duals.tolist())))

    def _typical_cost(self) -> float:
        if 0 < self._incumbent.cost < math.inf:
            return self._incumbent.cost
        arcs = self._objective.costs.arcs
        return float(np.quantile(arcs[arcs > 0], 0.25)) * self._indexed.stops if arcs.any() else 1.0

    def _is_conclusive(self) -> bool:
        """Return whether a search that has ended by itself could tell the distances of plans apart."""
        if self._tree is None or not self._incumbent.best:
            return True
        return self._tree.stage.scaling.resolves(self._objective.variable_cost(self._incumbent.best))

    def _master_value(self) -> float | None:
        """Return the cost of the best plan as the sum of its columns in the master."""
        paths = list(self._incumbent.best)
        if self._incumbent.cost == math.inf:
            return None
        penalties = self._objective.penalties(paths)
        return self._with_common_cost(float(self._objective.costs.of(paths).sum()) + penalties)

    def _bound(self) -> float | None:
        """Return a bound on the cost of all plans or, with vehicles first, of those as large as the best."""
        tree, incumbent, common_cost = self._tree, self._incumbent, self._objective.common_cost
        bound = tree.stage.scaling.bound(tree.bound) if tree and math.isfinite(tree.bound) else None
        if self._coarse_bound:
            bound = max(bound or 0.0, self._coarse_bound)
        if tree is None or (self._objective.vehicles_first and not tree.stage.has_plan):
            if not self._indexed.vehicles_first:
                return self._fewest * common_cost or None
            larger = self._larger_fleets_bound if self._fewest < self._most else math.inf
            if not incumbent.best:
                return (
                    None
                    if bound is None or larger is None
                    else min(bound, larger) + self._fewest * common_cost
                )
            bound = self._larger_fleets_bound
        return None if bound is None else self._with_common_cost(min(bound, incumbent.cost))

    def _with_common_cost(self, cost: float) -> float:
        return cost + len(self._incumbent.best) * self._objective.common_cost

    def _report(self) -> None:
        vehicles = len(self._incumbent.best) or None
        cost = self._with_common_cost(self._incumbent.cost) if vehicles else None
        self._run.report(Progress("branch-and-price", cost, vehicles, self._bound()))

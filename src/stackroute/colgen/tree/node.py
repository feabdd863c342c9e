"""One node of the tree: columns, cuts and arc fixing in turn, until it is closed or must branch."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from stackroute.colgen.cuts.rounds import CutRounds
from stackroute.colgen.master.bundle_method import BoundForecast
from stackroute.colgen.master.column_generation import ColumnGeneration
from stackroute.colgen.master.restricted_master import VALUE_TOLERANCE, MasterSolution, RestrictedMaster
from stackroute.colgen.master.rows import MasterRow, identity
from stackroute.colgen.master.scaling import BOUND_TOLERANCE
from stackroute.colgen.pricing.subproblems import Graphs
from stackroute.colgen.tree.branching import branching_candidates, is_integral
from stackroute.colgen.tree.route_enumeration import close_by_enumeration
from stackroute.colgen.tree.stage import Stage
from stackroute.colgen.tree.strong_branching import strong_branching_choice
from stackroute.problem.indexed import Path
from stackroute.problem.travel import Floats

_CANDIDATES = 8
_COLUMNS_HANDED_DOWN = 150
_CLEAR_FRACTION = 0.1
# Column generation stops early once the bound is within both these shares, of the cost and of the gap, of the
# LP's value.
_NEGLIGIBLE_OF_COST, _NEGLIGIBLE_OF_GAP = 2e-4, 0.03
# The share of a forecast's residual that counts as still to be gained.
_RESIDUAL_SHARE = 0.03


@dataclass
class TreeNode:
    """A node of the branch-and-bound tree.

    Attributes:
        bound: Its lower bound, which is kept up to date while it is solved.
        rows: Its cuts and branching rows.
        routes: The columns that its master starts with.
        graphs: The hold graphs, without the arcs fixed so far.
        duals: The first stability centre, by the identities of the rows.
        depth: Its depth in the tree.
        rounds: The objective before each round of cuts.
        arc_fixing_gap: The gap with which arcs were last fixed.
    """

    bound: float
    rows: list[MasterRow]
    routes: list[Path]
    graphs: Graphs
    duals: Mapping[object, float] = field(default_factory=dict)
    depth: int = 0
    rounds: list[float] = field(default_factory=list)
    arc_fixing_gap: float = math.inf


def solve_node(stage: Stage, node: TreeNode, best_open_bound: float) -> list[TreeNode]:
    """Solve a node and return its children, or none if it is closed.

    Once its bound passes `best_open_bound` it is returned itself, since a plan from another node may yet
    close it for free.
    """
    # Pricing under route rules may never end, so the bound without them comes first.
    if stage.context.indexed.has_route_rules and node.bound == -math.inf and not relax_node(stage, node):
        return []
    routes = [*node.routes, *stage.context.best_columns()]
    with stage.context.master(stage.costs, stage.scaling.plan, node.rows, routes) as master:
        return _NodeSolver(stage, node, master).run(best_open_bound)


def relax_node(stage: Stage, node: TreeNode) -> bool:
    """Raise the node's bound without cuts or route rules, and return whether it is still open."""
    without_rules = replace(stage.costs, extra=None)
    with stage.context.master(without_rules, stage.scaling.plan, node.rows, node.routes) as master:
        return _NodeSolver(stage, node, master).relax() is not None


class _NodeSolver:
    def __init__(self, stage: Stage, node: TreeNode, master: RestrictedMaster) -> None:
        self._stage, self._node, self._master, self._context = stage, node, master, stage.context
        self._settings, self._statistics = stage.context.settings, stage.context.statistics
        self._generation = ColumnGeneration(self._context, master, node.graphs, stage.lagrangian_bound)
        self._may_stop_early = self._settings.uses("early-stop")
        if node.depth == 0 and self._settings.uses("smoothing"):
            master.allow_surplus()

    def run(self, best_open_bound: float) -> list[TreeNode]:
        stage, node = self._stage, self._node
        rounds = CutRounds(self._context, self._master, node.depth, node.rounds)
        while True:
            solution = self.relax()
            if node.depth == 0 and not stage.artificial_bound.started and math.isfinite(node.bound):
                common = stage.fewest * self._context.objective.common_cost
                self._statistics.figures["root_bound"] = (
                    stage.scaling.bound(min(node.bound, stage.cutoff)) + common
                )
            if solution is None:
                break
            if self._settings.uses("bundle"):
                rounds.spared = {key for key, dual in node.duals.items() if dual}
            if rounds.enforce_loading(solution):
                continue
            if is_integral(self._context.indexed, solution.support):
                stage.accept([path for path, value in solution.support.items() if value > 0.5])
                if self._generation.converged:
                    break
                self._may_stop_early = False
                continue
            if self._branches_before_cuts(solution):
                return self._children(solution, rounds)
            if self._fix_arcs_and_enumerate():
                break
            if node.bound > best_open_bound:
                self._hand_down(solution, rounds)
                return [node]
            if rounds.tighten(solution, stage.cutoff):
                continue
            if self._start_artificial_bound() and self._fix_arcs_and_enumerate():
                self._hand_down(solution, rounds)
                break
            return self._children(solution, rounds)
        return []

    def relax(self) -> MasterSolution | None:
        """Return the solution of the node's linear relaxation, or `None` if that closes the node."""
        node, generation, master = self._node, self._generation, self._master
        while node.bound < self._stage.cutoff:
            start = generation.run_bundle_method(self._bundle_converged, self._centre(), node.bound)
            if node.bound >= self._stage.cutoff:
                break
            solution = generation.run(self._enough, *start, resume=True)
            if node.bound >= self._stage.cutoff:
                break
            node.duals = dict(zip(self._keys(), generation.certificate.duals.tolist(), strict=True))
            if solution.surplus > VALUE_TOLERANCE:
                master.forbid_surplus()
            elif solution.shortfall <= VALUE_TOLERANCE:
                return solution
            elif generation.prove_infeasible(solution):
                break
        return None

    def _branches_before_cuts(self, solution: MasterSolution) -> bool:
        """Return whether to settle the number of vehicles at once, as cuts on schedules are a dearer way."""
        indexed, vehicles = self._context.indexed, sum(solution.support.values())
        if not all(each.schedule and each.fixed_cost for each in indexed.vehicle_types):
            return False
        return abs(vehicles - round(vehicles)) > _CLEAR_FRACTION

    def _keys(self) -> list[object]:
        return [*range(self._context.indexed.requests), *map(identity, self._master.rows)]

    def _centre(self) -> Floats:
        return self._master.signed(np.array([self._node.duals.get(key, 0.0) for key in self._keys()]))

    def _closed_by(self, bound: float) -> bool:
        stage, node = self._stage, self._node
        stage.run_heuristic_if_due()
        if bound > node.bound:
            node.bound = bound if bound <= stage.infeasibility_bound else math.inf
            stage.report()
        return node.bound >= stage.cutoff

    def _negligible(self, objective: float) -> float:
        """Return by how much the bound may stay short of a master's objective."""
        gap = self._stage.cutoff - objective
        return max(min(_NEGLIGIBLE_OF_COST * objective, _NEGLIGIBLE_OF_GAP * gap), 0.0) * self._may_stop_early

    def _bundle_converged(self, bound: float, forecast: BoundForecast) -> bool:
        if self._closed_by(bound):
            return True
        short = forecast.predicted + _RESIDUAL_SHARE * forecast.residual - forecast.reached
        return short < max(self._negligible(forecast.predicted), 2 * BOUND_TOLERANCE)

    def _enough(self, bound: float, solution: MasterSolution) -> bool:
        if self._closed_by(bound):
            return True
        negligible = self._negligible(solution.objective)
        return solution.shortfall <= VALUE_TOLERANCE and 0 < negligible > solution.objective - bound

    def _fix_arcs_and_enumerate(self) -> bool:
        """Drop the arcs that no better plan can use. Return whether enumeration then closed the node."""
        stage, generation, pricing = self._stage, self._generation, self._context.pricing
        certificate = generation.certificate
        gap = certificate.gap(stage.cutoff)
        if not gap < 0.9 * self._node.arc_fixing_gap:
            return False
        self._node.arc_fixing_gap = gap
        reduced_costs = self._context.dual_mapping(self._master).at(certificate.duals)
        if self._settings.uses("arc-fixing"):
            generation.graphs = pricing.fix_arcs(generation.graphs, reduced_costs, gap)
        return self._settings.uses("route-enumeration") and close_by_enumeration(
            stage, generation.graphs, reduced_costs, certificate
        )

    def _start_artificial_bound(self) -> bool:
        """Guess a cutoff, once, when the root has its cuts. Return whether it did."""
        artificial, graphs = self._stage.artificial_bound, self._generation.graphs
        enabled = self._settings.uses("ceiling") and self._settings.uses("arc-fixing")
        if artificial.started or self._node.depth or None in graphs or not enabled:
            return False
        pricing, certificate = self._context.pricing, self._generation.certificate
        reduced_costs = self._context.dual_mapping(self._master).at(certificate.duals)

        def graphs_below(cutoff: float) -> Graphs:
            gap = certificate.gap(cutoff)
            return graphs if cutoff == math.inf else pricing.fix_arcs(graphs, reduced_costs, gap)

        artificial.start(self._node.bound, graphs_below)
        return True

    def _hand_down(self, solution: MasterSolution, rounds: CutRounds) -> None:
        """Store the master's rows, best routes and graphs in the node, for its children or its resumption."""
        master, node = self._master, self._node
        master.keep_best(solution, _COLUMNS_HANDED_DOWN + len(solution.duals))
        rounds.drop_idle_cuts(solution)
        node.rows, node.routes, node.graphs = list(master.rows), master.routes, self._generation.graphs

    def _children(self, solution: MasterSolution, rounds: CutRounds) -> list[TreeNode]:
        self._hand_down(solution, rounds)
        master, node, graphs, rows = self._master, self._node, self._node.graphs, self._node.rows
        master.forbid_surplus()
        most = _CANDIDATES if self._settings.uses("strong-branching") else 1
        candidates = branching_candidates(self._context.indexed, solution.support, most)
        chosen = candidates[0]
        if len(candidates) > 1:
            with self._statistics.timing("strong_branching"):
                chosen = strong_branching_choice(
                    self._context, master, graphs, candidates, self._stage.cutoff, self._centre()
                )
        routes = master.routes
        return [
            TreeNode(node.bound, [*rows, side], routes, graphs, node.duals, node.depth + 1)
            for side in chosen.sides
        ]

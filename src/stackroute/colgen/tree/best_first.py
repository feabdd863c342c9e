"""The best-first tree of one stage."""

import heapq
import itertools
import math

from stackroute.colgen.tree.node import TreeNode, solve_node
from stackroute.colgen.tree.stage import Stage

# Putting a node aside costs a fresh start of its LP, so its bound must be clearly worse than another.
_PATIENCE = 2e-4


class BestFirstTree:
    """The open nodes of a stage, which are solved in the order of their bounds."""

    def __init__(self, stage: Stage, root: TreeNode) -> None:
        self.stage = stage
        self._ages = itertools.count()
        self._open = [self._entry(root)]
        self._current: TreeNode | None = None
        self._cut_off: list[TreeNode] = []

    @property
    def bound(self) -> float:
        """A lower bound on the scaled cost of the stage's plans, but for the tolerance."""
        waiting = self._open[0][0] if self._open else math.inf
        return min(waiting, self._current.bound if self._current else math.inf, self.stage.cutoff)

    def search(self, max_nodes: float = math.inf) -> bool:
        """Solve up to `max_nodes` nodes, and return whether the stage is solved."""
        stage = self.stage
        for step in itertools.count():
            if self._open and self._open[0][0] < stage.cutoff:
                if step >= max_nodes:
                    return False
                self._solve_best()
            elif stage.cutoff_is_artificial:
                self._lift_artificial_bound()
            else:
                break
        return True

    def _solve_best(self) -> None:
        context = self.stage.context
        node = self._current = heapq.heappop(self._open)[-1]
        patient = self._open and context.settings.uses("early-stop")
        best_open_bound = self._open[0][0] + _PATIENCE * self.stage.scaling.plan if patient else math.inf
        following = solve_node(self.stage, node, best_open_bound)
        context.statistics.counts["nodes"] += len(following) != 1
        if not following and self.stage.cutoff_is_artificial:
            self._cut_off.append(node)
        for each in following:
            heapq.heappush(self._open, self._entry(each))
        self._current = None

    def _lift_artificial_bound(self) -> None:
        """Open all leaves again, since their bounds and fixed arcs hold only below the old value."""
        stage, floor = self.stage, self.stage.artificial_bound.value
        nodes = [*self._cut_off, *(entry[-1] for entry in self._open)]
        for node in nodes:
            node.bound, node.arc_fixing_gap = floor, math.inf
        self._cut_off, self._open = [], sorted(map(self._entry, nodes))
        graphs = stage.artificial_bound.lift(stage.plan_cutoff)
        for node in nodes:
            node.graphs = graphs
        stage.context.statistics.counts["ceilings_lifted"] += 1

    def _entry(self, node: TreeNode) -> tuple[float, int, TreeNode]:
        return node.bound, -next(self._ages), node

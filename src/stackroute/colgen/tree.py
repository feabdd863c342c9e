"""The best-first tree of one stage."""

import heapq
import itertools
import math

from stackroute.colgen.node import Node, solve_node
from stackroute.colgen.scale import PLAN
from stackroute.colgen.stage import Stage

# Putting a node aside costs a fresh start of its LP, so its bound must be clearly worse than another.
_PATIENCE = 2e-4 * PLAN


class Tree:
    def __init__(self, root: Node) -> None:
        self._ages = itertools.count()
        self._open = [self._entry(root)]
        self._current: Node | None = None

    @property
    def bound(self) -> float:
        """On the plans in the nodes that are not closed."""
        waiting = self._open[0][0] if self._open else math.inf
        return waiting if self._current is None else min(waiting, self._current.bound)

    def search(self, stage: Stage, most_nodes: float = math.inf) -> None:
        solved = 0
        while self._open and self._open[0][0] < stage.cutoff and solved < most_nodes:
            self._current = heapq.heappop(self._open)[-1]
            patient = self._open and stage.workshop.settings.uses("early-stop")
            rival = self._open[0][0] + _PATIENCE if patient else math.inf
            following = solve_node(stage, self._current, rival)
            stage.workshop.tally.counts["nodes"] += len(following) != 1
            for node in following:
                heapq.heappush(self._open, self._entry(node))
            self._current = None
            solved += 1

    def _entry(self, node: Node) -> tuple[float, int, Node]:
        return node.bound, -next(self._ages), node

"""The graph of a one-vehicle tour, and inequalities over its arcs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from stackroute._core import NodeSet, TourGraph
from stackroute.problem.travel import Floats

Arc = tuple[int, int]
ArcBlock = tuple[NodeSet, NodeSet]


class Cut(NamedTuple):
    """The inequality `sum(coefficients * x[arcs]) >= lower`.

    Attributes:
        arcs: Distinct indices into `Graph.arcs`.
        coefficients: One for each of them.
        lower: The right side.
    """

    arcs: Sequence[int]
    coefficients: Sequence[float]
    lower: float

    def violation(self, values: Floats) -> float:
        """Return by how much the arc values, in the order of `Graph.arcs`, fall short of `lower`."""
        return self.lower - float(np.dot(values[list(self.arcs)], self.coefficients))


def indexed_nodes(requests: int) -> list[int]:
    """Return, for each node of a `Graph` but the transfer node, its number in the indexed problem."""
    return [2 * requests, *range(2 * requests), 2 * requests + 1]


class Graph:
    """The graph of a one-vehicle tour, with its nodes numbered as in Côté et al.

    Args:
        requests: The number of requests, n.
        costs: The cost of each arc that a tour may use.
        after: For each node, all the nodes that must follow it.
        ordered_pairs: The precedences that the arcs alone do not enforce.

    Attributes:
        start: Node 0.
        pickups: The nodes 1 to n, in the order of the requests.
        deliveries: The nodes n + 1 to 2n.
        end: Node 2n + 1.
        transfer: In a double TSP, node 2n + 2, which lies between the two tours; otherwise `None`.
        junction: Another name for `transfer`.
        nodes: All the nodes.
        indexed_node: The number of each node in the indexed problem.
        arcs: The arcs, as (tail, head).
        costs: Their costs.
        arc_index: The position of each arc in `arcs`.
    """

    def __init__(
        self,
        requests: int,
        costs: Mapping[Arc, float],
        after: Sequence[NodeSet],
        ordered_pairs: Sequence[Arc],
    ) -> None:
        self.requests = requests
        self.start, self.end = 0, 2 * requests + 1
        self.transfer = self.junction = self.end + 1 if len(after) > self.end + 1 else None
        self.pickups = range(1, requests + 1)
        self.deliveries = range(requests + 1, self.end)
        self.indexed_node = indexed_nodes(requests)
        self.nodes = NodeSet(range(len(after)))
        self.arcs = list(costs)
        self.costs: Floats = np.array(list(costs.values()), dtype=np.float64)
        self.arc_index = {arc: index for index, arc in enumerate(self.arcs)}
        self.ordered_pairs = ordered_pairs
        self.kernel = TourGraph(requests, [a for a, _ in self.arcs], [b for _, b in self.arcs], after)

    def indexed_path(self, path: Iterable[int]) -> list[int]:
        """Return a path in the numbering of the indexed problem, which has no transfer node."""
        return [self.indexed_node[node] for node in path if node != self.transfer]

    def predecessors(self, nodes: NodeSet) -> NodeSet:
        """Return the nodes that every tour visits before some member of `nodes`."""
        return self.kernel.before(nodes)

    def successors(self, nodes: NodeSet) -> NodeSet:
        """Return the nodes that every tour visits after some member of `nodes`."""
        return self.kernel.after(nodes)

    def leaving(self, nodes: NodeSet) -> ArcBlock:
        """Return the block of the arcs that leave a set of nodes."""
        return nodes, self.nodes - nodes

    def at_least(self, blocks: Sequence[ArcBlock], lower: int) -> Cut:
        """Return the cut which says that the tour uses at least `lower` arcs of some blocks.

        Args:
            blocks: Pairs (tails, heads), each of which stands for all the arcs between its two sets.
            lower: The right side.
        """
        return Cut._make(self.kernel.at_least(blocks, lower))

    def at_most(self, terms: Iterable[tuple[Arc, float]], upper: float) -> Cut:
        """Return the cut `sum(coefficient * x[arc]) <= upper`.

        Args:
            terms: Pairs ((tail, head), coefficient). Arcs that the graph lacks count as 0.
            upper: The right side.
        """
        merged: dict[int, float] = {}
        for arc, coefficient in terms:
            if (index := self.arc_index.get(arc)) is not None:
                merged[index] = merged.get(index, 0.0) - coefficient
        return Cut(list(merged), list(merged.values()), -upper)

    def node_name(self, node: int) -> str:
        """Return the name of a node in model files, such as "p1" or "d1"."""
        if node in self.pickups:
            return f"p{node}"
        if node in self.deliveries:
            return f"d{node - self.requests}"
        return {self.start: "start", self.end: "end"}.get(node, "junction")

"""The graph of a one-vehicle tour, and inequalities over its arcs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from stackroute._core import NodeSet, TourGraph
from stackroute.problem.travel import Floats

Arc = tuple[int, int]
ArcBlock = tuple[NodeSet, NodeSet]


class Cut(NamedTuple):
    """`sum(coefficients * x[arcs]) >= lower`, where `arcs` index `Graph.arcs`."""

    arcs: Sequence[int]
    coefficients: Sequence[float]
    lower: float

    def violation(self, values: Floats) -> float:
        return self.lower - float(np.dot(values[list(self.arcs)], self.coefficients))


class Graph:
    """Node 0 is the start, 1..n the pickups, n+1..2n the deliveries and 2n+1 the end.

    A double TSP also has node 2n+2, the `junction` between its two tours. `ordered_pairs` are the
    precedences that the arcs alone do not enforce. `after[a]` holds all that must follow node `a`.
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
        self.junction = self.end + 1 if len(after) > self.end + 1 else None
        self.pickups = range(1, requests + 1)
        self.deliveries = range(requests + 1, self.end)
        self.nodes = NodeSet(range(len(after)))
        self.arcs = list(costs)
        self.costs: Floats = np.array(list(costs.values()), dtype=np.float64)
        self.arc_index = {arc: index for index, arc in enumerate(self.arcs)}
        self.ordered_pairs = ordered_pairs
        self.kernel = TourGraph(requests, [a for a, _ in self.arcs], [b for _, b in self.arcs], after)

    def predecessors(self, nodes: NodeSet) -> NodeSet:
        """The nodes that every tour visits before some member of `nodes`."""
        return self.kernel.before(nodes)

    def successors(self, nodes: NodeSet) -> NodeSet:
        """The nodes that every tour visits after some member of `nodes`."""
        return self.kernel.after(nodes)

    def leaving(self, nodes: NodeSet) -> ArcBlock:
        return nodes, self.nodes - nodes

    def at_least(self, blocks: Sequence[ArcBlock], lower: int) -> Cut:
        """The tour uses at least `lower` arcs from these (tails, heads) blocks."""
        return Cut._make(self.kernel.at_least(blocks, lower))

    def at_most(self, terms: Iterable[tuple[Arc, float]], upper: float) -> Cut:
        """`sum(coefficient * x[arc]) <= upper`. Arcs that the graph lacks count as 0."""
        merged: dict[int, float] = {}
        for arc, coefficient in terms:
            if (index := self.arc_index.get(arc)) is not None:
                merged[index] = merged.get(index, 0.0) - coefficient
        return Cut(list(merged), list(merged.values()), -upper)

    def node_name(self, node: int) -> str:
        if node in self.pickups:
            return f"p{node}"
        if node in self.deliveries:
            return f"d{node - self.requests}"
        return {self.start: "start", self.end: "end"}.get(node, "junction")

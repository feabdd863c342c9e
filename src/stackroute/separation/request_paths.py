"""The building block of the LIFO and conflict cuts: the path from a pickup to its delivery."""

from collections.abc import Iterable

from stackroute._core import NodeSet
from stackroute.separation.graph import Cut, Graph


def not_all_paths(graph: Graph, paths: Iterable[tuple[int, NodeSet]]) -> Cut:
    """Return the cut (33) or (40), which forbids a tour to follow all of r paths.

    A path (i, S) leads from the pickup i through exactly the nodes S to n+i. A tour follows it if, and only
    if, S and n+i are entered from S and i alone. By the degree equations the cut is Côté et al.'s `sum(x(i,
    S) + x(S) + x(S, n+i)) <= sum(|S|) + r - 1`, a little lifted.
    """
    return graph.at_least(
        [
            (graph.nodes - between - NodeSet([item]), between | NodeSet([item + graph.requests]))
            for item, between in paths
        ],
        1,
    )

"""LIFO cuts (31)-(33): M stacks cannot hold M + 1 items that all cross each other."""

from collections.abc import Iterator

from stackroute.separation.graph import Cut, Graph
from stackroute.separation.hold import HoldConstraints
from stackroute.separation.point import Point
from stackroute.separation.request_paths import not_all_paths


class LifoCuts:
    """The separator of LIFO cuts. It finds none unless every compartment is a stack."""

    def __init__(self, graph: Graph, hold: HoldConstraints) -> None:
        self._graph = graph
        self._stacks = len(hold.capacities)
        self._applies = hold.all_stacks and self._stacks < graph.requests

    def __call__(self, point: Point) -> Iterator[Cut]:
        if not self._applies:
            return
        for paths in point.spans.too_many_crossings(self._stacks, point.wanted):
            yield not_all_paths(self._graph, paths)
        # A second form of the cut, not in the paper, needs only the order of the stops, not whole paths.
        for blocks in point.support.crossing_chains(self._stacks, point.wanted):
            yield self._graph.at_least(blocks, 1)

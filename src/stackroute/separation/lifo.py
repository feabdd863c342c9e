"""LIFO cuts (31)-(33): M stacks cannot hold M + 1 items that all cross each other."""

from collections.abc import Iterator

from stackroute.separation.graph import Cut, Graph
from stackroute.separation.hold import Hold
from stackroute.separation.point import Point
from stackroute.separation.span import not_all_spans


class LifoCuts:
    def __init__(self, graph: Graph, hold: Hold) -> None:
        self._graph = graph
        self._stacks = len(hold.capacities)
        self._applies = hold.all_stacks and self._stacks < graph.requests

    def __call__(self, point: Point) -> Iterator[Cut]:
        if not self._applies:
            return
        for spans in point.spans.too_many_crossings(self._stacks, point.wanted):
            yield not_all_spans(self._graph, spans)
        for blocks in point.support.crossing_chains(self._stacks, point.wanted):
            yield self._graph.at_least(blocks, 1)

"""Conflict capacity cuts (38)-(41): what crosses r mutually crossing items must fit in the other stacks."""

from collections.abc import Iterator

from stackroute.separation.graph import Cut, Graph
from stackroute.separation.hold import Hold
from stackroute.separation.point import Point
from stackroute.separation.span import not_all_spans


class ConflictCapacityCuts:
    def __init__(self, graph: Graph, hold: Hold) -> None:
        self._graph = graph
        self._sizes = hold.sizes
        # The r items may lie in any stacks, so only the r smallest are sure to be lost to the others.
        ascending = sorted(hold.capacities)
        self._room = [min(sum(ascending[taken:]), hold.capacity) for taken in range(1, len(ascending))]
        self._applies = hold.all_stacks and bool(self._room) and self._room[-1] < sum(hold.sizes)

    def __call__(self, point: Point) -> Iterator[Cut]:
        if self._applies:
            for spans in point.spans.too_much_crossing_load(self._sizes, self._room, point.wanted):
                yield not_all_spans(self._graph, spans)

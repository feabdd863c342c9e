"""Conflict capacity cuts (38)-(41): what crosses r mutually crossing items must fit in the other stacks."""

from collections.abc import Iterator

from stackroute.problem import with_tolerance
from stackroute.separation.graph import Cut, Graph
from stackroute.separation.hold import Hold
from stackroute.separation.point import Point
from stackroute.separation.span import not_all_spans


class ConflictCapacityCuts:
    def __init__(self, graph: Graph, hold: Hold) -> None:
        self._graph = graph
        # The r items may lie in any stacks, so only the r smallest are sure to be lost to the others.
        ascending = sorted(hold.capacities)
        others = [ascending[taken:] for taken in range(1, len(ascending))] if hold.all_stacks else []
        limits = [(hold.sizes, [min(sum(stacks), hold.capacity) for stacks in others])]
        limits += [(measure, [with_tolerance(len(stacks)) for stacks in others]) for measure in hold.measures]
        self._limits = [(loads, room) for loads, room in limits if room and room[-1] < sum(loads)]

    def __call__(self, point: Point) -> Iterator[Cut]:
        for loads, room in self._limits:
            found = point.spans.too_much_crossing_load(loads, room, point.wanted)
            yield from (not_all_spans(self._graph, spans) for spans in found)
            if found:
                return  # the other measures would mostly find the same spans

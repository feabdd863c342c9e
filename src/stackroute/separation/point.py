"""A solution of the relaxation, as separators see it."""

from collections.abc import Callable, Iterable
from functools import cached_property

from stackroute._core import NodeSet, Spans, StopToken, Support, Wanted
from stackroute.problem.travel import Floats
from stackroute.separation.graph import Cut, Graph


class Point:
    """`values[k]` is the value of `graph.arcs[k]`. `wanted` says how many cuts, and how violated."""

    def __init__(self, graph: Graph, values: Floats, wanted: Wanted, stop: StopToken) -> None:
        self.graph = graph
        self.values = values
        self.wanted = wanted
        self.stop = stop
        self.support = Support(graph.kernel, values, stop)

    def value(self, tail: int, head: int) -> float:
        """The value of one arc; 0 if the graph lacks it."""
        index = self.graph.arc_index.get((tail, head))
        return 0.0 if index is None else float(self.values[index])

    def flow(self, tails: NodeSet, heads: NodeSet) -> float:
        """The total value of the arcs from `tails` to `heads`."""
        return self.support.flow(tails, heads)

    @cached_property
    def spans(self) -> Spans:
        """The pickup-to-delivery paths that the point nearly follows, shared by two families."""
        return Spans(self.support)


Separator = Callable[[Point], Iterable[Cut]]

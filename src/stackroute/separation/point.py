"""A solution of the relaxation, as separators see it."""

from collections.abc import Callable, Iterable
from functools import cached_property

from stackroute._core import NodeSet, RequestPaths, SeparationLimits, StopToken, SupportGraph
from stackroute.problem.travel import Floats
from stackroute.separation.graph import Cut, Graph


class Point:
    """A solution of the LP relaxation, which a separator is to cut off.

    Attributes:
        graph: The graph of the tour.
        values: The value of each arc, in the order of `graph.arcs`.
        wanted: How many cuts to return (`count`), and by how much each must be violated (`violation`).
        stop: Fires when the separator should give up.
        support: The arcs whose value is positive, with the compiled searches on them.
    """

    def __init__(self, graph: Graph, values: Floats, wanted: SeparationLimits, stop: StopToken) -> None:
        self.graph = graph
        self.values = values
        self.wanted = wanted
        self.stop = stop
        self.support = SupportGraph(graph.kernel, values, stop)

    def value(self, tail: int, head: int) -> float:
        """Return the value of one arc, or 0 if the graph lacks it."""
        index = self.graph.arc_index.get((tail, head))
        return 0.0 if index is None else float(self.values[index])

    def flow(self, tails: NodeSet, heads: NodeSet) -> float:
        """Return the total value of the arcs from `tails` to `heads`."""
        return self.support.flow(tails, heads)

    @cached_property
    def spans(self) -> RequestPaths:
        """The paths from a pickup to its delivery that the point nearly follows, for (33) and (40)."""
        return RequestPaths(self.support)


Separator = Callable[[Point], Iterable[Cut]]

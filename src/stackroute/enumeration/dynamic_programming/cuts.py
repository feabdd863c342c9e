"""The cuts whose slack the dynamic program can tell from the visited stops and the last stop alone.

The numbers are those of Côté et al., and the nodes those of `separation.Graph`.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from stackroute._core import NodeSet
from stackroute._core.dp import LOAD_SCALE, OrderTerm, VisitTerm
from stackroute.separation import Graph
from stackroute.separation.graph import ArcBlock
from stackroute.separation.hold import HoldConstraints
from stackroute.separation.pdtsp import first_entries, last_exits
from stackroute.separation.rounded import trips_needed

ScaledLoads = tuple[int, ...]
Stops = frozenset[int]
Terms = Iterator[VisitTerm | OrderTerm]


def scaled_loads(hold: HoldConstraints) -> list[ScaledLoads]:
    """Return, for each limit that can bind, each item's load in 1/LOAD_SCALE of it, rounded down."""
    limits = hold.binding_limits()
    return [tuple(math.floor(load / limit * LOAD_SCALE) for load in loads) for loads, limit in limits]


class StateCut(ABC):
    """A cut which says that a tour takes at least `lower` arcs of some `blocks`.

    Attributes:
        both_ways: Whether half of its dual is charged on an arc of the blocks, and half on the reverse arc.
    """

    both_ways = False

    @abstractmethod
    def blocks(self, graph: Graph) -> list[ArcBlock]:
        """Return the arcs on the left side."""

    @abstractmethod
    def terms(self, graph: Graph, dual: float) -> Terms:
        """Yield the terms of the node potentials that make a tour pay `dual` only for the cut's slack.

        `split_costs` adds the dual to every arc of the blocks. These terms take it off again for the `lower`
        arcs that every tour must use. cpp/dp/reduced_costs.hpp describes the two kinds of term.
        """

    def lower(self, graph: Graph) -> int:
        """Return the right side."""
        return 1


@dataclass(frozen=True)
class SubtourCapacityCut(StateCut):
    """The subtour (4) and rounded capacity (36) cut: a set is left once, and as often as its load needs."""

    stops: Stops
    loads: ScaledLoads
    both_ways = True

    def blocks(self, graph: Graph) -> list[ArcBlock]:
        return [graph.leaving(NodeSet(self.stops))]

    def lower(self, graph: Graph) -> int:
        return max(1, trips_needed(graph, self.stops, self.loads, LOAD_SCALE))

    def terms(self, graph: Graph, dual: float) -> Terms:
        yield VisitTerm(_mask(graph, self.stops), dual / 2, list(self.loads))


@dataclass(frozen=True)
class PredecessorCut(StateCut):
    """The predecessor cut (24), on the last exit from a set."""

    stops: Stops

    def blocks(self, graph: Graph) -> list[ArcBlock]:
        return [last_exits(graph, NodeSet(self.stops))]

    def terms(self, graph: Graph, dual: float) -> Terms:
        yield _order_term(graph, self.stops, dual, visited=self.stops)


@dataclass(frozen=True)
class SuccessorCut(StateCut):
    """The successor cut (25), on the first entry into a set."""

    stops: Stops

    def blocks(self, graph: Graph) -> list[ArcBlock]:
        return [first_entries(graph, NodeSet(self.stops))]

    def terms(self, graph: Graph, dual: float) -> Terms:
        yield _order_term(graph, self.stops, -dual, unvisited=self.stops)


@dataclass(frozen=True)
class PrecedenceCut(StateCut):
    """The precedence cut (5), lifted: an item enters a set that has its delivery but not its pickup."""

    stops: Stops
    pickup: int

    def blocks(self, graph: Graph) -> list[ArcBlock]:
        return [(graph.nodes - NodeSet([graph.start, graph.end, *self.stops]), NodeSet(self.stops))]

    def terms(self, graph: Graph, dual: float) -> Terms:
        yield _order_term(graph, self.stops, -dual, [self.pickup], [self.pickup + graph.requests])


@dataclass(frozen=True)
class CycleBreakingCut(StateCut):
    """The precedence cycle breaking cut (30): the first set that a tour enters needs a second visit."""

    sets: frozenset[Stops]
    both_ways = True

    def blocks(self, graph: Graph) -> list[ArcBlock]:
        return [graph.leaving(NodeSet(stops)) for stops in self.sets]

    def lower(self, graph: Graph) -> int:
        return len(self.sets) + 1

    def terms(self, graph: Graph, dual: float) -> Terms:
        union = Stops().union(*self.sets)
        # Leaving a set is free while it is the only one begun, and so is entering the only one unfinished.
        for stops in self.sets:
            yield VisitTerm(_mask(graph, stops), dual / 2, [0] * graph.requests)
            yield _order_term(graph, stops, dual / 2, unvisited=union - stops)
            yield _order_term(graph, stops, -dual / 2, visited=union - stops)
        yield _order_term(graph, union, -dual / 2, unvisited=union)
        yield _order_term(graph, union, dual / 2, visited=union)


def _order_term(
    graph: Graph, stops: Stops, dual: float, visited: Iterable[int] = (), unvisited: Iterable[int] = ()
) -> OrderTerm:
    return OrderTerm(_mask(graph, stops), dual, _mask(graph, visited), _mask(graph, unvisited))


def _mask(graph: Graph, nodes: Iterable[int]) -> int:
    return sum(1 << graph.indexed_node[node] for node in nodes)

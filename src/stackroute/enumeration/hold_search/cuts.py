"""The cuts whose slack a search can tell from the visited stops and the last stop alone.

Each says that a tour takes at least `least` arcs of some `blocks`. Its `terms` move the price of those arcs
so that they are free where the cut needs them; cpp/hold_search/slack.hpp has the two kinds of term.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from stackroute._core import NodeSet
from stackroute._core.hold_search import SHARES, OrderTerm, VisitTerm
from stackroute.separation import Graph
from stackroute.separation.graph import ArcBlock
from stackroute.separation.hold import Hold
from stackroute.separation.pdtsp import first_entries, last_exits
from stackroute.separation.rounded import trips_needed

Shares = tuple[int, ...]
Stops = frozenset[int]
Terms = Iterator[VisitTerm | OrderTerm]


def load_shares(hold: Hold) -> list[Shares]:
    """For each limit that can bind, each item's part of it in 1/SHARES, rounded down."""
    return [
        tuple(math.floor(load / limit * SHARES) for load in loads) for loads, limit in hold.binding_limits()
    ]


class StateCut(ABC):
    # The terms charge half of the price on an arc of the blocks, and half on its reverse.
    both_ways = False

    @abstractmethod
    def blocks(self, graph: Graph) -> list[ArcBlock]: ...

    @abstractmethod
    def terms(self, graph: Graph, price: float) -> Terms: ...

    def least(self, graph: Graph) -> int:
        return 1


@dataclass(frozen=True)
class Visits(StateCut):
    """The tour leaves a set once, (4), and as often as its load needs, (36)."""

    stops: Stops
    shares: Shares
    both_ways = True

    def blocks(self, graph: Graph) -> list[ArcBlock]:
        return [graph.leaving(NodeSet(self.stops))]

    def least(self, graph: Graph) -> int:
        return max(1, trips_needed(graph, self.stops, self.shares, SHARES))

    def terms(self, graph: Graph, price: float) -> Terms:
        yield VisitTerm(_mask(self.stops), price / 2, list(self.shares))


@dataclass(frozen=True)
class LastExit(StateCut):
    """(24)."""

    stops: Stops

    def blocks(self, graph: Graph) -> list[ArcBlock]:
        return [last_exits(graph, NodeSet(self.stops))]

    def terms(self, graph: Graph, price: float) -> Terms:
        yield _order_term(self.stops, price, done=self.stops)


@dataclass(frozen=True)
class FirstEntry(StateCut):
    """(25)."""

    stops: Stops

    def blocks(self, graph: Graph) -> list[ArcBlock]:
        return [first_entries(graph, NodeSet(self.stops))]

    def terms(self, graph: Graph, price: float) -> Terms:
        yield _order_term(self.stops, -price, pending=self.stops)


@dataclass(frozen=True)
class CarriedIn(StateCut):
    """(5), lifted: an item enters a set that has its delivery but not its pickup."""

    stops: Stops
    pickup: int

    def blocks(self, graph: Graph) -> list[ArcBlock]:
        return [(graph.nodes - NodeSet([graph.start, graph.end, *self.stops]), NodeSet(self.stops))]

    def terms(self, graph: Graph, price: float) -> Terms:
        yield _order_term(self.stops, -price, done=[self.pickup], pending=[self.pickup + graph.requests])


@dataclass(frozen=True)
class Cycle(StateCut):
    """(30): of sets whose precedences form a cycle, the first that the tour enters needs a second visit."""

    sets: frozenset[Stops]
    both_ways = True

    def blocks(self, graph: Graph) -> list[ArcBlock]:
        return [graph.leaving(NodeSet(stops)) for stops in self.sets]

    def least(self, graph: Graph) -> int:
        return len(self.sets) + 1

    def terms(self, graph: Graph, price: float) -> Terms:
        union = Stops().union(*self.sets)
        # Leaving a set is free while it is the only one begun, and so is entering the only one unfinished.
        for stops in self.sets:
            yield VisitTerm(_mask(stops), price / 2, [0] * graph.requests)
            yield _order_term(stops, price / 2, pending=union - stops)
            yield _order_term(stops, -price / 2, done=union - stops)
        yield _order_term(union, -price / 2, pending=union)
        yield _order_term(union, price / 2, done=union)


def _order_term(
    stops: Stops, price: float, done: Iterable[int] = (), pending: Iterable[int] = ()
) -> OrderTerm:
    return OrderTerm(_mask(stops), price, _mask(done), _mask(pending))


def _mask(nodes: Iterable[int]) -> int:
    return sum(1 << node for node in nodes)

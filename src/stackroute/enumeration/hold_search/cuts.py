"""The cuts whose slack a search can tell from the visited stops and the last stop alone."""

import math
import random
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from stackroute._core import NodeSet
from stackroute._core.hold_search import SHARES
from stackroute.separation import Graph, Point
from stackroute.separation.graph import ArcBlock
from stackroute.separation.hold import Hold
from stackroute.separation.maxflow import Demand, demand_checker
from stackroute.separation.rounded import trips_needed

Shares = tuple[int, ...]


def mask(nodes: Iterable[int]) -> int:
    return sum(1 << node for node in nodes)


def load_shares(hold: Hold) -> list[Shares]:
    """For each limit that can bind, each item's part of it in 1/SHARES, rounded down."""
    return [
        tuple(math.floor(load / limit * SHARES) for load in loads) for loads, limit in hold.binding_limits()
    ]


class Visits(NamedTuple):
    """The tour leaves `stops` once, (4), and as often as their load needs, (36)."""

    stops: frozenset[int]
    shares: Shares

    def block(self, graph: Graph) -> ArcBlock:
        return graph.leaving(NodeSet(self.stops))

    def least(self, graph: Graph) -> int:
        return max(1, trips_needed(graph, self.stops, self.shares, SHARES))


class Passage(NamedTuple):
    """The tour takes an arc from `tails` to `heads` at a moment that the visited stops tell.

    While all of `done` and none of `pending` are visited, that arc is the next one into `stops` or,
    if `leaves`, out of them.
    """

    tails: frozenset[int]
    heads: frozenset[int]
    stops: frozenset[int]
    leaves: bool
    done: frozenset[int] = frozenset()
    pending: frozenset[int] = frozenset()

    def block(self, graph: Graph) -> ArcBlock:
        return NodeSet(self.tails), NodeSet(self.heads)

    def least(self, graph: Graph) -> int:
        return 1


StateCut = Visits | Passage


def last_exit(graph: Graph, stops: NodeSet) -> Passage:
    """(24)."""
    earlier, members = graph.predecessors(stops), frozenset(stops)
    return Passage(
        frozenset(stops - earlier), frozenset(graph.nodes - stops - earlier), members, True, members
    )


def first_entry(graph: Graph, stops: NodeSet) -> Passage:
    """(25)."""
    later, members = graph.successors(stops), frozenset(stops)
    tails, heads = frozenset(graph.nodes - stops - later), frozenset(stops - later)
    return Passage(tails, heads, members, False, pending=members)


def carried_in(graph: Graph, pickup: int, stops: NodeSet) -> Passage:
    """(5), lifted: an item enters a set that has its delivery but not its pickup."""
    tails = graph.nodes - stops - NodeSet([graph.start, graph.end])
    members, delivery = frozenset(stops), pickup + graph.requests
    return Passage(frozenset(tails), members, members, False, frozenset([pickup]), frozenset([delivery]))


class CutFinder:
    """Offers cuts that a point is likely to violate. `families` are those of `--cuts`."""

    def __init__(self, graph: Graph, shares: list[Shares], families: tuple[str, ...], seed: int) -> None:
        self._graph, self._random = graph, random.Random(seed)
        self._shares = shares if "rounded" in families else []
        self._in_order = "pdtsp" in families and bool(graph.ordered_pairs)
        start, end = NodeSet([graph.start]), NodeSet([graph.end])
        self._stops = graph.nodes - start - end
        self._unreached = demand_checker(
            [Demand(NodeSet(range(stop)), NodeSet([stop]), NodeSet(), 1) for stop in self._stops], "native"
        )
        pairs = [(NodeSet([pickup]), NodeSet([delivery])) for pickup, delivery in graph.ordered_pairs]
        self._missed_exits = demand_checker([Demand(d, end, p | start, 1) for p, d in pairs], "native")
        self._missed_entries = demand_checker([Demand(start, p, d | end, 1) for p, d in pairs], "native")
        self._not_carried = demand_checker([Demand(p, d, start | end, 1) for p, d in pairs], "native")

    def __call__(self, point: Point) -> Iterator[StateCut]:
        plain = self._shares[0] if self._shares else (0,) * self._graph.requests
        for _, inside in self._unreached(point):
            yield Visits(frozenset(inside & self._stops), plain)
        for shares in self._shares:
            weights = (self._random.uniform(1, 5), self._random.uniform(1, 5), self._random.random())
            for stops in point.support.overloaded_sets(list(shares), SHARES, weights, point.wanted):
                yield Visits(frozenset(stops), shares)
        if self._in_order:
            yield from self._passages(point)

    def _passages(self, point: Point) -> Iterator[Passage]:
        graph, stops = self._graph, self._stops
        for index, outside in self._missed_exits(point):
            yield last_exit(graph, stops - outside - NodeSet([graph.pickups[index]]))
        for _, inside in self._missed_entries(point):
            yield first_entry(graph, inside & stops)
        for index, inside in self._not_carried(point):
            yield carried_in(graph, graph.pickups[index], inside & stops)
        for found in point.support.misordered_sets(False, point.wanted):
            yield last_exit(graph, found)
        for found in point.support.misordered_sets(True, point.wanted):
            yield first_entry(graph, found)

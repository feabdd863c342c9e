"""Separation of the cuts that the search can use."""

import random
from collections.abc import Iterator

from stackroute._core import NodeSet
from stackroute._core.hold_search import SHARES
from stackroute.enumeration.hold_search.cuts import (
    CarriedIn,
    Cycle,
    FirstEntry,
    LastExit,
    Shares,
    StateCut,
    Visits,
)
from stackroute.separation import Graph, Point
from stackroute.separation.maxflow import Demand, demand_checker


class CutFinder:
    """Offers cuts that a point is likely to violate. `families` are those of `--cuts`."""

    def __init__(self, graph: Graph, shares: list[Shares], families: tuple[str, ...], seed: int) -> None:
        self._graph, self._random = graph, random.Random(seed)
        self._shares = shares if "rounded" in families else []
        self._in_order = "pdtsp" in families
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
            yield from self._order_cuts(point)

    def _order_cuts(self, point: Point) -> Iterator[StateCut]:
        pickups, stops = self._graph.pickups, self._stops
        for index, outside in self._missed_exits(point):
            yield LastExit(frozenset(stops - outside) - {pickups[index]})
        for _, inside in self._missed_entries(point):
            yield FirstEntry(frozenset(inside & stops))
        for index, inside in self._not_carried(point):
            yield CarriedIn(frozenset(inside & stops), pickups[index])
        for found in point.support.misordered_sets(False, point.wanted):
            yield LastExit(frozenset(found))
        for found in point.support.misordered_sets(True, point.wanted):
            yield FirstEntry(frozenset(found))
        for sets in point.support.precedence_cycles(point.wanted):
            yield Cycle(frozenset(map(frozenset, sets)))

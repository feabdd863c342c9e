"""Separation of the cuts that the dynamic program can use."""

import random
from collections.abc import Iterator

from stackroute._core import NodeSet
from stackroute._core.dp import LOAD_SCALE
from stackroute.enumeration.dynamic_programming.cuts import (
    CycleBreakingCut,
    PrecedenceCut,
    PredecessorCut,
    ScaledLoads,
    StateCut,
    SubtourCapacityCut,
    SuccessorCut,
)
from stackroute.separation import Graph, Point
from stackroute.separation.maxflow import FlowDemand, demand_checker


class StateCutSeparator:
    """Yields cuts that a point is likely to violate.

    Args:
        graph: The graph of the tour.
        loads: The scaled loads for the capacity cuts.
        families: The optional families to use, by the names of `--cuts`.
        seed: The seed of the search for capacity cuts.
    """

    def __init__(self, graph: Graph, loads: list[ScaledLoads], families: list[str], seed: int) -> None:
        self._graph, self._random = graph, random.Random(seed)
        self._loads = loads if "rounded" in families else []
        self._uses_pdtsp = "pdtsp" in families
        start, end = NodeSet([graph.start]), NodeSet([graph.end])
        self._stops = graph.nodes - start - end
        self._unreached = demand_checker(
            [FlowDemand(NodeSet(range(stop)), NodeSet([stop]), NodeSet(), 1) for stop in self._stops],
            "native",
        )
        pairs = [(NodeSet([pickup]), NodeSet([delivery])) for pickup, delivery in graph.ordered_pairs]
        self._missed_exits = demand_checker([FlowDemand(d, end, p | start, 1) for p, d in pairs], "native")
        self._missed_entries = demand_checker([FlowDemand(start, p, d | end, 1) for p, d in pairs], "native")
        self._missed_precedences = demand_checker(
            [FlowDemand(p, d, start | end, 1) for p, d in pairs], "native"
        )

    def __call__(self, point: Point) -> Iterator[StateCut]:
        plain = self._loads[0] if self._loads else (0,) * self._graph.requests
        for _, inside in self._unreached(point):
            yield SubtourCapacityCut(frozenset(inside & self._stops), plain)
        for loads in self._loads:
            weights = (self._random.uniform(1, 5), self._random.uniform(1, 5), self._random.random())
            for stops in point.support.overloaded_sets(list(loads), LOAD_SCALE, weights, point.wanted):
                yield SubtourCapacityCut(frozenset(stops), loads)
        if self._uses_pdtsp:
            yield from self._pdtsp_cuts(point)

    def _pdtsp_cuts(self, point: Point) -> Iterator[StateCut]:
        pickups, stops = self._graph.pickups, self._stops
        for index, outside in self._missed_exits(point):
            yield PredecessorCut(frozenset(stops - outside) - {pickups[index]})
        for _, inside in self._missed_entries(point):
            yield SuccessorCut(frozenset(inside & stops))
        for index, inside in self._missed_precedences(point):
            yield PrecedenceCut(frozenset(inside & stops), pickups[index])
        for found in point.support.misordered_sets(False, point.wanted):
            yield PredecessorCut(frozenset(found))
        for found in point.support.misordered_sets(True, point.wanted):
            yield SuccessorCut(frozenset(found))
        for sets in point.support.precedence_cycles(point.wanted):
            yield CycleBreakingCut(frozenset(map(frozenset, sets)))

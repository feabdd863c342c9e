"""Rounded capacity cuts (36), found with the growth rule (42) of Côté et al."""

import math
import random
from collections.abc import Iterable, Iterator, Sequence

from stackroute._core import NodeSet
from stackroute.separation.graph import Cut, Graph
from stackroute.separation.hold import HoldConstraints
from stackroute.separation.point import Point


def trips_needed(graph: Graph, stops: Iterable[int], loads: Sequence[float], capacity: float) -> int:
    """Return how often a set must be left: once for each full vehicle that goes into it, or comes out of it.

    Taking the larger of the two loads, not their difference, strengthens (36).
    """
    n, members = graph.requests, set(stops)
    outward = sum(loads[node - 1] for node in members if node <= n and node + n not in members)
    inward = sum(loads[node - n - 1] for node in members if n < node <= 2 * n and node - n not in members)
    return math.ceil(max(inward, outward) / capacity - 1e-12)


class RoundedCapacityCuts:
    """The separator of rounded capacity cuts, for every limit on the load that can bind."""

    def __init__(self, graph: Graph, hold: HoldConstraints, seed: int) -> None:
        self._graph = graph
        self._random = random.Random(seed)
        self._limits = hold.binding_limits()

    def __call__(self, point: Point) -> Iterator[Cut]:
        needs: dict[tuple[int, ...], int] = {}
        for loads, capacity in self._limits:
            weights = (self._random.uniform(1, 5), self._random.uniform(1, 5), self._random.random())
            for stops in map(tuple, point.support.overloaded_sets(loads, capacity, weights, point.wanted)):
                needs[stops] = max(needs.get(stops, 0), trips_needed(self._graph, stops, loads, capacity))
        for stops, trips in needs.items():
            yield self._graph.at_least([self._graph.leaving(NodeSet(stops))], trips)

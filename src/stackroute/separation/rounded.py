"""Rounded capacity cuts (36), found with the growth rule (42) of Côté et al."""

import math
import random
from collections.abc import Iterator

from stackroute._core import NodeSet
from stackroute.separation.graph import Cut, Graph
from stackroute.separation.hold import Hold
from stackroute.separation.point import Point


def rounded_capacity_cut(graph: Graph, stops: NodeSet, loads: list[float], capacity: float) -> Cut:
    """A set is left once for each full vehicle that goes into it, or comes out of it.

    Taking the larger of the two loads, not their difference, strengthens (36).
    """
    n, members = graph.requests, set(stops)
    outward = sum(loads[node - 1] for node in members if node <= n and node + n not in members)
    inward = sum(loads[node - n - 1] for node in members if n < node <= 2 * n and node - n not in members)
    return graph.at_least([graph.leaving(stops)], math.ceil(max(inward, outward) / capacity - 1e-12))


class RoundedCapacityCuts:
    def __init__(self, graph: Graph, hold: Hold, seed: int) -> None:
        self._graph = graph
        self._random = random.Random(seed)
        limits = [(hold.sizes, hold.capacity), (hold.weights, hold.max_weight)]
        self._limits = [(loads, limit) for loads, limit in limits if max(loads) <= limit < sum(loads)]

    def __call__(self, point: Point) -> Iterator[Cut]:
        for loads, capacity in self._limits:
            weights = (self._random.uniform(1, 5), self._random.uniform(1, 5), self._random.random())
            for stops in point.support.overloaded_sets(loads, capacity, weights, point.wanted):
                yield rounded_capacity_cut(self._graph, stops, loads, capacity)

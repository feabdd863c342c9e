"""Cuts of the pickup-and-delivery TSP, (24)-(30) in Côté et al. They hold under any loading rule."""

from collections.abc import Iterator
from itertools import pairwise

from stackroute._core import NodeSet
from stackroute.separation.graph import Arc, ArcBlock, Cut, Graph
from stackroute.separation.maxflow import FlowDemand, MaxFlow, demand_checker
from stackroute.separation.point import Point


def last_exits(graph: Graph, stops: NodeSet) -> ArcBlock:
    """Return the arcs that can be the last exit from a set: those that avoid its predecessors."""
    earlier = graph.predecessors(stops)
    return stops - earlier, graph.nodes - stops - earlier


def first_entries(graph: Graph, stops: NodeSet) -> ArcBlock:
    """Return the arcs that can be the first entry into a set: those that avoid its successors."""
    later = graph.successors(stops)
    return graph.nodes - stops - later, stops - later


def predecessor_cut(graph: Graph, stops: NodeSet) -> Cut:
    """Return the predecessor inequality (24) of a set."""
    return graph.at_least([last_exits(graph, stops)], 1)


def successor_cut(graph: Graph, stops: NodeSet) -> Cut:
    """Return the successor inequality (25) of a set."""
    return graph.at_least([first_entries(graph, stops)], 1)


def lifted_cycle_cut(graph: Graph, cycle: list[int], backward: bool) -> Cut:
    """Return the lifted cycle inequality (28) or, with `backward`, (29), in which every arc is reversed."""
    first, inner = cycle[0], cycle[1:-1]
    if backward:
        partners = [node - graph.requests for node in cycle if node in graph.deliveries]
    else:
        partners = [node + graph.requests for node in cycle if node in graph.pickups]
    terms: list[tuple[Arc, float]] = [(arc, 1) for arc in pairwise([*cycle, first])]
    terms += [((node, first), 2) for node in inner]
    terms += [((node, earlier), 1) for place, node in enumerate(inner) for earlier in inner[:place]]
    terms += [((partner, first), 1) for partner in partners if partner not in cycle]
    return graph.at_most(
        (((b, a) if backward else (a, b), weight) for (a, b), weight in terms), len(cycle) - 1
    )


def cycle_breaking_cut(graph: Graph, sets: list[NodeSet]) -> Cut:
    """Return the inequality (30): sets whose precedences form a cycle cannot each be visited in one go."""
    return graph.at_least([graph.leaving(stops) for stops in sets], len(sets) + 1)


class PdtspCuts:
    """The separator of all these cuts. It tries the cheaper searches first, and ends once it has enough."""

    def __init__(self, graph: Graph, maxflow: MaxFlow) -> None:
        self._graph = graph
        start, end = NodeSet([graph.start]), NodeSet([graph.end])
        firsts = [NodeSet([first]) for first, _ in graph.ordered_pairs]
        seconds = [NodeSet([second]) for _, second in graph.ordered_pairs]
        # These flows separate (24) and (25) exactly for one ordered pair; set growing tries several at once.
        self._exits = [FlowDemand(stop, end, graph.predecessors(stop), 1) for stop in seconds]
        self._missed_exits = demand_checker(self._exits, maxflow)
        self._missed_entries = demand_checker(
            [FlowDemand(start, stop, graph.successors(stop), 1) for stop in firsts], maxflow
        )
        # The path from a pair's first stop to its second avoids all that must come before or after both.
        self._between = [
            FlowDemand(first, second, graph.predecessors(first) | graph.successors(second), 1)
            for first, second in zip(firsts, seconds, strict=True)
        ]
        self._missed_between = demand_checker(self._between, maxflow)

    def __call__(self, point: Point) -> list[Cut]:
        searches = [self._by_flows]
        # In a double TSP lifted cycles cost more time than they save, and the rest only repeat subtour cuts.
        if not self._graph.kernel.pickups_first():
            searches += [self._by_growing, self._cycle_breaking, self._lifted_cycles]
        cuts: list[Cut] = []
        for search in searches:
            cuts += search(point)
            if len(cuts) >= point.wanted.count:
                break
        return cuts

    def _by_flows(self, point: Point) -> Iterator[Cut]:
        graph, most = self._graph, point.wanted.count
        for index, outside in self._missed_exits(point)[:most]:
            yield predecessor_cut(graph, graph.nodes - outside - self._exits[index].removed)
        for _, stops in self._missed_entries(point)[:most]:
            yield successor_cut(graph, stops)
        for index, inside in self._missed_between(point)[:most]:
            yield graph.at_least([(graph.nodes - inside - self._between[index].removed, inside)], 1)

    def _by_growing(self, point: Point) -> Iterator[Cut]:
        for stops in point.support.misordered_sets(False, point.wanted):
            yield predecessor_cut(self._graph, stops)
        for stops in point.support.misordered_sets(True, point.wanted):
            yield successor_cut(self._graph, stops)

    def _cycle_breaking(self, point: Point) -> Iterator[Cut]:
        for sets in point.support.precedence_cycles(point.wanted):
            yield cycle_breaking_cut(self._graph, sets)

    def _lifted_cycles(self, point: Point) -> Iterator[Cut]:
        for backward in (False, True):
            for cycle in point.support.lifted_cycles(backward, point.wanted):
                yield lifted_cycle_cut(self._graph, cycle, backward)

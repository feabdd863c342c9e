"""Subtour (4) and precedence (5) cuts. Every formulation needs them, so they are always on."""

from stackroute._core import NodeSet
from stackroute.separation.graph import Cut, Graph
from stackroute.separation.maxflow import FlowDemand, MaxFlow, demand_checker
from stackroute.separation.point import Point


class FlowCuts:
    """An exact separator of the cuts that a list of flow demands defines."""

    def __init__(self, graph: Graph, demands: list[FlowDemand], maxflow: MaxFlow) -> None:
        self._graph = graph
        self._demands = demands
        self._unmet = demand_checker(demands, maxflow)

    def __call__(self, point: Point) -> list[Cut]:
        # Many demands fail at the same cut.
        sides = {tuple(inside): (inside, self._demands[index]) for index, inside in self._unmet(point)}
        return [
            self._graph.at_least([(self._graph.nodes - inside - demand.removed, inside)], demand.flow)
            for inside, demand in sides.values()
        ]


def _transfer_before(graph: Graph, stop: int) -> NodeSet:
    """Return the transfer node if there is one and `stop` is a delivery, and else the empty set."""
    return NodeSet([graph.transfer] if graph.transfer is not None and stop in graph.deliveries else [])


def subtour_cuts(graph: Graph, maxflow: MaxFlow) -> FlowCuts:
    """Return the separator of subtour cuts (4): the tour reaches every stop from the start."""
    # A violated set is found from its lowest-numbered stop, so all lower nodes can be sources. That shortens
    # the augmenting paths.
    stops = range(1, graph.end)
    demands = [
        FlowDemand(NodeSet(range(stop)) | _transfer_before(graph, stop), NodeSet([stop]), NodeSet(), 1)
        for stop in stops
    ]
    return FlowCuts(graph, demands, maxflow)


def precedence_cuts(graph: Graph, maxflow: MaxFlow) -> FlowCuts:
    """Return the separator of precedence cuts (5).

    A set with the start and a delivery, but with neither its pickup nor the end, is left twice.
    """
    demands = [
        FlowDemand(NodeSet([graph.start, second]), NodeSet([first, graph.end]), NodeSet(), 2)
        for first, second in graph.ordered_pairs
    ]
    return FlowCuts(graph, demands, maxflow)

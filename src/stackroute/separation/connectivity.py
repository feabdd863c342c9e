"""Subtour (4) and precedence (5) cuts. Every formulation needs them, so they are always on."""

from stackroute._core import NodeSet
from stackroute.separation.graph import Cut, Graph
from stackroute.separation.maxflow import Demand, MaxFlow, demand_checker
from stackroute.separation.point import Point


class FlowCuts:
    """Exact separation of cuts that a list of demands defines."""

    def __init__(self, graph: Graph, demands: list[Demand], maxflow: MaxFlow) -> None:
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


def _junction_before(graph: Graph, stop: int) -> NodeSet:
    return NodeSet([graph.junction] if graph.junction is not None and stop in graph.deliveries else [])


def subtour_cuts(graph: Graph, maxflow: MaxFlow) -> FlowCuts:
    """The tour reaches every stop from the start."""
    # A cut is met at its lowest-numbered stop, so all lower ones may be sources, which shortens the flows.
    stops = range(1, graph.end)
    demands = [
        Demand(NodeSet(range(stop)) | _junction_before(graph, stop), NodeSet([stop]), NodeSet(), 1)
        for stop in stops
    ]
    return FlowCuts(graph, demands, maxflow)


def precedence_cuts(graph: Graph, maxflow: MaxFlow) -> FlowCuts:
    """A set with the start and a delivery, but neither its pickup nor the end, is left twice."""
    demands = [
        Demand(NodeSet([graph.start, second]), NodeSet([first, graph.end]), NodeSet(), 2)
        for first, second in graph.ordered_pairs
    ]
    return FlowCuts(graph, demands, maxflow)

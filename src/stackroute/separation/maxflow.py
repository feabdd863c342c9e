"""Minimum cuts that carry too little flow, found natively or with networkx as the readable reference."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from stackroute._core import FlowDemands, NodeSet
from stackroute.control.polling import polled
from stackroute.separation.point import Point


class FlowDemand(NamedTuple):
    """The demand that a tour go from `sources` to `sinks` at least `flow` times, avoiding `removed`."""

    sources: NodeSet
    sinks: NodeSet
    removed: NodeSet
    flow: int


# For each demand that a point misses, the worst first: its index, and the sink side of a minimum cut.
UnmetDemands = Callable[[Point], list[tuple[int, NodeSet]]]
MaxFlow = Literal["native", "networkx"]


def demand_checker(demands: Sequence[FlowDemand], maxflow: MaxFlow) -> UnmetDemands:
    """Return a function that finds the demands which a point does not meet."""
    if maxflow == "networkx":
        return lambda point: _unmet_with_networkx(point, demands)
    compiled = FlowDemands(demands)
    return lambda point: point.support.unmet_demands(compiled, point.wanted.violation)


def _unmet_with_networkx(point: Point, demands: Sequence[FlowDemand]) -> list[tuple[int, NodeSet]]:
    import networkx

    scale = 10**9  # networkx's flows are exact on integers only
    used = [
        (arc, value) for arc, value in zip(point.graph.arcs, point.values.tolist(), strict=True) if value > 0
    ]
    unmet = []
    for index, demand in enumerate(polled(demands, point.stop)):
        network: networkx.DiGraph[int | str] = networkx.DiGraph()
        network.add_edges_from((*arc, {"capacity": round(value * scale)}) for arc, value in used)
        network.remove_nodes_from(demand.removed)
        network.add_edges_from(("source", node) for node in demand.sources)
        network.add_edges_from((node, "sink") for node in demand.sinks)
        flow, (_, sink_side) = networkx.minimum_cut(network, "source", "sink")
        if flow / scale < demand.flow - point.wanted.violation:
            unmet.append((flow / scale - demand.flow, index, NodeSet(sink_side - {"sink"})))
    return [(index, sink_side) for _, index, sink_side in sorted(unmet)]

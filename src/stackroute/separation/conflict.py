"""Conflict capacity cuts (38)-(41): what crosses r mutually crossing items must fit in the other stacks."""

from collections.abc import Iterator

from stackroute.problem import with_tolerance
from stackroute.separation.graph import Cut, Graph
from stackroute.separation.hold import HoldConstraints
from stackroute.separation.point import Point
from stackroute.separation.request_paths import not_all_paths


class ConflictCapacityCuts:
    """The separator of conflict capacity cuts. It finds none unless every compartment is a stack."""

    def __init__(self, graph: Graph, hold: HoldConstraints) -> None:
        self._graph = graph
        # The r crossing items take a stack each. Those may be the r smallest, so the rest get the others.
        ascending = sorted(hold.capacities)
        others = [ascending[taken:] for taken in range(1, len(ascending))] if hold.all_stacks else []
        limits = [(hold.sizes, [min(sum(stacks), hold.vehicle.capacity) for stacks in others])]
        limits += [
            (sizes, [with_tolerance(len(stacks)) for stacks in others]) for sizes in hold.rounded_sizes
        ]
        self._limits = [
            (loads, capacities) for loads, capacities in limits if capacities and capacities[-1] < sum(loads)
        ]

    def __call__(self, point: Point) -> Iterator[Cut]:
        for loads, capacities in self._limits:
            found = point.spans.too_much_crossing_load(loads, capacities, point.wanted)
            yield from (not_all_paths(self._graph, paths) for paths in found)
            if found:
                return  # the remaining dual-feasible sizes would mostly find the same paths

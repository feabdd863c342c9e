"""A pickups-first problem as two tours, and the conversion between pairs of tours and plans.

Both tours run away from the transfer node, where the pickups end, so the pickups are listed backwards. Two
items can then share a stack exactly when they come in the same order in both. A tour lists request numbers.
"""

from typing import NamedTuple

import numpy as np

from stackroute._core import StopToken
from stackroute.enumeration.double_tour.stack_heights import stack_heights
from stackroute.models.double_tsp import TourArcs, mirror_pair, split_at_transfer, tour_arcs
from stackroute.problem import Plan, Problem
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.travel import Floats
from stackroute.separation.hold import HoldConstraints

# Larger costs are cut down to this, so that no sum overflows.
LARGEST_COST = 1e200


class TourPair(NamedTuple):
    """A solution: the two tours, and the compartment of each item."""

    pickups: list[int]
    deliveries: list[int]
    loading: list[int]


class DoubleTsp:
    """A problem for one vehicle with pickups first, as a double TSP with multiple stacks.

    Attributes:
        indexed: The problem.
        hold: The constraints of the vehicle's hold.
        heights: At most how many items each stack takes.
        arcs: The costs of the pickup tour and of the delivery tour.
        transfer_costs: For the last pickup and the first delivery, what the arc between them costs beyond
            the tours' own arcs; or `None` if that is always 0.
        predecessors: For each item, one that may be taken to precede it in either one tour, or -1.
        integral: Whether all costs are integers.
    """

    def __init__(self, problem: Problem) -> None:
        self.indexed = indexed = IndexedProblem(problem)
        self.hold = HoldConstraints(indexed)
        self.heights = stack_heights(self.hold)
        n, nodes = indexed.requests, np.arange(indexed.nodes)
        costs = np.minimum(indexed.distance(nodes[:, None], nodes), LARGEST_COST)
        crossing = costs[:n, n : 2 * n]
        self.transfer_costs: Floats | None = None
        mirrored = None
        if (arcs := split_at_transfer(costs)) is not None:
            mirrored = mirror_pair(*arcs)
        else:
            back = crossing.min(axis=1)
            onward = (crossing - back[:, None]).min(axis=0)
            self.transfer_costs = crossing - back[:, None] - onward
            arcs = tour_arcs(costs, back, onward)
        if len(self.heights) == 1:
            # With one stack the two tours are the same, so the first can bear all the costs.
            one, other = arcs
            both = TourArcs(crossing.diagonal(), one.between + other.between, one.to_depot + other.to_depot)
            arcs = both, TourArcs(*map(np.zeros_like, both))
            self.transfer_costs = None
        self.arcs = arcs
        self.predecessors = self._break_symmetry(mirrored)
        self.integral = bool(np.all(costs == np.rint(costs)))

    def _break_symmetry(self, mirrored: tuple[int, int] | None) -> list[int]:
        """Requests that are alike can trade places, and reversing both tours may cost nothing."""
        indexed, n = self.indexed, self.indexed.requests
        # All items are on board at once, so their other load measures do not tell them apart.
        traits = indexed.location[:n], indexed.location[n : 2 * n], indexed.size, indexed.goods
        kinds = list(zip(*(trait.tolist() for trait in traits), strict=True))
        latest: dict[object, int] = {}
        predecessors = []
        for item, kind in enumerate(kinds):
            predecessors.append(latest.get(kind, -1))
            latest[kind] = item
        if mirrored and all(kinds.count(kinds[item]) == 1 for item in mirrored):
            predecessors[mirrored[1]] = mirrored[0]
        return predecessors

    @property
    def is_plain(self) -> bool:
        """Whether the stacks tie the tours together wholly or not at all, which leaves plain TSPs."""
        return not 1 < len(self.heights) < self.indexed.requests

    def length(self, pair: TourPair) -> float:
        """Return the distance of a pair of tours."""
        length = self.arcs[0].length(pair.pickups) + self.arcs[1].length(pair.deliveries)
        if self.transfer_costs is None:
            return length
        return length + float(self.transfer_costs[pair.pickups[0], pair.deliveries[0]])

    def loaded(self, pickups: list[int], deliveries: list[int], stop: StopToken) -> TourPair | None:
        """Return the pair with a loading, or `None` if it has none.

        Raises:
            PackingStopped: The token fired first.
        """
        if sum(self.heights) < len(pickups):
            return None
        loading = self.hold.packing.pack(self._path(pickups, deliveries), stop)
        return None if loading is None else TourPair(pickups, deliveries, loading)

    def pair_of(self, plan: Plan) -> TourPair:
        """Return the pair of tours of a legal plan that names its compartments."""
        (route,) = (route for route in plan.routes if route.stops)
        n, stops = self.indexed.requests, list(self.indexed.path(route)[1:-1])
        return TourPair(stops[:n][::-1], [stop - n for stop in stops[n:]], self.hold.loading_of(route))

    def plan_of(self, pair: TourPair) -> Plan:
        """Return the plan that drives a pair of tours."""
        return self.hold.plan_of(self._path(pair.pickups, pair.deliveries), pair.loading)

    def _path(self, pickups: list[int], deliveries: list[int]) -> list[int]:
        vehicle, n = self.hold.vehicle, self.indexed.requests
        return [vehicle.start, *reversed(pickups), *(n + item for item in deliveries), vehicle.end]

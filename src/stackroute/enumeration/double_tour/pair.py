"""A pickups-first problem as two tours, and the way between pairs of tours and plans.

Both tours run away from the junction, where the pickups end: the pickups are listed backwards. Two items can
then share a stack exactly when they come in the same order in both.
"""

import math
from typing import NamedTuple

import numpy as np

from stackroute._core import StopToken
from stackroute.enumeration.double_tour.room import piles
from stackroute.models.double_tsp import mirror_pair, through_junction
from stackroute.models.tour_problem import node_costs
from stackroute.problem import Plan, Problem, Route, Stop
from stackroute.problem.travel import Floats
from stackroute.separation.hold import Hold

# Larger costs are cut down to this, so that no sum overflows.
LARGEST_COST = 1e200


class Legs(NamedTuple):
    """The costs of one tour: from the junction to each item, between items, and from each item home."""

    out: Floats
    between: Floats
    home: Floats

    def length(self, tour: list[int]) -> float:
        return math.fsum([self.out[tour[0]], *self.between[tour[:-1], tour[1:]], self.home[tour[-1]]])


class Pair(NamedTuple):
    """Two tours, and the compartment of each item."""

    pickups: list[int]
    deliveries: list[int]
    loading: list[int]


class TourPairs:
    """`surcharges[p, d]` is what the junction costs beyond the tours' own legs; `None` if nothing."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._requests = problem, problem.requests
        (self.vehicle,) = problem.available_vehicles
        self.hold = Hold(problem, self.vehicle)
        n = len(problem.requests)
        self.piles = piles(self.hold)
        costs = np.minimum(node_costs(problem, self.vehicle), LARGEST_COST)
        pickups, deliveries = slice(1, n + 1), slice(n + 1, 2 * n + 1)
        crossing = costs[pickups, deliveries]
        self.surcharges: Floats | None = None
        mirrored = None
        if (split := through_junction(costs, n)) is not None:
            back, onward = split[pickups, -1], split[-1, deliveries]
            mirrored = mirror_pair(split, n)
        else:
            back = crossing.min(axis=1)
            onward = (crossing - back[:, None]).min(axis=0)
            self.surcharges = crossing - back[:, None] - onward
        self.legs = (
            Legs(back, costs[pickups, pickups].T, costs[0, pickups]),
            Legs(onward, costs[deliveries, deliveries], costs[deliveries, -1]),
        )
        if len(self.piles) == 1:
            # With one stack the two tours are the same, so the first can bear all the costs.
            one, other = self.legs
            both = Legs(crossing.diagonal(), one.between + other.between, one.home + other.home)
            self.legs = both, Legs(*map(np.zeros_like, both))
            self.surcharges = None
        self.leaders = self._leaders(mirrored)
        self.whole = bool(np.all(costs == np.rint(costs)))

    def _leaders(self, mirrored: tuple[int, int] | None) -> list[int]:
        """For each item, one that may be taken to precede it in either one tour, or -1.

        Requests that are alike can trade places, and mirroring both tours may cost nothing.
        """
        kinds = [(one.pickup.location, one.delivery.location, one.size, one.goods) for one in self._requests]
        latest: dict[object, int] = {}
        leaders = []
        for item, kind in enumerate(kinds):
            leaders.append(latest.get(kind, -1))
            latest[kind] = item
        if mirrored and all(kinds.count(kinds[node - 1]) == 1 for node in mirrored):
            leaders[mirrored[1] - 1] = mirrored[0] - 1
        return leaders

    @property
    def is_plain(self) -> bool:
        """Whether the stacks tie the tours together wholly or not at all, which leaves plain TSPs."""
        return not 1 < len(self.piles) < len(self._requests)

    def length(self, pair: Pair) -> float:
        extra = 0.0 if self.surcharges is None else self.surcharges[pair.pickups[0], pair.deliveries[0]]
        return self.legs[0].length(pair.pickups) + self.legs[1].length(pair.deliveries) + float(extra)

    def loaded(self, pickups: list[int], deliveries: list[int], stop: StopToken) -> Pair | None:
        """The pair with a loading, if it has one. Raises `PackingStopped`."""
        n = len(pickups)
        if sum(self.piles) < n:
            return None
        path = [item + 1 for item in reversed(pickups)] + [n + item + 1 for item in deliveries]
        loading = self.hold.packing.pack(path, stop)
        return None if loading is None else Pair(pickups, deliveries, loading)

    def pair_of(self, plan: Plan) -> Pair:
        item = {request.id: index for index, request in enumerate(self._requests)}
        place = {compartment.id: index for index, compartment in enumerate(self.vehicle.hold)}
        (stops,) = (route.stops for route in plan.routes if route.stops)
        order, n = [item[stop.request] for stop in stops], len(item)
        chosen = {stop.request: place[str(stop.compartment)] for stop in stops[:n]}
        return Pair(order[:n][::-1], order[n:], [chosen[request] for request in item])

    def plan_of(self, pair: Pair) -> Plan:
        requests, places = self._requests, [self.vehicle.hold[index].id for index in pair.loading]
        stops = [Stop(requests[item].id, "pickup", places[item]) for item in reversed(pair.pickups)]
        stops += [Stop(requests[item].id, "delivery", places[item]) for item in pair.deliveries]
        return Plan((Route(self.vehicle.id, tuple(stops)),))

"""A one-vehicle problem as a graph and a hold, and the way between its tours and plans."""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from stackroute._core import NodeSet, StopToken
from stackroute.errors import InternalError
from stackroute.models.double_tsp import mirror_pair, through_junction
from stackroute.problem import Plan, Problem, Route, Stop, Vehicle
from stackroute.problem.travel import Floats
from stackroute.separation.graph import Graph
from stackroute.separation.hold import Hold


def node_costs(problem: Problem, vehicle: Vehicle) -> Floats:
    """The distances between the start, the pickups, the deliveries and the end, in that order."""
    places = [
        vehicle.start,
        *(request.pickup.location for request in problem.requests),
        *(request.delivery.location for request in problem.requests),
        vehicle.end or vehicle.start,
    ]
    indices = np.array([problem.location_index[place] for place in places])
    costs = problem.distance(indices[:, None], indices[None, :])
    if vehicle.end is None:
        costs[:, -1] = 0
    return costs


class TourProblem:
    """A tour is a list of graph nodes from the start to the end. `on_grid` eases a model's loads."""

    def __init__(self, problem: Problem, *, on_grid: bool = False) -> None:
        self.problem, self.on_grid = problem, on_grid
        (self.vehicle,) = problem.available_vehicles
        self.hold = Hold(problem, self.vehicle)
        self._n = n = len(problem.requests)
        costs = node_costs(problem, self.vehicle)
        self._loadings: dict[tuple[int, ...], list[int]] = {}
        self._mirror_pair = None
        if problem.pickups_first and (split := through_junction(costs, n)) is not None:
            costs = split
            self._mirror_pair = mirror_pair(costs, n)
        ordered_pairs = [] if problem.pickups_first else [(item, item + n) for item in range(1, n + 1)]
        ordered_pairs += [self._mirror_pair] if self._mirror_pair else []
        precedes = self._precedences(len(costs), ordered_pairs)
        self.graph = Graph(
            n,
            {(tail, head): costs[tail, head] for tail, head in np.argwhere(self._usable(precedes)).tolist()},
            [NodeSet(np.flatnonzero(row).tolist()) for row in precedes],
            ordered_pairs,
        )

    def _precedences(self, size: int, ordered_pairs: list[tuple[int, int]]) -> NDArray[np.bool_]:
        n = self._n
        stage = np.array([0] + [1] * n + [3 if self.problem.pickups_first else 1] * n + [4, 2])[:size]
        precedes = stage[:, None] < stage[None, :]
        for pair in ordered_pairs:
            precedes[pair] = True
        return precedes

    def _usable(self, precedes: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """The arcs that some tour might use."""
        n, hold = self._n, self.hold
        has_node_between = precedes.astype(np.float32) @ precedes.astype(np.float32) > 0
        usable = ~precedes.T & ~has_node_between & ~np.eye(len(precedes), dtype=bool)
        pickups, deliveries, others = slice(1, n + 1), slice(n + 1, 2 * n + 1), ~np.eye(n, dtype=bool)
        # These three kinds of arc put both items on board at once.
        too_much = np.add.outer(hold.sizes, hold.sizes) > hold.capacity
        too_much |= np.add.outer(hold.weights, hold.weights) > hold.max_weight
        for block in ((pickups, pickups), (pickups, deliveries), (deliveries, deliveries)):
            usable[block] &= ~(too_much & others)
        if hold.is_stack == [True]:
            usable[pickups, deliveries] &= ~others
        return usable

    def tour_of(self, plan: Plan) -> list[int]:
        item = {request.id: number for number, request in enumerate(self.problem.requests, 1)}
        stops = plan.routes[0].stops
        return self.tour_through(
            [item[stop.request] + self._n * (stop.action == "delivery") for stop in stops]
        )

    def tour_through(self, order: list[int]) -> list[int]:
        """The tour that makes these stops, mirrored if the graph holds only its mirror image."""
        n, graph, nodes = self._n, self.graph, list(order)
        if self._mirror_pair and nodes.index(self._mirror_pair[0]) > nodes.index(self._mirror_pair[1]):
            nodes = nodes[:n][::-1] + nodes[n:][::-1]
        if graph.junction is not None:
            nodes.insert(n, graph.junction)
        return [graph.start, *nodes, graph.end]

    def arc_values(self, tour: list[int]) -> Floats:
        values = np.zeros(len(self.graph.arcs))
        values[[self.graph.arc_index[arc] for arc in pairwise(tour)]] = 1.0
        return values

    def length(self, tour: list[int]) -> float:
        return math.fsum(self.graph.costs[self.graph.arc_index[arc]] for arc in pairwise(tour))

    def tour_in(self, values: Floats) -> list[int]:
        """The path from the start in an integral point that meets the degree equations."""
        following = dict(self.graph.arcs[arc] for arc in np.flatnonzero(values[: len(self.graph.arcs)] > 0.5))
        tour = [self.graph.start]
        while tour[-1] in following:
            tour.append(following.pop(tour[-1]))
        return tour

    def loading_of(self, plan: Plan) -> list[int]:
        """The compartment of each item in a complete plan. It also loads the plan's mirror image."""
        position = {compartment.id: index for index, compartment in enumerate(self.vehicle.hold)}
        chosen = {stop.request: position[str(stop.compartment)] for stop in plan.routes[0].stops}
        return [chosen[request.id] for request in self.problem.requests]

    def load(self, tour: list[int], stop: StopToken) -> list[int] | None:
        """The compartment of each item. It is kept, so that no search is left to do after a limit."""
        loading = self._loadings.get(tuple(tour)) or self.hold.packing.pack(tour, stop)
        if loading is not None:
            self._loadings[tuple(tour)] = loading
        return loading

    def plan_of(self, tour: list[int]) -> Plan:
        loading = self.load(tour, StopToken())
        if loading is None:
            raise InternalError("the solver returned a tour that cannot be loaded")
        stops = [
            Stop(
                self.problem.requests[(node - 1) % self._n].id,
                "pickup" if node <= self._n else "delivery",
                self.vehicle.hold[loading[(node - 1) % self._n]].id,
            )
            for node in tour
            if 1 <= node <= 2 * self._n
        ]
        return Plan((Route(self.vehicle.id, tuple(stops)),))

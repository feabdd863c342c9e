"""A one-vehicle problem as a graph and a hold, and the conversion between its tours and plans."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from stackroute._core import NodeSet, StopToken
from stackroute.errors import InternalError
from stackroute.models.double_tsp import mirror_pair, split_at_transfer
from stackroute.problem import Plan, Problem
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.travel import Floats
from stackroute.separation.graph import Graph, indexed_nodes
from stackroute.separation.hold import HoldConstraints


class TourProblem:
    """A problem for one vehicle without deadlines. A tour is a list of graph nodes from the start to the end.

    Attributes:
        problem: The problem as it was given.
        on_grid: Whether a formulation should relax its loads to a coarse grid, for a solver that needs it.
        vehicle: The vehicle as it was given.
        hold: Its loading constraints.
        graph: The nodes, and the arcs that some tour might use.
    """

    def __init__(self, problem: Problem, *, on_grid: bool = False) -> None:
        self.problem, self.on_grid = problem, on_grid
        self._indexed = indexed = IndexedProblem(problem)
        self.hold = HoldConstraints(indexed)
        self.vehicle = self.hold.vehicle.record
        self._n = n = indexed.requests
        self._loadings: dict[tuple[int, ...], list[int]] = {}
        self._mirror_pair = None
        nodes, order = np.arange(indexed.nodes), indexed_nodes(n)
        self._graph_node = np.argsort(order).tolist()
        distances = indexed.distance(nodes[:, None], nodes)
        costs = distances[np.ix_(order, order)]
        if problem.pickups_first and (arcs := split_at_transfer(distances)) is not None:
            costs = np.pad(costs, (0, 1))
            costs[1 : n + 1, -1], costs[-1, n + 1 : 2 * n + 1] = (tour.from_transfer for tour in arcs)
            if pair := mirror_pair(*arcs):
                self._mirror_pair = self._graph_node[pair[0]], self._graph_node[pair[1]]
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
        """Return the matrix that says whether every tour visits the row's node before the column's."""
        n = self._n
        # The stages are the start, the pickups, the transfer node, the deliveries and the end.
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
        too_much = ~self._indexed.fit_together(hold.vehicle, np.arange(n)[:, None], np.arange(n))
        for block in ((pickups, pickups), (pickups, deliveries), (deliveries, deliveries)):
            usable[block] &= ~(too_much & others)
        if hold.is_stack == [True]:
            usable[pickups, deliveries] &= ~others
        return usable

    def tour_of(self, plan: Plan) -> list[int]:
        """Return the tour of a legal plan."""
        return self.tour_along(self._indexed.path(plan.routes[0]))

    def tour_along(self, path: Sequence[int]) -> list[int]:
        """Return the tour for a whole path of the indexed problem."""
        return self.tour_through([self._graph_node[node] for node in path[1:-1]])

    def tour_through(self, order: list[int]) -> list[int]:
        """Return the tour that makes these stops, mirrored if the graph holds only its mirror image."""
        n, graph, nodes = self._n, self.graph, list(order)
        if self._mirror_pair and nodes.index(self._mirror_pair[0]) > nodes.index(self._mirror_pair[1]):
            nodes = nodes[:n][::-1] + nodes[n:][::-1]
        if graph.transfer is not None:
            nodes.insert(n, graph.transfer)
        return [graph.start, *nodes, graph.end]

    def arc_values(self, tour: list[int]) -> Floats:
        """Return the value of each of the graph's arcs in a tour."""
        values = np.zeros(len(self.graph.arcs))
        values[[self.graph.arc_index[arc] for arc in pairwise(tour)]] = 1.0
        return values

    def length(self, tour: list[int]) -> float:
        """Return the distance of a tour."""
        return math.fsum(self.graph.costs[self.graph.arc_index[arc]] for arc in pairwise(tour))

    def tour_in(self, values: Floats) -> list[int]:
        """Return the path from the start in an integral point that meets the degree equations."""
        following = dict(self.graph.arcs[arc] for arc in np.flatnonzero(values[: len(self.graph.arcs)] > 0.5))
        tour = [self.graph.start]
        while tour[-1] in following:
            tour.append(following.pop(tour[-1]))
        return tour

    def loading_of(self, plan: Plan) -> list[int]:
        """Return the compartment of each item in a complete plan. That also loads the plan's mirror image."""
        return self.hold.loading_of(plan.routes[0])

    def load(self, tour: list[int], stop: StopToken) -> list[int] | None:
        """Return the compartment of each item, or `None` if the tour cannot be loaded.

        A loading is remembered, so that no search is left to do after a limit.
        """
        loading = self._loadings.get(tuple(tour)) or self.hold.packing.pack(
            self.graph.indexed_path(tour), stop
        )
        if loading is not None:
            self._loadings[tuple(tour)] = loading
        return loading

    def plan_of(self, tour: list[int]) -> Plan:
        """Return the plan of a tour that can be loaded."""
        loading = self.load(tour, StopToken())
        if loading is None:
            raise InternalError("the solver returned a tour that cannot be loaded")
        return self.hold.plan_of(self.graph.indexed_path(tour), loading)

"""A problem's stops as nodes: i is a pickup and n + i its delivery, then come a route's start and end."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stackroute.problem import Plan, Problem, Vehicle, with_tolerance


class VehiclePath(NamedTuple):
    """The nodes of a route, both ends included, and its vehicle's index in `FleetGraph.kinds`."""

    kind: int
    nodes: tuple[int, ...]


class VehicleArcs:
    """A kind of vehicle, with the cost and travel time of each arc. The fixed cost is paid on leaving."""

    def __init__(self, problem: Problem, vehicle: Vehicle, stops: Sequence[str]) -> None:
        self.vehicle = vehicle
        self.weight_limit = math.inf if vehicle.max_weight is None else vehicle.max_weight
        self.leaves, self.due = vehicle.window or (0.0, math.inf)
        names = (*stops, vehicle.start, vehicle.end or vehicle.start)
        places = np.array([problem.location_index[name] for name in names])
        self.costs = np.array(problem.distance(places[:, None], places))
        self.times = np.array(problem.duration(places[:, None], places))
        if vehicle.end is None:
            self.costs[:, -1] = self.times[:, -1] = 0
        self.costs[-2] += vehicle.fixed_cost
        self.costs[-2, -1] = 0


class FleetGraph:
    """The nodes, windows and kinds of vehicle of a problem, for the three-index model.

    It does not use `IndexedProblem`, so that this model is an independent check on the other methods.

    Attributes:
        n: The number of requests.
        opens: The start of each stop's window.
        closes: The end of each stop's window.
        service: The service time of each stop.
        kinds: The kinds of vehicle that are available.
        on_grid: Whether the model's loads and times are relaxed to the grid of `models/_grid.py`.
    """

    def __init__(self, problem: Problem, *, on_grid: bool = False) -> None:
        self.problem, self.n, self.on_grid = problem, len(problem.requests), on_grid
        self.stops, self.start, self.end = range(2 * self.n), 2 * self.n, 2 * self.n + 1
        visits = [request.visits[side] for side in (0, 1) for request in problem.requests]
        self.opens = [visit.window[0] if visit.window else 0.0 for visit in visits]
        self.closes = [visit.window[1] if visit.window else math.inf for visit in visits]
        self.service = [visit.service for visit in visits]
        places = [visit.location for visit in visits]
        self.kinds = [VehicleArcs(problem, vehicle, places) for vehicle in problem.available_vehicles]

    def name(self, node: int) -> str:
        """Return a node's name in a model file."""
        if node in self.stops:
            return f"{'pd'[node // self.n]}{node % self.n + 1}"
        return "start" if node == self.start else "end"

    def first_late(self, path: VehiclePath) -> int | None:
        """Return the position of the first node that misses its deadline, or `None` if none does."""
        kind = self.kinds[path.kind]
        clock = kind.leaves
        for position, (tail, head) in enumerate(pairwise(path.nodes), 1):
            clock += float(kind.times[tail, head])
            if head == self.end:
                return position if clock > with_tolerance(kind.due) else None
            clock = max(clock, self.opens[head])
            if clock > with_tolerance(self.closes[head]):
                return position
            clock += self.service[head]
        return None

    def serves_all(self, paths: Sequence[VehiclePath]) -> bool:
        """Return whether these are whole routes that make each stop once, each pickup first."""
        visits = [
            (node, (route, position))
            for route, path in enumerate(paths)
            for position, node in enumerate(path.nodes[1:-1])
        ]
        places = dict(visits)
        return (
            sorted(node for node, _ in visits) == list(self.stops)
            and all(path.nodes[-1] == self.end for path in paths)
            and all(
                places[i] < places[self.n + i] and places[i][0] == places[self.n + i][0]
                for i in range(self.n)
            )
        )

    def cost(self, paths: Sequence[VehiclePath]) -> float:
        """Return the cost of these routes, fixed costs included."""
        return math.fsum(self.kinds[kind].costs[arc] for kind, nodes in paths for arc in pairwise(nodes))

    def paths_of(self, plan: Plan) -> list[VehiclePath]:
        """Return the routes of a plan as paths."""
        kinds = {kind.vehicle.id: index for index, kind in enumerate(self.kinds)}
        items = {request.id: index for index, request in enumerate(self.problem.requests)}
        paths = []
        for route in plan.routes:
            stops = (items[stop.request] + self.n * (stop.action == "delivery") for stop in route.stops)
            paths.append(VehiclePath(kinds[route.vehicle or ""], (self.start, *stops, self.end)))
        return paths

"""An indexed problem as the compiled search takes it, and the conversion of its solutions to plans."""

import math
from collections.abc import Sequence

import numpy as np

from stackroute._core import CompactRoute, CompactSolution, RoutingInstance
from stackroute.control.incumbent import Rank
from stackroute.heuristics.matrices import PlaceMatrices
from stackroute.problem import Plan, Route
from stackroute.problem.indexed import IndexedProblem


def route_cost(solution: CompactSolution) -> float:
    """Return the cost of a solution without its penalties."""
    return sum(route.cost for route in solution.routes)


class SearchProblem:
    """An indexed problem with its travel matrices.

    Attributes:
        indexed: The problem.
        requests: The number of its requests.
        stops: The number of its pickups and deliveries that are stops.
        penalties: The penalty of each request that has one.
        counts: For each vehicle type, how many a plan can use.
        instance: The compiled form, which all threads share.
    """

    def __init__(self, indexed: IndexedProblem, matrices: PlaceMatrices) -> None:
        self.indexed, self.requests = indexed, indexed.requests
        self.stops = int(indexed.is_stop.sum())
        self.penalties = {
            r: penalty for r, penalty in enumerate(indexed.penalty.tolist()) if penalty < math.inf
        }
        self.counts = [vehicle.count for vehicle in indexed.vehicle_types]
        self.instance = RoutingInstance(indexed, *matrices)

    def rank(self, solution: CompactSolution) -> Rank:
        """Return a key by which better solutions come first."""
        vehicles = solution.vehicles if self.indexed.vehicles_first else 0
        return Rank(solution.unassigned, vehicles, solution.cost)

    def mean_leg(self, solution: CompactSolution) -> float:
        """Return the variable cost for each leg, which is the scale of the temperatures."""
        served = (
            sum(len(route.nodes) for route in solution.routes) / (2 * self.requests) if self.penalties else 1
        )
        return self.variable_cost(solution) / max(1, served * self.stops + solution.vehicles)

    def variable_cost(self, solution: CompactSolution) -> float:
        """Return the routes' cost less the fixed costs, and less an extra cost that every route has."""
        routes = solution.routes
        fixed = sum(self.indexed.vehicle_types[route.vehicle].fixed_cost for route in routes)
        fixed += len(routes) * min((route.extra_cost or 0.0 for route in routes), default=0.0)
        return max(0.0, route_cost(solution) - fixed)

    def plan(self, solution: CompactSolution) -> Plan:
        """Return the routes of a solution, with their loading."""
        return Plan(tuple(self._route(route) for route in solution.routes))

    def solution(self, plan: Plan) -> CompactSolution:
        """Return the solution for a plan that has passed the checker, and so names its compartments."""
        return self.solution_of([self._compact_route(route) for route in plan.routes if route.stops])

    def solution_of(self, routes: Sequence[CompactRoute]) -> CompactSolution:
        """Return the solution that has these routes, which share no request."""
        left_out = self.left_out(routes)
        missing = [request for request in left_out if request not in self.penalties]
        on_board = int(np.count_nonzero(self.indexed.stage[missing] < 0))
        penalty = sum(self.penalties.get(request, 0.0) for request in left_out)
        return CompactSolution(routes, min(len(missing) + self.requests * on_board, 2**31 - 1), penalty)

    def left_out(self, routes: Sequence[CompactRoute]) -> list[int]:
        """Return the requests that are on none of the routes."""
        served = {node for route in routes for node in route.nodes}
        return [request for request in range(self.requests) if request not in served]

    def _route(self, route: CompactRoute) -> Route:
        vehicle = self.indexed.vehicle_types[route.vehicle]
        numbers, rehandled = zip(*self.instance.loading(route), strict=True)
        compartments = [vehicle.compartments[number].record for number in numbers]
        return self.indexed.route((vehicle.start, *route.nodes, vehicle.end), compartments, rehandled)

    def _compact_route(self, route: Route) -> CompactRoute:
        indexed = self.indexed
        path = indexed.path(route)
        vehicle = indexed.vehicle_type_of(path)
        numbers = {part.record.id: number for number, part in enumerate(vehicle.compartments)}
        extra_cost = indexed.extra_cost(path) if indexed.has_route_rules else 0.0
        stops = {stop.request: numbers[str(stop.compartment)] for stop in route.stops}
        requests = indexed.problem.requests
        nodes = path[1:-1]
        compartments = [stops[requests[node % self.requests].id] for node in nodes]
        rehandled = [len(stop.rehandled or ()) for stop in route.stops] + [0] * (
            len(nodes) - len(route.stops)
        )
        parts = (vehicle.start - indexed.stops) // 2, nodes, compartments, rehandled
        cost = vehicle.fixed_cost + self.instance.running_cost(CompactRoute(*parts)) + (extra_cost or 0.0)
        return CompactRoute(*parts, cost, extra_cost)

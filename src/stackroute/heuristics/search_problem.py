"""An indexed problem as the compiled search takes it, and the conversion of its solutions to plans."""

import numpy as np

from stackroute._core import CompactRoute, CompactSolution, RoutingInstance
from stackroute.control.incumbent import Rank
from stackroute.heuristics.matrices import PlaceMatrices
from stackroute.problem import Plan, Route
from stackroute.problem.indexed import IndexedProblem


class SearchProblem:
    """An indexed problem with its travel matrices.

    Attributes:
        indexed: The problem.
        requests: The number of its requests.
        counts: For each vehicle type, how many a plan can use.
        instance: The compiled form, which all threads share.
    """

    def __init__(self, indexed: IndexedProblem, matrices: PlaceMatrices) -> None:
        self.indexed, self.requests = indexed, indexed.requests
        self.counts = [vehicle.count for vehicle in indexed.vehicle_types]
        self.instance = RoutingInstance(indexed, *matrices)

    def rank(self, solution: CompactSolution) -> Rank:
        """Return a key by which better solutions come first."""
        vehicles = solution.vehicles if self.indexed.vehicles_first else 0
        return Rank(solution.unassigned, vehicles, solution.cost)

    def variable_cost(self, solution: CompactSolution) -> float:
        """Return the cost without the fixed costs. An extra cost that every route has counts as fixed."""
        routes = solution.routes
        fixed = sum(self.indexed.vehicle_types[route.vehicle].fixed_cost for route in routes)
        fixed += len(routes) * min((route.extra_cost or 0.0 for route in routes), default=0.0)
        return max(0.0, solution.cost - fixed)

    def plan(self, solution: CompactSolution) -> Plan:
        """Return the routes of a solution, with their loading."""
        return Plan(tuple(self._route(route) for route in solution.routes))

    def solution(self, plan: Plan) -> CompactSolution:
        """Return the solution for a plan that has passed the checker, and so names its compartments."""
        routes = [self._compact_route(route) for route in plan.routes if route.stops]
        return CompactSolution(routes, self.requests - sum(len(route.nodes) for route in routes) // 2)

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
        distance = float(np.sum(indexed.distance(path[:-1], path[1:])))
        return CompactRoute(
            vehicle=(vehicle.start - indexed.stops) // 2,
            nodes=path[1:-1],
            compartments=[numbers[str(stop.compartment)] for stop in route.stops],
            rehandled=[len(stop.rehandled or ()) for stop in route.stops],
            cost=vehicle.fixed_cost + distance + (extra_cost or 0.0),
            extra_cost=extra_cost,
        )

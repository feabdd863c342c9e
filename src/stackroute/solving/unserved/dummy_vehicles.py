"""Leaving a request out, stated as a dummy vehicle that carries only that request, for a price.

The result is an ordinary problem, so the exact methods prove it with every rule intact.
"""

import dataclasses
from functools import partial

import numpy as np

from stackroute.problem import Compartment, Plan, Problem, Route, Stop, Vehicle
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.route_rules import extra_cost


class DummyVehicles:
    """A builder of problems with a dummy vehicle for each request, which also converts their plans.

    A dummy vehicle starts at its request's pickup, and ends at the delivery.

    Attributes:
        is_exact: Whether every request has a dummy vehicle. One that is late on the direct road has none.
        least_price: The least price of a request, at which no dummy vehicle has a negative fixed cost.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._indexed = indexed = IndexedProblem(problem)
        self._prefix = "?" * (1 + max(len(vehicle.id) for vehicle in problem.vehicles))
        pickups = np.arange(indexed.requests)
        deliveries = pickups + indexed.requests
        # A matrix may charge for staying at a location, and the vehicle stays at the pickup.
        loads = np.maximum(indexed.duration(pickups, pickups), indexed.early[pickups])
        unloads = loads + indexed.service[pickups] + indexed.duration(pickups, deliveries)
        on_time = (loads <= indexed.late[pickups]) & (unloads <= indexed.late[deliveries])
        distances = indexed.distance(pickups, pickups) + indexed.distance(pickups, deliveries)
        self._distances = {problem.requests[r].id: float(distances[r]) for r in np.flatnonzero(on_time)}
        self.is_exact = bool(on_time.all())
        self.least_price = max(self._distances.values(), default=0.0)

    def counting_problem(self) -> Problem:
        """Return a problem whose optimum leaves out the fewest requests, and then uses the fewest vehicles.

        The vehicles count only if the objective takes them first.
        """
        problem, indexed = self._problem, self._indexed
        unit = 1.0
        if any(limit.per_distance for vehicle in indexed.vehicle_types for limit in vehicle.route_limits):
            # The limits need the distances, so one unit of price must outweigh the distance of any plan.
            nodes = np.arange(indexed.nodes)
            longest = indexed.distance(nodes[:, None], nodes).max(axis=1)
            unit += 2 * float(longest[: indexed.stops].sum() + indexed.requests * longest.max())
        else:
            places = np.arange(len(problem.locations))
            durations = problem.duration(places[:, None], places)
            problem = problem.replace(distances=np.zeros_like(durations), durations=durations, speed=None)
        vehicle_price = unit * indexed.vehicles_first
        fleet = [vehicle.replace(fixed_cost=vehicle_price) for vehicle in problem.vehicles]
        prices = dict.fromkeys(self._distances, unit + indexed.requests * vehicle_price)
        return self._with_dummies(problem.replace(vehicles=fleet), prices, rule_weight=0.0)

    def priced_problem(self, request_price: float, vehicle_price: float) -> Problem:
        """Return a problem whose plans also pay for each request left out and each vehicle used."""
        fleet = [v.replace(fixed_cost=v.fixed_cost + vehicle_price) for v in self._problem.vehicles]
        prices = {name: request_price - distance for name, distance in self._distances.items()}
        return self._with_dummies(self._problem.replace(vehicles=fleet), prices, rule_weight=1.0)

    def completed(self, plan: Plan) -> Plan | None:
        """Return `plan` with a dummy vehicle for each request that it leaves out, if they all have one."""
        if any(name not in self._distances for name in plan.unserved):
            return None
        dummies = (
            Route(self._prefix + name, (Stop(name, "pickup"), Stop(name, "delivery")))
            for name in plan.unserved
        )
        return dataclasses.replace(plan, routes=(*plan.routes, *dummies), unserved=())

    def real_part(self, plan: Plan) -> Plan:
        """Return `plan` without the routes of dummy vehicles."""
        return Plan(tuple(route for route in plan.routes if not self._is_dummy(route)))

    def _with_dummies(self, problem: Problem, fixed_costs: dict[str, float], rule_weight: float) -> Problem:
        """Each request becomes its own kind of goods, which only its own dummy vehicle accepts."""
        requests = problem.requests

        def ids(accepts: tuple[str, ...] | None) -> list[str] | None:
            return None if accepts is None else [r.id for r in requests if r.goods in accepts]

        fleet = [
            vehicle.replace(
                compartments=[part.replace(accepts=ids(part.accepts)) for part in vehicle.compartments]
            )
            for vehicle in problem.vehicles
        ]
        fleet += [
            Vehicle(
                self._prefix + request.id,
                request.visits[0].location,
                end=None,
                count=1,
                fixed_cost=fixed_costs[request.id],
                compartments=(Compartment("hold", accepts=(request.id,)),),
            )
            for request in requests
            if request.id in fixed_costs
        ]
        pairs = np.argwhere(np.tril(self._indexed.incompatible_requests)).tolist()
        return problem.replace(
            requests=[request.replace(goods=request.id) for request in requests],
            vehicles=fleet,
            incompatible=[(requests[one].id, requests[other].id) for one, other in pairs],
            objective="cost",
            route_rules=problem.route_rules and [partial(self._rule_for_real_routes, rule_weight)],
        )

    def _rule_for_real_routes(self, weight: float, route: Route) -> float | None:
        cost = 0.0 if self._is_dummy(route) else extra_cost(self._problem.route_rules or (), route)
        return None if cost is None else weight * cost

    def _is_dummy(self, route: Route) -> bool:
        return str(route.vehicle).startswith(self._prefix)

"""The problem's objective in the terms of the master."""

import math
from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache
from itertools import starmap

import numpy as np

from stackroute.checker.evaluation import RouteChecker
from stackroute.colgen.master.paths import pickups_of
from stackroute.colgen.master.route_costs import RouteCosts
from stackroute.colgen.pricing.travel import stop_times
from stackroute.control import StopToken
from stackroute.control.polling import Stopped
from stackroute.problem import Route
from stackroute.problem.features import Component, supports
from stackroute.problem.indexed import IndexedProblem, Path
from stackroute.problem.path_evaluation import PathEvaluation, PathValue
from stackroute.problem.schedule_rules import ScheduleRules
from stackroute.problem.travel import Floats, Indices
from stackroute.problem.vehicle_types import VehicleType

_CACHED_ROUTES = 2**18
_ROWS_IN_A_BLOCK = 256
_ROUNDING = 1e-13
_NOT_EVALUATED = PathValue(0.0, True, [], [])


class Objective:
    """The costs that the search minimises, and whether the number of vehicles comes before them.

    Attributes:
        indexed: The problem.
        vehicles_first: True by the problem's objective, or because the cheapest vehicle costs more than all
            else in any plan.
        common_cost: The least fixed cost if vehicles come first, and otherwise 0. All other costs here leave
            it out for each vehicle, so that it does not drown the distances.
    """

    def __init__(self, indexed: IndexedProblem, stop: StopToken) -> None:
        self.indexed, self._stop = indexed, stop
        fixed_costs = np.array([vehicle.fixed_cost for vehicle in indexed.vehicle_types])
        least = float(fixed_costs.min())
        self.vehicles_first = indexed.vehicles_first or self._outweighs_all_else(least, fixed_costs.max())
        self.common_cost = least if self.vehicles_first else 0.0
        self._cost_of_leaving = np.zeros(indexed.nodes)
        self._cost_of_leaving[indexed.stops :: 2] = fixed_costs - self.common_cost
        self._evaluation = PathEvaluation(indexed)
        self._value = lru_cache(_CACHED_ROUTES)(self._evaluate)

    @cached_property
    def costs(self) -> RouteCosts:
        """The costs of the master's columns, with the fixed costs on the arcs from the starts."""
        indexed, nodes = self.indexed, np.arange(self.indexed.nodes)
        matrices: dict[object, Floats] = {}
        by_start = {}
        for vehicle in indexed.vehicle_types:
            if (key := self._cost_class(vehicle)) not in matrices:
                matrices[key] = (
                    self._arc_costs(nodes[:, None], nodes, vehicle) + self._cost_of_leaving[:, None]
                )
            by_start[vehicle.start] = matrices[key]
        first = by_start[indexed.stops]
        schedules = filter(None, (vehicle.schedule for vehicle in indexed.vehicle_types))
        charged = any(rules.cost_per_duration or rules.rehandle_cost for rules in schedules)
        return RouteCosts(
            first,
            self._extra_cost if indexed.needs_evaluation else None,
            {start: arcs for start, arcs in by_start.items() if arcs is not first},
            {request: cost for request, cost in enumerate(indexed.penalty.tolist()) if cost < math.inf},
            only_forbids=not (indexed.has_route_rules or charged),
        )

    def plan_cost(self, routes: Mapping[Path, Route]) -> float:
        """Return the cost of a plan without building the matrix, for which there may be no room.

        It is infinite if the plan leaves out a request that must be served.
        """
        fixed = float(sum(self._cost_of_leaving[path[0]] for path in routes))
        return self.variable_cost(routes) + fixed + self.penalties(routes)

    def variable_cost(self, routes: Mapping[Path, Route]) -> float:
        """Return the part of `plan_cost` that is neither a fixed cost nor a penalty."""
        return sum(starmap(self._variable_cost, routes.items()))

    def penalties(self, paths: Iterable[Path]) -> float:
        """Return the cost of leaving out the requests that these routes do not serve."""
        served = [request for path in paths for request in pickups_of(self.indexed, path)]
        return float(np.delete(self.indexed.penalty, served).sum())

    def with_best_loadings(self, routes: dict[Path, Route]) -> dict[Path, Route]:
        """Return routes of the master, each with the loading that its column's cost stands for."""
        return {
            path: self._evaluation.route(path, self._value(path)[1]) if self._chooses_loading(path) else route
            for path, route in routes.items()
        }

    def request_shares(self) -> Floats:
        """Return a guess at each request's share of a plan's cost: its own ride and half an average one."""
        pickups = np.arange(self.indexed.requests)
        rides = self.costs.arcs[pickups, pickups + self.indexed.requests]
        rides = np.minimum(rides, 4 * np.median(rides))
        weights: Floats = rides + (0.5 * rides.mean() or 1.0)
        return weights / float(weights.sum())

    def _outweighs_all_else(self, least: float, most: float) -> bool:
        """Return whether the least fixed cost exceeds all other costs of any plan."""
        indexed, nodes = self.indexed, np.arange(self.indexed.nodes)
        if not supports(Component.FIXED_COSTS_FIRST, indexed.problem):
            return False
        first_leg = indexed.distance(nodes[indexed.stops :: 2, None], nodes).max()
        others = indexed.requests * (first_leg + most - least)
        for first in range(0, indexed.stops, _ROWS_IN_A_BLOCK):
            if others >= least:
                return False
            tails = nodes[first : min(first + _ROWS_IN_A_BLOCK, indexed.stops), None]
            others += indexed.distance(tails, nodes).max(axis=1).sum()
        return bool(least > others)

    def _cost_class(self, vehicle: VehicleType) -> object:
        """Return a key that vehicle types share only if they pay the same on every arc."""
        record = vehicle.record
        if vehicle.schedule or not self.indexed.is_stop[: self.indexed.stops].all():
            return vehicle.start
        return record.profile, record.speed_factor, record.cost_per_distance, record.cost_per_driving

    def _arc_costs(self, tails: Indices, heads: Indices, vehicle: VehicleType) -> Floats:
        """Return what is sure to be paid on some arcs: all but waiting, breaks and rehandling."""
        indexed, rules = self.indexed, vehicle.schedule
        costs = indexed.travel_cost(tails, heads, vehicle)
        if rules and (rules.cost_per_duration or rules.cost_per_service):
            service, setup = stop_times(indexed, vehicle)
            busy = service[heads] + setup[heads] * indexed.moves(tails, heads, vehicle)
            costs += rules.cost_per_duration * (indexed.duration(tails, heads, vehicle) + busy)
            costs += rules.cost_per_service * busy
        return costs

    def _chooses_loading(self, path: Path) -> bool:
        rules = self.indexed.vehicle_type_of(path).schedule
        return rules is not None and rules.chooses_loading

    def _variable_cost(self, path: Path, route: Route) -> float:
        if self._chooses_loading(path):
            # The stated loading counts, since the best one of a long route may take too long to find.
            parts = self._checker.evaluate_alone(route).cost_parts
            return sum(cost for name, cost in parts.items() if name != "fixed")
        nodes = np.array(path)
        on_arcs = float(self._arc_costs(nodes[:-1], nodes[1:], self.indexed.vehicle_type_of(path)).sum())
        return on_arcs + (self._value(path)[0] if self.indexed.needs_evaluation else 0.0)

    @cached_property
    def _checker(self) -> RouteChecker:
        return RouteChecker(self.indexed.problem)

    def _evaluate(self, path: Path) -> tuple[float, PathValue]:
        """Return what a path costs beyond its arcs, and all that the evaluator says of it."""
        # A rule is never shown a path with a cycle, which no plan can use anyway.
        if self.indexed.has_route_rules and len(set(path)) < len(path):
            return math.inf, _NOT_EVALUATED
        if (rules := self.indexed.vehicle_type_of(path).schedule) is None:
            cost, value = 0.0, _NOT_EVALUATED
        else:
            value = self._evaluation.schedule(path, self._stop)
            cost = value.cost and self._beyond_arcs(path, rules, value.cost)
        if cost < math.inf and self.indexed.has_route_rules:
            extra = self.indexed.extra_cost(path)
            cost = math.inf if extra is None else cost + extra
        return cost, value

    def _beyond_arcs(self, path: Path, rules: ScheduleRules, schedule_cost: float) -> float:
        """Return the part of a schedule's cost that `_arc_costs` leaves out."""
        service, setup = self._stop_times[path[0]]
        legs = self._evaluation.legs(path)
        busy = sum(
            service[node] + setup[node] * moves for node, (_, moves) in zip(path[1:], legs, strict=True)
        )
        driving = sum(duration for duration, _ in legs)
        on_arcs = rules.cost_per_duration * (driving + busy) + rules.cost_per_service * busy
        return rest if (rest := schedule_cost - on_arcs) > _ROUNDING * on_arcs else 0.0

    @cached_property
    def _stop_times(self) -> dict[int, list[list[float]]]:
        types = self.indexed.vehicle_types
        return {each.start: [times.tolist() for times in stop_times(self.indexed, each)] for each in types}

    def _extra_cost(self, path: Path) -> float:
        cost, value = self._value(path)
        if not value.exact:
            # Not all of the route's loadings were compared, and no proof may rest on a guess.
            raise Stopped
        return cost

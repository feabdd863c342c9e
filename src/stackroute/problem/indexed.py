"""A problem as numbered nodes and arrays, which is what the methods work on."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from stackroute._core.schedule import PathEvaluator
from stackroute.problem.goods_kinds import GoodsKind, number_goods
from stackroute.problem.limits import RouteLimit, load_limits, route_limits
from stackroute.problem.plan import Route, Stop
from stackroute.problem.problem import Problem
from stackroute.problem.route_rules import extra_cost
from stackroute.problem.schedule_rules import schedule_rules, stop_rules
from stackroute.problem.tolerance import with_tolerance
from stackroute.problem.travel import Flags, Floats, Indices, Lookup
from stackroute.problem.vehicle import Compartment, Vehicle
from stackroute.problem.vehicle_types import IndexedCompartment, VehicleType

Path = tuple[int, ...]
"""The nodes of a route, with its start and its end."""

# The stages of a route. Goods on board come before the first, and have the negative stages in their order.
LOADING_STAGE, PICKUP_STAGE, DELIVERY_STAGE, END_STAGE = range(4)
# In place of a node's location: the start of whichever vehicle serves it, or that vehicle's end.
AT_START, AT_END = -2, -3
_NOWHERE = -1


class IndexedProblem:
    """A problem in the one numbering that the methods share. cpp/model/problem.hpp reads it by name.

    Request r has the pickup node r and the delivery node n + r. Vehicle type k has the start node 2n + 2k and
    the end node 2n + 2k + 1. Vehicles with a count of 0 are left out.

    A request without a pickup still has that node, which is no stop: it lies at the vehicle's start, and
    takes no time. A missing delivery likewise lies at the vehicle's end. The stages keep such nodes at the
    ends of a route. Which vehicles may carry a request, and where it lies if it is on board, is part of its
    kind of goods.

    The windows and service times here are exact for a vehicle type without a `schedule`. For any other they
    are a relaxation, and problem/path_evaluation.py has the last word.

    Attributes:
        problem: The problem as it was given.
        requests: The number of requests, n.
        stops: The number of pickups and deliveries, 2n.
        nodes: The number of all nodes.
        location: For each node, its index in the problem's locations; -1 at the end of an open route,
            and `AT_START` or `AT_END` where it depends on the vehicle.
        is_stop: For each node, whether it is a pickup or a delivery that the problem states.
        stage: For each node, a number that never decreases along a route.
        early: For each node, the opening of its first window.
        late: For each node, the closing of its last window with the tolerance, or infinity.
        service: For each node, its service time, or the least of any vehicle.
        setup: For each node, its setup time, likewise.
        penalty: For each request, the cost of leaving it out, or infinity if it must be served.
        max_ride_time: For each request, its limit as stated, or infinity.
        size: For each request, its size.
        goods: For each request, its kind of goods. Goods that no rule names are all of kind 0.
        incompatible_goods: For two kinds of goods, whether they may not share a compartment.
        vehicle_types: The types of vehicle.
        pickups_first: Whether each route makes all its pickups before its deliveries.
        vehicles_first: Whether the objective takes the fewest vehicles first.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        requests, vehicles = problem.requests, problem.available_vehicles
        self.requests, self.stops = len(requests), 2 * len(requests)
        self.nodes = self.stops + 2 * len(vehicles)
        self.pickups_first = problem.pickups_first
        self.vehicles_first = problem.objective == "vehicles-then-cost"

        self._visits = visits = [request.pickup for request in requests] + [r.delivery for r in requests]
        ends, index = 2 * len(vehicles), problem.location_index
        virtual = [AT_START] * self.requests + [AT_END] * self.requests
        places = [index[visit.location] if visit else at for visit, at in zip(visits, virtual, strict=True)]
        places += [_NOWHERE if name is None else index[name] for v in vehicles for name in (v.start, v.end)]
        self.location: Indices = np.array(places, np.intp)
        self.is_stop: Flags = np.array([visit is not None for visit in visits] + [False] * ends, dtype=bool)
        spans = [visit and visit.span for visit in visits] + [v.window for v in vehicles for _ in range(2)]
        self.early: Floats = np.array([span[0] if span else 0.0 for span in spans])
        self.late: Floats = np.array([with_tolerance(span[1] if span else None) for span in spans])
        service = [_least(visit.service, visit.service_by_vehicle) if visit else 0.0 for visit in visits]
        setup = [_least(visit.setup, visit.setup_by_vehicle) if visit else 0.0 for visit in visits]
        self.service: Floats = np.array(service + [0.0] * ends)
        self.setup: Floats = np.array(setup + [0.0] * ends)
        self.size: Floats = np.array([request.size for request in requests])
        self.max_ride_time: Floats = _or_infinity([request.max_ride_time for request in requests])
        self.penalty: Floats = _or_infinity([request.penalty for request in requests])

        stated = [PICKUP_STAGE, DELIVERY_STAGE if self.pickups_first else PICKUP_STAGE]
        stages = np.where(self.is_stop[: self.stops].reshape(2, -1).T, stated, [LOADING_STAGE, END_STAGE])
        self.stage: Indices = np.append(stages.T, [-self.requests - 1, END_STAGE + 1] * len(vehicles)).astype(
            np.intp
        )
        for vehicle in vehicles:
            for stage, item in enumerate(vehicle.on_board, -len(vehicle.on_board)):
                self.stage[self._request_numbers[item.request]] = stage
                self.penalty[self._request_numbers[item.request]] = math.inf

        kinds, self.goods, self.incompatible_goods = number_goods(problem)
        self._stop_rules = stop_rules(problem)
        self.vehicle_types = tuple(
            self._vehicle_type(vehicle, self.stops + 2 * number, kinds)
            for number, vehicle in enumerate(vehicles)
        )

    def _vehicle_type(self, vehicle: Vehicle, start: int, kinds: list[GoodsKind]) -> VehicleType:
        room = with_tolerance(vehicle.capacity)
        spare = room - sum(part.min_capacity for part in vehicle.hold) if room < math.inf else room
        compartments, limits = [], route_limits(vehicle)
        groups: dict[object, int] = {}
        for part in vehicle.hold:
            capacity = min(with_tolerance(part.capacity), spare + part.min_capacity)
            accepts = tuple(kind.may_ride_in(vehicle, part) for kind in kinds)
            rules = (capacity, part.min_capacity, part.access, accepts)
            compartments.append(IndexedCompartment(part, *rules, groups.setdefault(rules, len(groups))))
        return VehicleType(
            record=vehicle,
            start=start,
            end=start + 1,
            count=self.requests if vehicle.count is None else min(vehicle.count, self.requests),
            fixed_cost=vehicle.fixed_cost,
            rehandle_time=vehicle.rehandle_time,
            capacity=min(room, sum(part.capacity for part in compartments)),
            compartments=tuple(compartments),
            movable_walls=vehicle.has_movable_walls,
            load_limits=load_limits(vehicle, self.problem.requests),
            route_limits=limits,
            most_requests=self._most_requests(limits),
            has_deadlines=self.problem.has_deadlines_for([vehicle]),
            travel=self.problem.travel(vehicle),
            cost_per_distance=vehicle.cost_per_distance,
            cost_per_driving=vehicle.cost_per_driving,
            schedule=schedule_rules(self.problem, vehicle, self._visits, self._stop_rules),
        )

    def _most_requests(self, limits: Sequence[RouteLimit]) -> int:
        most_stops = min((limit.limit / limit.per_stop for limit in limits if limit.per_stop), default=None)
        if most_stops is None:
            return self.requests
        stops = np.sort(self.is_stop[: self.stops].reshape(2, -1).sum(axis=0))
        return int((stops.cumsum() <= most_stops).sum())

    @cached_property
    def windows(self) -> list[tuple[tuple[float, float], ...]]:
        """For each pickup and delivery node, its windows as stated."""
        return [visit.all_windows if visit else ((0.0, math.inf),) for visit in self._visits]

    @cached_property
    def evaluator(self) -> PathEvaluator:
        """The compiled evaluator of paths, which problem/path_evaluation.py wraps."""
        return PathEvaluator(self)

    @property
    def needs_evaluation(self) -> bool:
        """Whether some rule is known only to problem/path_evaluation.py."""
        return self.has_route_rules or any(vehicle.schedule for vehicle in self.vehicle_types)

    @cached_property
    def incompatible_requests(self) -> Flags:
        """For two different requests, whether they may not share a compartment."""
        table = self.incompatible_goods[np.ix_(self.goods, self.goods)]
        np.fill_diagonal(table, False)
        return table

    def accepted_by(self, compartment: IndexedCompartment) -> Flags:
        """Return, for each request, whether the compartment takes its goods."""
        return np.array(compartment.accepts)[self.goods]

    def carried_in(self, vehicle: VehicleType, compartment: IndexedCompartment) -> Flags:
        """Return, for each request, whether it can ride in that compartment of an empty vehicle."""
        fits = self.accepted_by(compartment) & (self.size <= compartment.capacity)
        for load in vehicle.load_limits:
            fits &= load.amounts <= load.limit
        return fits

    def carried_by(self, vehicle: VehicleType) -> Flags:
        """Return, for each request, whether it can ride in some compartment of the empty vehicle."""
        groups = {part.group: part for part in vehicle.compartments}.values()
        return np.asarray(np.any([self.carried_in(vehicle, part) for part in groups], axis=0))

    def fit_together(self, vehicle: VehicleType, one: ArrayLike, other: ArrayLike) -> Flags:
        """Return whether two requests together are within the vehicle's limits. The arguments broadcast."""
        first, second = np.asarray(one, np.intp), np.asarray(other, np.intp)
        with np.errstate(over="ignore"):
            fits = self.size[first] + self.size[second] <= vehicle.capacity
            for load in vehicle.load_limits:
                fits &= load.amounts[first] + load.amounts[second] <= load.limit
        return np.asarray(fits)

    def distance(self, tails: ArrayLike, heads: ArrayLike, vehicle: VehicleType | None = None) -> Floats:
        """Return a vehicle's distances between nodes. The arguments broadcast.

        A method that supports neither profiles nor requests with one stop need not name the vehicle.
        """
        return self.between((vehicle.travel if vehicle else self.problem).distance, tails, heads, vehicle)

    def duration(self, tails: ArrayLike, heads: ArrayLike, vehicle: VehicleType | None = None) -> Floats:
        """Return a vehicle's travel times between nodes, without setup or service. They broadcast too."""
        return self.between((vehicle.travel if vehicle else self.problem).duration, tails, heads, vehicle)

    def travel_cost(self, tails: ArrayLike, heads: ArrayLike, vehicle: VehicleType) -> Floats:
        """Return what a vehicle pays for distance and driving between nodes. The arguments broadcast."""
        cost = vehicle.cost_per_distance * self.distance(tails, heads, vehicle)
        if vehicle.cost_per_driving:
            cost += vehicle.cost_per_driving * self.duration(tails, heads, vehicle)
        return cost

    def moves(self, tails: ArrayLike, heads: ArrayLike, vehicle: VehicleType) -> Flags:
        """Return whether two nodes are at different locations, so that the head's setup time is due."""
        return np.asarray(self._locations(tails, vehicle) != self._locations(heads, vehicle))

    def between(
        self, lookup: Lookup, tails: ArrayLike, heads: ArrayLike, vehicle: VehicleType | None = None
    ) -> Floats:
        """Return what `lookup` gives for the nodes' locations, and 0 where the vehicle does not travel."""
        origins, targets = self._locations(tails, vehicle), self._locations(heads, vehicle)
        if not self._has_nodes_without_location:
            return lookup(origins, targets)
        values = lookup(np.maximum(origins, 0), np.maximum(targets, 0))
        stays = (self.location[np.asarray(heads, np.intp)] == AT_START) | (
            self.location[np.asarray(tails, np.intp)] == AT_END
        )
        return np.where((origins < 0) | (targets < 0) | stays, 0.0, values)

    def _locations(self, nodes: ArrayLike, vehicle: VehicleType | None) -> Indices:
        places = self.location[np.asarray(nodes, np.intp)]
        if vehicle is None or not self._has_nodes_without_location:
            return places
        start, end = self.location[vehicle.start], self.location[vehicle.end]
        return np.where(places == AT_START, start, np.where(places == AT_END, end, places))

    def vehicle_type_of(self, path: Sequence[int]) -> VehicleType:
        """Return the type of the vehicle that drives a path."""
        return self.vehicle_types[(path[0] - self.stops) // 2]

    def path(self, route: Route) -> Path:
        """Return the nodes of a route that names its vehicle and lists what it loads at the start."""
        start, numbers = self._starts[route.vehicle], self._request_numbers
        stops = (numbers[stop.request] + self.requests * (stop.action == "delivery") for stop in route.stops)
        return (start, *stops, *self._final_nodes(route), start + 1)

    def _final_nodes(self, route: Route) -> list[int]:
        """Return the delivery nodes of what stays on board, in an order in which nothing is in the way."""
        if self.is_stop[self.requests : self.stops].all():
            return []
        record = self.vehicle_type_of([self._starts[route.vehicle]]).record
        queues = {part.id for part in record.hold if part.is_queue}
        depth = {}
        for position, stop in enumerate(route.stops):
            depth.update(dict.fromkeys(stop.rehandled or (), -position))
            depth[stop.request] = position if stop.compartment in queues else -position
        nodes = (self._request_numbers[name] + self.requests for name in sorted(depth, key=depth.__getitem__))
        return [node for node in nodes if not self.is_stop[node]]

    def route(
        self,
        path: Sequence[int],
        compartments: Sequence[Compartment] | None = None,
        rehandled: Sequence[Sequence[int]] | None = None,
    ) -> Route:
        """Return the route that visits the nodes of a path.

        Args:
            path: The nodes, with the start and the end.
            compartments: The compartment of each stop, if the loading is known.
            rehandled: The requests rehandled at each stop. The route states them only for preventive
                rehandling, since the checker works out all others.
        """
        requests, stops = self.problem.requests, []
        for position, node in enumerate(path[1:-1]):
            if self.location[node] == AT_END:
                break
            part = compartments[position] if compartments else None
            moved = None
            if rehandled and part and part.rehandles_preventively:
                moved = tuple(requests[other].id for other in rehandled[position])
            request = requests[node % self.requests].id
            stops.append(
                Stop(
                    request,
                    "pickup" if node < self.requests else "delivery",
                    part.id if part else None,
                    None,
                    moved,
                )
            )
        return Route(self.vehicle_type_of(path).record.id, tuple(stops))

    @property
    def has_route_rules(self) -> bool:
        """Whether the problem has route rules, which only `extra_cost` knows."""
        return bool(self.problem.route_rules)

    def extra_cost(self, path: Sequence[int]) -> float | None:
        """Return what the route rules add to the cost of a path, or `None` if they forbid it."""
        stops = tuple(filter(None, (self._bare_stops[node] for node in path[1:-1])))
        return extra_cost(self.problem.route_rules or (), Route(self.vehicle_type_of(path).record.id, stops))

    @cached_property
    def _bare_stops(self) -> list[Stop | None]:
        requests = self.problem.requests
        return [Stop(r.id, "pickup") for r in requests] + [
            Stop(r.id, "delivery") if r.delivery else None for r in requests
        ]

    @cached_property
    def _has_nodes_without_location(self) -> bool:
        return bool((self.location < 0).any())

    @cached_property
    def _starts(self) -> dict[str | None, int]:
        return {vehicle.record.id: vehicle.start for vehicle in self.vehicle_types}

    @cached_property
    def _request_numbers(self) -> dict[str, int]:
        return {request.id: number for number, request in enumerate(self.problem.requests)}


def _least(time: float, by_vehicle: dict[str, float] | None) -> float:
    return min(time, *by_vehicle.values()) if by_vehicle else time


def _or_infinity(values: list[float | None]) -> Floats:
    return np.array([math.inf if value is None else value for value in values])

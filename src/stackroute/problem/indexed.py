"""A problem as numbered nodes and arrays, which is what the methods work on."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from stackroute.problem.limits import LoadLimit, RouteLimit, load_limits, route_limits
from stackroute.problem.plan import Route, Stop
from stackroute.problem.problem import Problem
from stackroute.problem.route_rules import extra_cost
from stackroute.problem.tolerance import with_tolerance
from stackroute.problem.travel import Flags, Floats, Indices
from stackroute.problem.vehicle import Access, Compartment, Vehicle

Path = tuple[int, ...]
"""The nodes of a route, with its start and its end."""


@dataclass(frozen=True)
class IndexedCompartment:
    """A compartment with its usable capacity.

    Attributes:
        record: The compartment as it was given.
        capacity: The most that it can hold when the others are at their least, with the tolerance.
        min_capacity: The room that it takes when it is empty.
        access: Its access rule.
        accepts: Whether it takes each kind of goods.
        group: A number that it shares with the vehicle's other compartments that could swap contents with it.
    """

    record: Compartment
    capacity: float
    min_capacity: float
    access: Access
    accepts: tuple[bool, ...]
    group: int


@dataclass(frozen=True)
class VehicleType:
    """A type of vehicle with its nodes and its usable capacity.

    Attributes:
        record: The vehicle as it was given.
        start: The node at which its routes start.
        end: The node at which they end.
        count: How many a plan can use, which is at most the number of requests.
        fixed_cost: The cost of using one.
        rehandle_time: The time to rehandle one unit of size.
        capacity: The most size on board, with the tolerance.
        compartments: The parts of its hold; there is at least one.
        movable_walls: Whether the compartments compete for the capacity.
        load_limits: Its limits on other measures of the load.
        route_limits: Its limits over a whole route.
        most_requests: The most requests that its route limits allow on one route.
        has_deadlines: Whether its own window or that of any stop closes.
    """

    record: Vehicle
    start: int
    end: int
    count: int
    fixed_cost: float
    rehandle_time: float
    capacity: float
    compartments: tuple[IndexedCompartment, ...]
    movable_walls: bool
    load_limits: tuple[LoadLimit, ...]
    route_limits: tuple[RouteLimit, ...]
    most_requests: int
    has_deadlines: bool


class IndexedProblem:
    """A problem in the one numbering that the methods share. cpp/model/problem.hpp reads it by name.

    Request r has the pickup node r and the delivery node n + r. Vehicle type k has the start node 2n + 2k and
    the end node 2n + 2k + 1. Vehicles with a count of 0 are left out.

    Attributes:
        problem: The problem as it was given.
        requests: The number of requests, n.
        stops: The number of pickups and deliveries, 2n.
        nodes: The number of all nodes.
        location: For each node, its index in the problem's locations; -1 at the end of an open route.
        early: For each node, the opening of its window.
        late: For each node, the closing of its window with the tolerance, or infinity.
        service: For each node, its service time.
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

        visits = [request.pickup for request in requests] + [request.delivery for request in requests]
        names = [visit.location for visit in visits] + [end for v in vehicles for end in (v.start, v.end)]
        windows = [visit.window for visit in visits] + [v.window for v in vehicles for _ in range(2)]
        index = problem.location_index
        self.location: Indices = np.array([-1 if name is None else index[name] for name in names], np.intp)
        self.early: Floats = np.array([window[0] if window else 0.0 for window in windows])
        self.late: Floats = np.array([with_tolerance(window[1] if window else None) for window in windows])
        self.service: Floats = np.array([visit.service for visit in visits] + [0.0, 0.0] * len(vehicles))
        self.size: Floats = np.array([request.size for request in requests])

        named = {goods for pair in problem.incompatible for goods in pair}
        named.update(goods for vehicle in vehicles for part in vehicle.hold for goods in part.accepts or ())
        kinds: dict[str | None, int] = {None: 0}
        numbers = [kinds.setdefault(r.goods if r.goods in named else None, len(kinds)) for r in requests]
        self.goods: Indices = np.array(numbers, np.intp)
        self.incompatible_goods: Flags = np.zeros((len(kinds), len(kinds)), dtype=bool)
        for one, other in problem.incompatible:
            if one in kinds and other in kinds:
                self.incompatible_goods[[kinds[one], kinds[other]], [kinds[other], kinds[one]]] = True
        self.vehicle_types = tuple(
            self._vehicle_type(vehicle, self.stops + 2 * number, list(kinds))
            for number, vehicle in enumerate(vehicles)
        )

    def _vehicle_type(self, vehicle: Vehicle, start: int, goods: list[str | None]) -> VehicleType:
        room = with_tolerance(vehicle.capacity)
        spare = room - sum(part.min_capacity for part in vehicle.hold) if room < math.inf else room
        compartments, limits = [], route_limits(vehicle)
        groups: dict[object, int] = {}
        for part in vehicle.hold:
            capacity = min(with_tolerance(part.capacity), spare + part.min_capacity)
            accepts = tuple(part.accepts is None or name in part.accepts for name in goods)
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
            most_requests=int(
                min([self.requests, *(x.limit / (2 * x.per_stop) for x in limits if x.per_stop)])
            ),
            has_deadlines=self.problem.has_deadlines_for([vehicle]),
        )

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

    def distance(self, tails: ArrayLike, heads: ArrayLike) -> Floats:
        """Return the distances between nodes. The arguments broadcast."""
        return self.between(self.problem.distance, tails, heads)

    def duration(self, tails: ArrayLike, heads: ArrayLike) -> Floats:
        """Return the travel times between nodes, without service. The arguments broadcast."""
        return self.between(self.problem.duration, tails, heads)

    def between(
        self, travel: Callable[[Indices, Indices], Floats], tails: ArrayLike, heads: ArrayLike
    ) -> Floats:
        """Return what `travel` gives for the nodes' locations, and 0 at the end of an open route."""
        origins, targets = (
            self.location[np.asarray(tails, np.intp)],
            self.location[np.asarray(heads, np.intp)],
        )
        values = travel(np.maximum(origins, 0), np.maximum(targets, 0))
        return np.where((origins < 0) | (targets < 0), 0.0, values) if self._has_open_routes else values

    def vehicle_type_of(self, path: Sequence[int]) -> VehicleType:
        """Return the type of the vehicle that drives a path."""
        return self.vehicle_types[(path[0] - self.stops) // 2]

    def path(self, route: Route) -> Path:
        """Return the nodes of a route that names its vehicle."""
        start, numbers = self._starts[route.vehicle], self._request_numbers
        stops = (numbers[stop.request] + self.requests * (stop.action == "delivery") for stop in route.stops)
        return (start, *stops, start + 1)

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
        """Whether some rule is known only through `extra_cost`."""
        return bool(self.problem.route_rules)

    def extra_cost(self, path: Sequence[int]) -> float | None:
        """Return what the route rules add to the cost of a path, or `None` if they forbid it."""
        return extra_cost(
            self.problem.route_rules or (),
            Route(self.vehicle_type_of(path).record.id, tuple(self._bare_stops[node] for node in path[1:-1])),
        )

    @cached_property
    def _bare_stops(self) -> list[Stop]:
        requests = self.problem.requests
        return [Stop(r.id, "pickup") for r in requests] + [Stop(r.id, "delivery") for r in requests]

    @cached_property
    def _has_open_routes(self) -> bool:
        return bool((self.location < 0).any())

    @cached_property
    def _starts(self) -> dict[str | None, int]:
        return {vehicle.record.id: vehicle.start for vehicle in self.vehicle_types}

    @cached_property
    def _request_numbers(self) -> dict[str, int]:
        return {request.id: number for number, request in enumerate(self.problem.requests)}

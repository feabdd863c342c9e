"""Problems and plans in the numbering of the compiled search, and back."""

import math
from typing import get_args

import numpy as np

from stackroute._core import RoutingInstance, Snapshot, Tour
from stackroute.heuristics.matrices import Matrices
from stackroute.problem import Access, Plan, Problem, Route, Stop, Vehicle, Visit, with_tolerance

Rank = tuple[int, int, float]


class Encoding:
    def __init__(self, problem: Problem, matrices: Matrices) -> None:
        self.problem = problem
        self.requests = len(problem.requests)
        self.vehicles_first = problem.objective == "vehicles-then-cost"
        self.counts = [
            self.requests if vehicle.count is None else min(vehicle.count, self.requests)
            for vehicle in problem.vehicles
        ]
        self.matrices = matrices
        self.nodes = self._nodes()
        self.timed = any(node[2] < math.inf for node in self.nodes)
        goods, self._kinds = _kinds_of_goods(problem)
        pairs = {*problem.incompatible, *(pair[::-1] for pair in problem.incompatible)}
        self.instance = RoutingInstance(
            matrices.distances,
            matrices.durations,
            matrices.symmetric,
            self.nodes,
            [
                (
                    count,
                    v.fixed_cost,
                    _capacity(v),
                    with_tolerance(v.max_weight),
                    v.rehandle_time,
                    self._hold(v),
                )
                for v, count in zip(problem.vehicles, self.counts, strict=True)
            ],
            goods,
            [[(one, other) in pairs for other in self._kinds] for one in self._kinds],
            problem.pickups_first,
            self.vehicles_first,
            self.timed,
        )

    def rank(self, solution: Snapshot) -> Rank:
        """Smaller is better."""
        return solution.absent, solution.vehicles if self.vehicles_first else 0, solution.cost

    def distance(self, solution: Snapshot) -> float:
        fixed = sum(self.problem.vehicles[tour.vehicle].fixed_cost for tour in solution.tours)
        return max(0.0, solution.cost - fixed)

    def decode(self, solution: Snapshot) -> Plan:
        return Plan(tuple(self._route(tour) for tour in solution.tours))

    def encode(self, plan: Plan) -> Snapshot:
        """For a plan that has passed the checker, which names every vehicle and compartment."""
        requests = {request.id: index for index, request in enumerate(self.problem.requests)}
        vehicles = {vehicle.id: index for index, vehicle in enumerate(self.problem.vehicles)}
        tours = []
        for route in (route for route in plan.routes if route.stops):
            index = vehicles[str(route.vehicle)]
            vehicle = self.problem.vehicles[index]
            compartments = {compartment.id: number for number, compartment in enumerate(vehicle.hold)}
            nodes = [2 * requests[stop.request] + (stop.action == "delivery") for stop in route.stops]
            start = 2 * (self.requests + index)
            places = np.array([self.nodes[node][0] for node in (start, *nodes, start + 1)])
            cost = vehicle.fixed_cost + float(self.matrices.distances[places[:-1], places[1:]].sum())
            stowed = [compartments[str(stop.compartment)] for stop in route.stops]
            tours.append(
                Tour(index, nodes, stowed, [len(stop.rehandled or ()) for stop in route.stops], cost)
            )
        return Snapshot(tours, 0, sum(tour.cost for tour in tours))

    def _route(self, tour: Tour) -> Route:
        vehicle, requests = self.problem.vehicles[tour.vehicle], self.problem.requests
        stops = []
        for node, (index, moved) in zip(tour.nodes, self.instance.loading(tour), strict=True):
            compartment = vehicle.hold[index]
            chosen = compartment.access == "rehandle-preventive"
            rehandled = tuple(requests[other].id for other in moved) if chosen else None
            request = requests[node // 2].id
            stops.append(Stop(request, "delivery" if node % 2 else "pickup", compartment.id, None, rehandled))
        return Route(vehicle.id, tuple(stops))

    def _nodes(self) -> list[tuple[int, float, float, float, float, float]]:
        place = self.matrices.place

        def node(visit: Visit, size: float, weight: float) -> tuple[int, float, float, float, float, float]:
            early, late = visit.window or (0.0, None)
            return place[visit.location], early, with_tolerance(late), visit.service, size, weight

        nodes = []
        for request in self.problem.requests:
            nodes.append(node(request.pickup, request.size, request.weight))
            nodes.append(node(request.delivery, -request.size, -request.weight))
        for vehicle in self.problem.vehicles:
            early, late = vehicle.window or (0.0, None)
            nodes += [
                (place[end], early, with_tolerance(late), 0.0, 0.0, 0.0)
                for end in (vehicle.start, vehicle.end)
            ]
        return nodes

    def _hold(self, vehicle: Vehicle) -> list[tuple[float, float, int, tuple[bool, ...], int]]:
        kinds: dict[object, int] = {}
        hold = []
        for part in vehicle.hold:
            accepts = tuple(part.accepts is None or goods in part.accepts for goods in self._kinds)
            rules = (
                with_tolerance(part.capacity),
                part.min_capacity,
                get_args(Access).index(part.access),
                accepts,
            )
            hold.append((*rules, kinds.setdefault(rules, len(kinds))))
        return hold


def _capacity(vehicle: Vehicle) -> float:
    return min(with_tolerance(vehicle.capacity), sum(with_tolerance(part.capacity) for part in vehicle.hold))


def _kinds_of_goods(problem: Problem) -> tuple[list[int], list[str | None]]:
    """Each request's kind, and each kind's goods. Goods that no rule names are all kind 0."""
    named = {goods for pair in problem.incompatible for goods in pair}
    named.update(goods for v in problem.vehicles for part in v.hold for goods in part.accepts or ())
    kinds: dict[str | None, int] = {None: 0}
    numbers = [kinds.setdefault(r.goods if r.goods in named else None, len(kinds)) for r in problem.requests]
    return numbers, list(kinds)

"""The numbering of stops and depots that the master uses."""

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from stackroute._core import master
from stackroute.problem import Problem, Route
from stackroute.problem.travel import Floats

Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Path = tuple[int, ...]
"""The nodes of a route, with its start and its end."""
Support = Mapping[Path, float]


class Layout:
    """Pickups are 0..n-1 and deliveries n..2n-1. A start and an end follow for each kind of vehicle."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.vehicles = problem.available_vehicles
        self.requests = n = len(problem.requests)
        self.stops = 2 * n
        self.nodes = 2 * n + 2 * len(self.vehicles)
        self.counts = [n if vehicle.count is None else min(vehicle.count, n) for vehicle in self.vehicles]
        self.most_vehicles = min(sum(self.counts), n)
        self.visits = [r.pickup for r in problem.requests] + [r.delivery for r in problem.requests]
        self.starts = range(self.stops, self.nodes, 2)

    @cached_property
    def vehicles_first(self) -> bool:
        """By the objective, or because the cheapest vehicle costs more than all else in any plan."""
        if self.problem.objective == "vehicles-then-cost":
            return True
        least = min(vehicle.fixed_cost for vehicle in self.vehicles)
        if least == 0:
            return False
        infeasibility_bound = self._costs_beyond(least).max(axis=1)
        return bool(
            least
            > infeasibility_bound[: self.stops].sum()
            + self.requests * infeasibility_bound[self.stops :].max()
        )

    @cached_property
    def common_cost(self) -> float:
        """What `costs` leave out for each vehicle, lest a large fixed cost drown the distances."""
        return min(vehicle.fixed_cost for vehicle in self.vehicles) if self.vehicles_first else 0.0

    @cached_property
    def costs(self) -> Floats:
        """A vehicle's fixed cost lies on the arcs from its start."""
        return self._costs_beyond(self.common_cost)

    @cached_property
    def durations(self) -> Floats:
        """From the start of service at one node to the arrival at the next."""
        durations = self._between(self.problem.duration)
        durations[: self.stops] += np.array([[visit.service] for visit in self.visits])
        return durations

    def shares(self) -> Floats:
        """A first guess at each request's part of a plan: its own ride, and half an average one."""
        pickups = np.arange(self.requests)
        rides = self.costs[pickups, pickups + self.requests]
        rides = np.minimum(rides, 4 * np.median(rides))
        weights: Floats = rides + (0.5 * rides.mean() or 1.0)
        return weights / float(weights.sum())

    def kind(self, path: Path) -> int:
        return (path[0] - self.stops) // 2

    def local(self, path: Path) -> Path:
        """The path as its own kind of vehicle numbers it: as if there were no other."""
        return (self.stops, *path[1:-1], self.stops + 1)

    def of_kind(self, kind: int, path: Iterable[int]) -> Path:
        start = self.starts[kind]
        return (start, *tuple(path)[1:-1], start + 1)

    def seen_by(self, kind: int, matrix: Floats) -> Floats:
        if len(self.vehicles) == 1:
            return matrix
        nodes = [*range(self.stops), self.starts[kind], self.starts[kind] + 1]
        return matrix[np.ix_(nodes, nodes)]

    def path(self, route: Route) -> Path:
        kind = [vehicle.id for vehicle in self.vehicles].index(str(route.vehicle))
        numbers = {request.id: number for number, request in enumerate(self.problem.requests)}
        stops = (numbers[stop.request] + self.requests * (stop.action == "delivery") for stop in route.stops)
        return (self.starts[kind], *stops, self.starts[kind] + 1)

    def pickups(self, path: Path) -> list[int]:
        return [node for node in path if node < self.requests]

    def flows(self, support: Support) -> Floats:
        flows = np.zeros((self.nodes, self.nodes))
        for path, value in support.items():
            np.add.at(flows, (path[:-1], path[1:]), value)
        return flows

    @cached_property
    def _distances(self) -> Floats:
        return self._between(self.problem.distance)

    def _costs_beyond(self, common: float) -> Floats:
        costs = self._distances.copy()
        costs[self.starts] += np.array([[vehicle.fixed_cost - common] for vehicle in self.vehicles])
        return costs

    def _between(self, travel: Callable[[Indices, Indices], Floats]) -> Floats:
        names: list[str | None] = [visit.location for visit in self.visits]
        names += [end for vehicle in self.vehicles for end in (vehicle.start, vehicle.end)]
        places = np.array([0 if name is None else self.problem.location_index[name] for name in names])
        matrix = np.array(travel(places[:, None], places), dtype=float)
        matrix[:, [name is None for name in names]] = 0.0
        return matrix


def path_costs(paths: list[Path], costs: Floats) -> Floats:
    return master.path_costs(paths, costs)

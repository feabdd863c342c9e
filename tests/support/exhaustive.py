"""The reference for every method: all routes, all loadings, all ways to share the requests out.

It uses no bound, no symmetry and no look-ahead. A partial route is dropped only for one that is no later and
no dearer, and that has the same requests done, the same place and the very same hold.
Route rules and the rules of a working day need the whole order of the stops: see exhaustive_day.py.
Practical up to 5 requests with any hold, and a little further with a tight one.
"""

import itertools
import math
from collections import defaultdict
from typing import NamedTuple

from stackroute.problem import with_tolerance
from stackroute.problem.features import features_of
from tests.support.exhaustive_day import OrderSearch
from tests.support.exhaustive_holds import Holds

# What `RouteSearch` knows. Any other feature goes to `OrderSearch`.
PLAIN_FEATURES = frozenset(
    """
    Problem.locations Problem.requests Problem.vehicles Problem.objective=vehicles-then-cost Problem.distances
    Problem.durations Problem.incompatible Problem.pickups_first Problem.name Problem.speed Problem.clock
    Problem.warnings Location.id Location.x Location.y Location.lat Location.lon Visit.location Visit.window
    Visit.service Request.id Request.pickup Request.delivery Request.size Request.weight Request.goods
    Vehicle.id Vehicle.start Vehicle.end Vehicle.count Vehicle.window Vehicle.fixed_cost Vehicle.capacity
    Vehicle.max_weight Vehicle.rehandle_time Vehicle.compartments Vehicle.max_distance Vehicle.max_stops
    Compartment.id Compartment.capacity Compartment.min_capacity Compartment.accepts Compartment.access=lifo
    Compartment.access=rehandle Compartment.access=rehandle-preventive Compartment.access=fifo
    no-vehicle vehicle-types deadlines vehicles mixed-order movable-walls
    """.split()  # noqa: SIM905
)


class Optimum(NamedTuple):
    vehicles: int
    cost: float


def exhaustive_optimum(problem):
    """The best plan's vehicles and cost, or None when there is no plan."""
    return best_of(problem, optima_by_vehicles(problem))


def best_of(problem, optima):
    if problem.objective == "cost":
        return min(optima, key=lambda optimum: optimum.cost, default=None)
    return min(optima, default=None)


def optima_by_vehicles(problem):
    """One for each number of vehicles that a plan can have."""
    best = {}
    for missing, used, cost in partial_plans(problem):
        if not missing:
            best[used] = min(best.get(used, math.inf), cost)
    return list(itertools.starmap(Optimum, best.items()))


def partial_optimum(problem):
    """The least (requests without a penalty left out, vehicles if they come first, cost) of any plan."""
    ranks = (
        (missing, used * (problem.objective != "cost"), cost)
        for missing, used, cost in partial_plans(problem)
    )
    return min(ranks, default=None)


def partial_plans(problem):
    """(Requests without a penalty left out, vehicles, least cost) for each set of requests and fleet size."""
    count, best = len(problem.requests), {(frozenset(), 0): 0.0}
    for vehicle in problem.available_vehicles:
        routes = search_for(problem, vehicle).cheapest_routes()
        for _ in range(count if vehicle.count is None else min(vehicle.count, count)):
            # A vehicle with goods on board has to drive.
            before, best = best, {} if vehicle.on_board else dict(best)
            for (served, used), cost in before.items():
                for more, price in routes.items():
                    if not served & more:
                        key = (served | more, used + 1)
                        best[key] = min(best.get(key, math.inf), cost + price)
    for (served, used), cost in best.items():
        penalties = [request.penalty for index, request in enumerate(problem.requests) if index not in served]
        yield penalties.count(None), used, cost + sum(filter(None, penalties))


def search_for(problem, vehicle):
    return (RouteSearch if features_of(problem) <= PLAIN_FEATURES else OrderSearch)(problem, vehicle)


def can_drive(problem, vehicle, stops):
    """Whether some loading lets `vehicle` make the stops, given as (request index, is pickup), in order."""
    if features_of(problem) <= PLAIN_FEATURES:
        return RouteSearch(problem, vehicle).can_drive(stops)
    return route_cost(problem, vehicle, stops) is not None


def route_cost(problem, vehicle, stops):
    """The least cost of such stops over all loadings and schedules, or None."""
    return OrderSearch(problem, vehicle).cost_of(stops)


class RouteSearch:
    """A layer holds the partial routes of one length: (done, hold) -> place -> [(time, cost), ...]."""

    def __init__(self, problem, vehicle):
        self.problem, self.vehicle, self.requests = problem, vehicle, problem.requests
        places = range(len(problem.locations))
        self.distance = [problem.distance(origin, places).tolist() for origin in places]
        self.duration = [problem.duration(origin, places).tolist() for origin in places]
        self.timed = bool(vehicle.window) or any(r.pickup.window or r.delivery.window for r in self.requests)
        self.holds = Holds(problem, vehicle)
        self.moves = {}
        leaves = vehicle.window[0] if vehicle.window else 0.0
        self.initial = {
            (frozenset(), self.holds.empty): {problem.location_index[vehicle.start]: [(leaves, 0.0)]}
        }
        self.reached = {(): self.initial}

    def can_drive(self, stops):
        return any(self.finished(self.layer_after(tuple(stops))))

    def layer_after(self, stops):
        known = max(length for length in range(len(stops) + 1) if stops[:length] in self.reached)
        for length in range(known, len(stops)):
            self.reached[stops[: length + 1]] = self.extended(self.reached[stops[:length]], [stops[length]])
        return self.reached[stops]

    def cheapest_routes(self):
        """The cost of the cheapest route for each set of requests that has one."""
        routes, layer = {}, self.initial
        stops = list(itertools.product(range(len(self.requests)), (True, False)))
        while layer := self.extended(layer, stops):
            for done, cost in self.finished(layer):
                routes[done] = min(routes.get(done, math.inf), cost)
        return routes

    def extended(self, layer, stops):
        """Every way to make one of `stops` next."""
        following = defaultdict(lambda: defaultdict(list))
        for (done, hold), routes in layer.items():
            for item, is_pickup in stops:
                if item in done or is_pickup == (item in hold.aboard):
                    continue
                if is_pickup and done and self.problem.pickups_first:
                    continue
                visit = self.requests[item].pickup if is_pickup else self.requests[item].delivery
                place = self.problem.location_index[visit.location]
                served = self.served(routes, place, visit)
                if not served:
                    continue
                if (hold, item) not in self.moves:
                    self.moves[hold, item] = self.moves_of(hold, item, is_pickup)
                now_done = done if is_pickup else done | {item}
                for after, delay in self.moves[hold, item]:
                    following[now_done, after][place] += [(time + delay, cost) for time, cost in served]
        return {
            key: {at: undominated(found) for at, found in ends.items()} for key, ends in following.items()
        }

    def moves_of(self, hold, item, is_pickup):
        """Each hold after the stop, with the time that rehandling takes."""
        if is_pickup:
            return [(after, 0) for after in self.holds.loadings(hold, item)]
        return [
            (after, self.vehicle.rehandle_time * size) for after, size in self.holds.unloadings(hold, item)
        ]

    def served(self, routes, place, visit):
        """The time and cost, after `visit`, of the partial routes that get there in time."""
        early, late = visit.window or (0, None)
        latest, found = with_tolerance(late), []
        for origin, labels in routes.items():
            for time, cost in labels:
                start = max(early, time + self.duration[origin][place])
                if start <= latest:
                    found.append(
                        (start + visit.service if self.timed else 0, cost + self.distance[origin][place])
                    )
        return undominated(found)

    def finished(self, layer):
        """The requests and the full cost of each partial route that can end now."""
        vehicle = self.vehicle
        end = None if vehicle.end is None else self.problem.location_index[vehicle.end]
        due = with_tolerance(vehicle.window[1] if vehicle.window else None)
        for (done, hold), routes in layer.items():
            if vehicle.max_stops is not None and 2 * len(done) > vehicle.max_stops:
                continue
            for place, labels in () if hold.aboard else routes.items():
                time_home, way_home = (
                    (0, 0) if end is None else (self.duration[place][end], self.distance[place][end])
                )
                for time, cost in labels:
                    if time + time_home <= due and cost + way_home <= with_tolerance(vehicle.max_distance):
                        yield done, cost + (vehicle.fixed_cost + way_home)


def undominated(labels):
    """Waiting is free, so of two (time, cost) the later one is of use only if it is cheaper."""
    if len(labels) < 2:
        return labels
    kept = []
    for label in sorted(labels):
        if not kept or label[1] < kept[-1][1]:
            kept.append(label)
    return kept

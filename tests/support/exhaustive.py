"""The reference for every method: all routes, all loadings, all ways to share the requests out.

It uses no bound, no symmetry and no look-ahead. A partial route is dropped only for one that is no later and
no dearer, and that has the same requests done, the same place and the very same hold.
Route rules see the whole order of the stops, so with them every order is tried on its own.
Practical up to 5 requests with any hold, and a little further with a tight one.
"""

import functools
import itertools
import math
from collections import defaultdict
from typing import NamedTuple

from stackroute.problem import Route, Stop, with_tolerance


class Optimum(NamedTuple):
    vehicles: int
    cost: float


class Hold(NamedTuple):
    aboard: frozenset
    levels: tuple  # for each compartment, its levels from the bottom up; a level is a frozenset of requests
    walls: tuple


def exhaustive_optimum(problem):
    """The best plan's vehicles and cost, or None when there is no plan."""
    return best_of(problem, optima_by_vehicles(problem))


def best_of(problem, optima):
    if problem.objective == "cost":
        return min(optima, key=lambda optimum: optimum.cost, default=None)
    return min(optima, default=None)


def optima_by_vehicles(problem):
    """One for each number of vehicles that a plan can have."""
    count = len(problem.requests)
    return [
        Optimum(used, cost) for (served, used), cost in subset_optima(problem).items() if len(served) == count
    ]


def partial_optimum(problem):
    """The least (requests left out, vehicles if they come first, cost) of any partial plan."""
    count, vehicles_first = len(problem.requests), problem.objective != "cost"
    ranks = subset_optima(problem).items()
    return min((count - len(served), used * vehicles_first, cost) for (served, used), cost in ranks)


def subset_optima(problem):
    """The least cost for each set of requests and number of vehicles that has a plan."""
    everything = frozenset(range(len(problem.requests)))
    best = {(frozenset(), 0): 0.0}
    for vehicle in problem.vehicles:
        routes = RouteSearch(problem, vehicle).cheapest_routes()
        for _ in range(len(everything) if vehicle.count is None else min(vehicle.count, len(everything))):
            for (served, used), cost in list(best.items()):
                for more, route_cost in routes.items():
                    if not served & more:
                        key = (served | more, used + 1)
                        best[key] = min(best.get(key, math.inf), cost + route_cost)
    return best


def can_drive(problem, vehicle, stops):
    """Whether some loading lets `vehicle` make the stops, given as (request index, is pickup), in order."""
    return RouteSearch(problem, vehicle).can_drive(stops)


class RouteSearch:
    """A layer holds the partial routes of one length: (done, hold) -> place -> [(time, cost), ...]."""

    def __init__(self, problem, vehicle):
        self.problem, self.vehicle, self.requests = problem, vehicle, problem.requests
        places = range(len(problem.locations))
        self.distance = [problem.distance(origin, places).tolist() for origin in places]
        self.duration = [problem.duration(origin, places).tolist() for origin in places]
        self.timed = bool(vehicle.window) or any(r.pickup.window or r.delivery.window for r in self.requests)
        most = sum(with_tolerance(compartment.capacity) for compartment in vehicle.hold)
        self.walls_matter = vehicle.capacity is not None and vehicle.capacity < most - 1e-6
        self.clashes = {(a, b) for pair in problem.incompatible for a, b in (pair, pair[::-1])}
        self.moves = {}
        empty = Hold(
            frozenset(), ((),) * len(vehicle.hold), tuple(part.min_capacity for part in vehicle.hold)
        )
        leaves = vehicle.window[0] if vehicle.window else 0.0
        self.initial = {(frozenset(), empty): {problem.location_index[vehicle.start]: [(leaves, 0.0)]}}
        self.reached = {(): self.initial}

    def can_drive(self, stops):
        return any(self.finished(self.layer_after(tuple(stops)))) and self.extra_cost(stops) < math.inf

    def layer_after(self, stops):
        known = max(length for length in range(len(stops) + 1) if stops[:length] in self.reached)
        for length in range(known, len(stops)):
            self.reached[stops[: length + 1]] = self.extended(self.reached[stops[:length]], [stops[length]])
        return self.reached[stops]

    def cheapest_routes(self):
        """The cost of the cheapest route for each set of requests that has one."""
        if self.problem.route_rules:
            return self.cheapest_routes_under_rules()
        routes, layer = {}, self.initial
        stops = list(itertools.product(range(len(self.requests)), (True, False)))
        while layer := self.extended(layer, stops):
            for done, cost in self.finished(layer):
                routes[done] = min(routes.get(done, math.inf), cost)
        return routes

    def cheapest_routes_under_rules(self):
        routes = {}
        for stops, layer in self.orders((), self.initial):
            for done, cost in self.finished(layer):
                routes[done] = min(routes.get(done, math.inf), cost + self.extra_cost(stops))
        return {done: cost for done, cost in routes.items() if cost < math.inf}

    def orders(self, stops, layer):
        """Every order of stops that goes on from `stops`, with its layer."""
        for stop in itertools.product(range(len(self.requests)), (True, False)):
            if following := self.extended(layer, [stop]):
                yield (*stops, stop), following
                yield from self.orders((*stops, stop), following)

    def extra_cost(self, stops):
        """What the route rules add, which is infinite for a forbidden route."""
        if not self.problem.route_rules:
            return 0
        named = [Stop(self.requests[item].id, "pickup" if loads else "delivery") for item, loads in stops]
        costs = [rule(Route(self.vehicle.id, named)) for rule in self.problem.route_rules]
        return math.inf if None in costs else sum(costs)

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
                    self.moves[hold, item] = list(
                        (self.loadings if is_pickup else self.unloadings)(hold, item)
                    )
                now_done = done if is_pickup else done | {item}
                for after, delay in self.moves[hold, item]:
                    following[now_done, after][place] += [(time + delay, cost) for time, cost in served]
        return {
            key: {at: undominated(found) for at, found in ends.items()} for key, ends in following.items()
        }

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

    def loadings(self, hold, item):
        """Each hold that picking `item` up can lead to, with the time that rehandling takes: none."""
        request = self.requests[item]
        weight = request.weight + sum(self.requests[other].weight for other in hold.aboard)
        if weight > with_tolerance(self.vehicle.max_weight):
            return
        for index, (compartment, levels) in enumerate(zip(self.vehicle.hold, hold.levels, strict=True)):
            inside = [self.requests[other] for level in levels for other in level]
            load = request.size + sum(other.size for other in inside)
            walls = replaced(hold.walls, index, max(hold.walls[index], load))
            if load > with_tolerance(compartment.capacity) or sum(walls) > with_tolerance(
                self.vehicle.capacity
            ):
                continue
            if compartment.accepts is not None and request.goods not in compartment.accepts:
                continue
            if any((request.goods, other.goods) in self.clashes for other in inside):
                continue
            if compartment.access == "free":
                loaded = (frozenset({item}).union(*levels),)
            else:
                loaded = (*levels, frozenset({item}))
            kept_walls = walls if self.walls_matter else hold.walls
            yield Hold(hold.aboard | {item}, replaced(hold.levels, index, loaded), kept_walls), 0

    def unloadings(self, hold, item):
        index = next(i for i, levels in enumerate(hold.levels) if any(item in level for level in levels))
        for moved, left in ways_out(self.vehicle.hold[index].access, hold.levels[index], item):
            delay = self.vehicle.rehandle_time * sum(self.requests[other].size for other in moved)
            yield Hold(hold.aboard - {item}, replaced(hold.levels, index, left), hold.walls), delay


def undominated(labels):
    """Waiting is free, so of two (time, cost) the later one is of use only if it is cheaper."""
    if len(labels) < 2:
        return labels
    kept = []
    for label in sorted(labels):
        if not kept or label[1] < kept[-1][1]:
            kept.append(label)
    return kept


@functools.lru_cache(maxsize=50_000)
def ways_out(access, levels, item):
    """For each way to unload `item`, what is rehandled and the levels that are left."""
    return [
        (moved, tuple(filter(None, [*(level - moved - {item} for level in levels), moved])))
        for moved in rehandling_choices(access, levels, item)
    ]


def rehandling_choices(access, levels, item):
    height = {other: index for index, level in enumerate(levels) for other in level}
    own_height = height.pop(item)
    above = frozenset(other for other in height if height[other] > own_height)
    assert access in ("free", "lifo", "rehandle", "rehandle-preventive")
    if access != "rehandle-preventive":
        return [] if access == "lifo" and above else [above]
    optional = sorted(set(height) - above)
    subsets = (
        above.union(extra) for k in range(len(optional) + 1) for extra in itertools.combinations(optional, k)
    )
    return [
        moved for moved in subsets if all(b in moved for a in moved for b in height if height[b] > height[a])
    ]


def replaced(values, index, value):
    return (*values[:index], value, *values[index + 1 :])

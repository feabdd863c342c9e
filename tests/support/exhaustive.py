"""The reference for every method: all routes, all loadings, all ways to share the requests out.

It uses no bound and no dominance; it only merges partial routes whose whole state is equal.
Practical up to 5 requests, or 6 with a tight hold.
"""

import itertools
import math
from typing import NamedTuple

from stackroute.problem import widened


class Optimum(NamedTuple):
    vehicles: int
    cost: float


class State(NamedTuple):
    done: frozenset
    place: int
    time: float
    hold: tuple  # for each compartment, its levels from the bottom up; a level is a frozenset of requests
    walls: tuple


def exhaustive_optimum(problem):
    """The best plan's vehicles and cost, or None when there is no plan."""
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
    complete = [Optimum(used, cost) for (served, used), cost in best.items() if served == everything]
    if problem.objective == "cost":
        return min(complete, key=lambda optimum: optimum.cost, default=None)
    return min(complete, default=None)


def can_drive(problem, vehicle, stops):
    """Whether some loading lets `vehicle` make the stops, given as (request index, is pickup), in order."""
    return RouteSearch(problem, vehicle).can_drive(stops)


class RouteSearch:
    def __init__(self, problem, vehicle):
        self.problem, self.vehicle, self.requests = problem, vehicle, problem.requests
        places = range(len(problem.locations))
        self.distance = [problem.distance(origin, places).tolist() for origin in places]
        self.duration = [problem.duration(origin, places).tolist() for origin in places]
        self.timed = bool(vehicle.window) or any(r.pickup.window or r.delivery.window for r in self.requests)
        most = sum(widened(compartment.capacity) for compartment in vehicle.hold)
        self.walls_matter = vehicle.capacity is not None and vehicle.capacity < most - 1e-6
        self.initial = State(
            frozenset(),
            problem.location_index[vehicle.start],
            vehicle.window[0] if vehicle.window else 0.0,
            tuple(() for _ in vehicle.hold),
            tuple(compartment.min_capacity for compartment in vehicle.hold),
        )
        self.reached = {(): {self.initial}}

    def can_drive(self, stops):
        return any(self.finishing_cost(state) is not None for state in self.states_after(tuple(stops)))

    def states_after(self, stops):
        known = max(length for length in range(len(stops) + 1) if stops[:length] in self.reached)
        for length, (item, is_pickup) in enumerate(stops[known:], known):
            step = self.pickups if is_pickup else self.deliveries
            states = self.reached[stops[:length]]
            self.reached[stops[: length + 1]] = {after for state in states for after in step(state, item)}
        return self.reached[stops]

    def cheapest_routes(self):
        """The cost of the cheapest route for each set of requests that has one."""
        routes = {}
        layer = {self.initial: 0.0}
        while layer:
            following = {}
            for state, cost in layer.items():
                finish = self.finishing_cost(state)
                if finish is not None and state.done:
                    routes[state.done] = min(routes.get(state.done, math.inf), cost + finish)
                aboard = self.aboard(state)
                for item in set(range(len(self.requests))) - state.done:
                    for after in (self.deliveries if item in aboard else self.pickups)(state, item):
                        total = cost + self.distance[state.place][after.place]
                        following[after] = min(following.get(after, math.inf), total)
            layer = following
        return routes

    def aboard(self, state):
        return {item for levels in state.hold for level in levels for item in level}

    def finishing_cost(self, state):
        if any(state.hold):
            return None
        end = None if self.vehicle.end is None else self.problem.location_index[self.vehicle.end]
        arrival = state.time + (0 if end is None else self.duration[state.place][end])
        if self.vehicle.window and arrival > widened(self.vehicle.window[1]):
            return None
        return self.vehicle.fixed_cost + (0 if end is None else self.distance[state.place][end])

    def serve(self, state, visit, extra_time=0.0):
        """The state after `visit`, but for the hold; None when it is too late."""
        place = self.problem.location_index[visit.location]
        if not self.timed:
            return state._replace(place=place)
        early, late = visit.window or (0, None)
        start = max(early, state.time + self.duration[state.place][place])
        if start > widened(late):
            return None
        return state._replace(place=place, time=start + visit.service + extra_time)

    def pickups(self, state, item):
        request = self.requests[item]
        weight = request.weight + sum(self.requests[other].weight for other in self.aboard(state))
        served = self.serve(state, request.pickup)
        if served is None or weight > widened(self.vehicle.max_weight):
            return
        if self.problem.pickups_first and state.done:
            return
        for index, (compartment, levels) in enumerate(zip(self.vehicle.hold, state.hold, strict=True)):
            inside = [self.requests[other] for level in levels for other in level]
            load = request.size + sum(other.size for other in inside)
            walls = replaced(state.walls, index, max(state.walls[index], load))
            if load > widened(compartment.capacity) or sum(walls) > widened(self.vehicle.capacity):
                continue
            if compartment.accepts is not None and request.goods not in compartment.accepts:
                continue
            if any(
                {request.goods, o.goods} == set(pair) for o in inside for pair in self.problem.incompatible
            ):
                continue
            if compartment.access == "free":
                loaded = (frozenset({item}).union(*levels),)
            else:
                loaded = (*levels, frozenset({item}))
            hold = replaced(state.hold, index, loaded)
            yield served._replace(hold=hold, walls=walls if self.walls_matter else state.walls)

    def deliveries(self, state, item):
        index = next(i for i, levels in enumerate(state.hold) if any(item in level for level in levels))
        levels = state.hold[index]
        for moved in rehandling_choices(self.vehicle.hold[index].access, levels, item):
            extra_time = self.vehicle.rehandle_time * sum(self.requests[other].size for other in moved)
            served = self.serve(state, self.requests[item].delivery, extra_time)
            if served is not None:
                left = tuple(filter(None, [*(level - moved - {item} for level in levels), moved]))
                yield served._replace(done=state.done | {item}, hold=replaced(state.hold, index, left))


def rehandling_choices(access, levels, item):
    height = {other: index for index, level in enumerate(levels) for other in level}
    own_height = height.pop(item)
    above = frozenset(other for other in height if height[other] > own_height)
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

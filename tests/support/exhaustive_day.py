"""The reference for routes whose rules need the whole order of stops: every order, loading and schedule.

An order is given up only when it is already late or over a limit with no rehandling, no break and the
earliest departure. A schedule is sought only if the route could be the cheapest for its requests.
"""

import functools
import math
from typing import NamedTuple

from stackroute.problem import Route, Stop, with_tolerance
from tests.support.exhaustive_holds import Holds
from tests.support.exhaustive_schedule import Task, least_duration


class Partial(NamedTuple):
    """A partial route. A loading: (hold, ((request delivered, size rehandled), ...))."""

    stops: tuple
    loadings: frozenset
    aboard: frozenset
    done: frozenset
    place: int
    # The stops that the problem states, as (request, is pickup, task, amounts on board on the way there).
    made: tuple = ()
    earliest: float = 0
    distance: float = 0
    driving: float = 0
    service: float = 0


class OrderSearch:
    def __init__(self, problem, vehicle):
        self.problem, self.vehicle, self.requests = problem, vehicle, problem.requests
        places, travel = range(len(problem.locations)), problem.travel(vehicle)
        self.distance = [travel.distance(origin, places).tolist() for origin in places]
        self.duration = [travel.duration(origin, places).tolist() for origin in places]
        self.holds = Holds(problem, vehicle)
        numbers = {request.id: index for index, request in enumerate(self.requests)}
        names = [part.id for part in vehicle.hold]
        self.on_board = {numbers[item.request]: names.index(item.compartment) for item in vehicle.on_board}
        elsewhere = {
            item.request for other in problem.vehicles if other.id != vehicle.id for item in other.on_board
        }
        self.allowed = [
            index
            for index, request in enumerate(self.requests)
            if request.id not in elsewhere and (request.vehicles is None or vehicle.id in request.vehicles)
        ]
        start, leaves = problem.location_index[vehicle.start], (vehicle.window or (0, None))[0]
        nothing = frozenset()
        self.initial = Partial(
            (), frozenset({(self.holds.empty, ())}), nothing, nothing, start, earliest=leaves
        )
        self.loadings_after = functools.cache(self.loadings_after)
        self.amounts = functools.cache(self.amounts)

    def cheapest_routes(self):
        """The cost of the cheapest route for each set of requests that has one."""
        routes, pending = {}, [self.initial]
        while pending:
            route = pending.pop()
            served = route.aboard | route.done
            if served and (cost := self.cost(route, routes.get(served, math.inf))) is not None:
                routes[served] = cost
            stops = [(item, item not in route.aboard) for item in self.allowed if item not in route.done]
            pending += filter(None, (self.extended(route, *stop) for stop in stops))
        return routes

    def cost_of(self, stops):
        """The least cost of these stops, each (request index, is pickup), or None if they are not legal."""
        route = self.initial
        for item, is_pickup in stops:
            if item not in self.allowed or item in route.done or is_pickup == (item in route.aboard):
                return None
            if (route := self.extended(route, item, is_pickup)) is None:
                return None
        return self.cost(route, math.inf)

    def extended(self, route, item, is_pickup):
        request, vehicle = self.requests[item], self.vehicle
        visit = request.pickup if is_pickup else request.delivery
        if len(route.stops) < len(self.on_board) and item != list(self.on_board)[len(route.stops)]:
            return None
        if visit is None and (route.made or not is_pickup):
            return None
        if is_pickup and route.done and self.problem.pickups_first:
            return None
        aboard, done = (
            (route.aboard | {item}, route.done) if is_pickup else (route.aboard - {item}, route.done | {item})
        )
        changes = {}
        if visit is not None:
            place = self.problem.location_index[visit.location]
            travel, distance = (
                self.duration[route.place][place],
                route.distance + self.distance[route.place][place],
            )
            arrival = route.earliest + travel
            start = next(
                (max(arrival, a) for a, b in visit.all_windows if arrival <= with_tolerance(b)), None
            )
            if start is None or distance > with_tolerance(vehicle.max_distance):
                return None
            if vehicle.max_stops is not None and len(route.made) >= vehicle.max_stops:
                return None
            busy = (visit.service_by_vehicle or {}).get(vehicle.id, visit.service)
            if place != route.place:
                busy += (visit.setup_by_vehicle or {}).get(vehicle.id, visit.setup)
            task = Task(travel, visit.all_windows, busy)
            changes = {
                "place": place,
                "made": (*route.made, (item, is_pickup, task, self.amounts(route.aboard, route.done))),
                "earliest": start + busy,
                "distance": distance,
                "driving": route.driving + travel,
                "service": route.service + busy,
            }
        if not within(self.amounts(aboard, done), vehicle.limits):
            return None
        if not (loadings := self.loadings_after(route.loadings, item, is_pickup)):
            return None
        stops = (*route.stops, (item, is_pickup))
        return route._replace(stops=stops, loadings=loadings, aboard=aboard, done=done, **changes)

    def amounts(self, aboard, done):
        totals = {}
        for given in [self.requests[item].amounts for item in aboard] + [
            self.requests[item].returns for item in done
        ]:
            for measure, amount in (given or {}).items():
                totals[measure] = totals.get(measure, 0) + amount
        return totals

    def loadings_after(self, loadings, item, is_pickup):
        if is_pickup:
            place = self.on_board.get(item)
            return frozenset(
                (after, moved) for hold, moved in loadings for after in self.holds.loadings(hold, item, place)
            )
        counts = self.vehicle.rehandle_time or self.vehicle.rehandle_cost
        return frozenset(
            (after, tuple(sorted((*moved, (item, size)))) if size and counts else moved)
            for hold, moved in loadings
            for after, size in self.holds.unloadings(hold, item)
        )

    def cost(self, route, below):
        """The least cost of ending the route now, if that is legal and below `below`."""
        vehicle = self.vehicle
        if len(route.stops) < len(self.on_board) or any(
            self.requests[item].delivery for item in route.aboard
        ):
            return None
        end = None if vehicle.end is None else self.problem.location_index[vehicle.end]
        travel, way = (
            (0, 0) if end is None else (self.duration[route.place][end], self.distance[route.place][end])
        )
        distance, driving = route.distance + way, route.driving + travel
        if distance > with_tolerance(vehicle.max_distance) or driving > with_tolerance(vehicle.max_driving):
            return None
        cost = vehicle.fixed_cost + vehicle.cost_per_distance * distance + vehicle.cost_per_driving * driving
        cost += vehicle.cost_per_service * route.service
        if cost + vehicle.cost_per_duration * (driving + route.service) >= below:
            return None
        cost += self.extra_cost(route.stops)
        best = below
        for moved in {moved for _, moved in route.loadings}:
            total = cost + vehicle.rehandle_cost * sum(size for _, size in moved)
            if total < best and (duration := self.least_duration(route, dict(moved), travel)) is not None:
                best = min(best, total + vehicle.cost_per_duration * duration)
        return best if best < below else None

    def least_duration(self, route, moved, last_travel):
        vehicle, tasks, rides, picked = self.vehicle, [], [], {}
        for index, (item, is_pickup, task, _) in enumerate(route.made):
            if is_pickup:
                picked[item] = index
            elif self.requests[item].max_ride_time is not None:
                rides.append((picked.get(item), index, self.requests[item].max_ride_time))
            delay = 0 if is_pickup else vehicle.rehandle_time * moved.get(item, 0)
            tasks.append(task._replace(busy=task.busy + delay))
        tasks.append(Task(last_travel, (vehicle.window or (0, math.inf),), 0))
        carried = [*(amounts for *_, amounts in route.made), self.amounts(route.aboard, route.done)]
        unhurried = sum(task.travel + task.busy for task in tasks) if vehicle.cost_per_duration else math.inf
        return least_duration(
            vehicle, tasks, rides, lambda rest, gap: within(carried[gap], rest.limits), unhurried
        )

    def extra_cost(self, stops):
        """What the route rules add, which is infinite for a forbidden route."""
        if not self.problem.route_rules:
            return 0
        named = [Stop(self.requests[item].id, "pickup" if loads else "delivery") for item, loads in stops]
        costs = [rule(Route(self.vehicle.id, named)) for rule in self.problem.route_rules]
        return math.inf if None in costs else sum(costs)


def within(amounts, limits):
    return all(amounts.get(measure, 0) <= with_tolerance(limit) for measure, limit in (limits or {}).items())

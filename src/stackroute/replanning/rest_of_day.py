"""What is left of a day as a problem of its own, and the way back from its plans to the whole day's."""

import math
from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache

from stackroute.checker import Verdict, inspect_plan
from stackroute.checker.evaluation import RouteChecker
from stackroute.errors import InternalError
from stackroute.problem import (
    Compartment,
    LoadedItem,
    Plan,
    Problem,
    Request,
    Result,
    Route,
    Stop,
    Vehicle,
    Visit,
)
from stackroute.problem.route_rules import extra_cost
from stackroute.replanning.under_way import UnderWay, late_vehicle, windows_within
from stackroute.report.itinerary import itineraries, visits_by_action

_CACHED_ROUTES = 20_000


class RestOfDay:
    """A day, cut at one moment.

    Each vehicle under way becomes a type of its own in two problems. In one it drives its whole route, with
    the past pinned. In the other, which is the one to solve, it starts at its current stop. Where that cannot
    state all of the past, it relaxes the vehicle, and a route rule asks the checker about the whole route.

    Args:
        problem: The whole day, with any new orders.
        routes: The old routes, as the checker completed them.
        at: The moment.

    Attributes:
        problem: What is left to plan.
        start: What is left of the old plan. It lacks the requests that the old plan did not serve.
        sunk_cost: What a plan for the whole day costs more than its part in `problem`.
        finished: The routes that stay as they are, by their place in the old plan.
        fixed_stops: The number of stops that are held fixed.
    """

    def __init__(self, problem: Problem, routes: tuple[Route, ...], at: float) -> None:
        self._original, self._at, self._old_routes = problem, at, len(routes)
        self.finished: dict[int, Route] = {}
        self.fixed_stops = 0
        self._under_way: dict[str, UnderWay] = {}
        waiting, counts = [], {vehicle.id: vehicle.count for vehicle in problem.vehicles}
        for route, tour in zip(routes, itineraries(problem, Result("feasible", routes=routes)), strict=True):
            if at <= tour.leaves:
                waiting.append(Route(route.vehicle, _untimed(route)))
            elif state := UnderWay.at(at, route, tour):
                name = tour.vehicle.id
                name = name if counts[name] == 1 else _unused(f"{name} (route {tour.number})", counts)
                self._under_way[name] = state
                self.fixed_stops += len(state.done) - len(tour.start_loads)
            else:
                self.finished[tour.number - 1] = route
                self.fixed_stops += len(tour.visits)
        checker = RouteChecker(problem)
        costs = [checker.evaluate_alone(route).cost for route in self.finished.values()]
        self._judged = {name for name, state in self._under_way.items() if state.needs_whole_route(problem)}
        # The ids of the items of no size that stand for drivers, and the stops that pin departures.
        self._drivers: set[str] = set()
        self._pins: dict[str, Stop] = {}
        free = self._free_vehicles()
        self._whole = self._whole_problem(free)
        self.problem = self._remaining_problem(free)
        self._whole_checker, self._rest_checker = RouteChecker(self._whole), RouteChecker(self.problem)
        if self._judged or problem.route_rules:
            self.problem = self.problem.replace(route_rules=[lru_cache(_CACHED_ROUTES)(self._past_rule)])
        going_on = []
        for name, state in self._under_way.items():
            pins = [self._pins[name]] if name in self._pins else []
            going_on.append(Route(name, (*pins, *state.remaining_stops())))
            resting = state.free_from - state.done[-1].end if pins else 0.0
            costs += [state.sunk_cost, state.tour.vehicle.cost_per_duration * resting]
        self.sunk_cost = math.fsum(costs)
        self.start = Plan((*going_on, *waiting))

    def whole_day(self, plan: Plan) -> Verdict:
        """Return the checker's verdict on the whole day, given a plan for `problem`.

        Raises:
            InternalError: If the checker rejects the day, which is a bug.
        """
        timed = _legal(self._whole, Plan(tuple(map(self._with_past, plan.routes)))).plan.routes
        # A route that has begun keeps its number as far as can be, and the others fill the gaps.
        placed = dict(self.finished)
        for route in timed:
            if state := self._under_way.get(route.vehicle or ""):
                placed[state.tour.number - 1] = route.replace(vehicle=state.tour.vehicle.id)
        others = [route for route in reversed(timed) if route.vehicle not in self._under_way]
        slots = [placed.get(at) or (others.pop() if others else None) for at in range(self._old_routes)]
        return _legal(self._original, Plan((*filter(None, slots), *reversed(others))))

    def _free_vehicles(self) -> list[Vehicle]:
        """Return the types of vehicle, with the number that have not left and the rest of their window."""
        gone = Counter(route.vehicle for route in self.finished.values())
        gone.update(state.tour.vehicle.id for state in self._under_way.values())
        vehicles = []
        for vehicle in self._original.vehicles:
            opens, closes = vehicle.window or (0.0, math.inf)
            count = 0 if closes < self._at else vehicle.count and vehicle.count - gone[vehicle.id]
            if vehicle.id in self._under_way:
                continue
            if count == 0:
                vehicles.append(vehicle.replace(count=0, on_board=()))
            else:
                window = (self._at, closes) if opens < self._at else vehicle.window
                vehicles.append(late_vehicle(vehicle, count=count, window=window))
        return vehicles

    def _open_requests(self) -> list[Request]:
        closed = {stop.request for route in self.finished.values() for stop in route.stops}
        return [request for request in self._original.requests if request.id not in closed]

    def _whole_problem(self, free: list[Vehicle]) -> Problem:
        done = {(stop.request.id, stop.action) for state in self._under_way.values() for stop in state.done}

        def not_in_the_past(request: Request) -> Request:
            visits = {
                action: visit.replace(window=None, windows=windows)
                for action, visit in visits_by_action(request)
                if (request.id, action) not in done and (windows := windows_within(visit, self._at))
            }
            return request.replace(**visits)

        def own_rules(route: Route) -> float | None:
            state = self._under_way.get(route.vehicle or "")
            named = route.replace(vehicle=state.tour.vehicle.id) if state else route
            return extra_cost(self._original.route_rules or (), named)

        return self._original.replace(
            requests=[self._for_single_vehicles(not_in_the_past(r)) for r in self._open_requests()],
            vehicles=[*(state.whole_day_vehicle(name) for name, state in self._under_way.items()), *free],
            route_rules=self._original.route_rules and [own_rules],
        )

    def _remaining_problem(self, free: list[Vehicle]) -> Problem:
        original, states = self._original, self._under_way
        begun = {stop.request.id for state in states.values() for stop in state.done}
        names = [*states, *(vehicle.id for vehicle in free)]
        unloading = {name for name, state in states.items() if original.pickups_first and state.has_delivered}
        requests = [
            self._for_single_vehicles(r) for state in states.values() for r in state.remaining_requests()
        ]
        for request in map(
            self._for_single_vehicles, (r for r in self._open_requests() if r.id not in begun)
        ):
            barred = states if request.pickup is None else unloading
            allowed = [
                n for n in (names if request.vehicles is None else request.vehicles) if n not in barred
            ]
            requests.append(request.replace(vehicles=allowed) if barred else request)
        vehicles = []
        taken = {name for request in original.requests for name in (request.id, request.goods)}
        for name, state in states.items():
            vehicle = state.remaining_vehicle(name)
            is_pinned = bool(vehicle.cost_per_duration) and name not in self._judged
            if is_pinned or not vehicle.on_board:
                vehicle, driver = _with_driver(vehicle, _unused(f"the driver of {name}", taken), is_pinned)
                requests.append(driver)
                self._drivers.add(driver.id)
                if is_pinned:
                    self._pins[name] = Stop(driver.id, "delivery")
            vehicles.append(vehicle)
        return original.replace(
            requests=requests, vehicles=[*vehicles, *free], route_rules=None, starting_plan=None
        )

    def _for_single_vehicles(self, request: Request) -> Request:
        """Return the request with all that it says of a type of vehicle said of those under way too."""

        def singles(types: Iterable[str]) -> dict[str, str]:
            own = {name: name for name in types}
            return own | {
                n: s.tour.vehicle.id for n, s in self._under_way.items() if s.tour.vehicle.id in own
            }

        def extended(visit: Visit) -> Visit:
            times = {
                field: getattr(visit, field) or {} for field in ("service_by_vehicle", "setup_by_vehicle")
            }
            return visit.replace(
                **{field: {n: own[kind] for n, kind in singles(own).items()} for field, own in times.items()}
            )

        visits = {
            a: extended(v) for a, v in visits_by_action(request) if v.service_by_vehicle or v.setup_by_vehicle
        }
        return request.replace(vehicles=request.vehicles and list(singles(request.vehicles)), **visits)

    def _with_past(self, route: Route) -> Route:
        """Return a route of `problem` with the fixed stops before it, and with its own times left open."""
        name = route.vehicle or ""
        stops = _untimed(route)
        if (state := self._under_way.get(name)) is None:
            return Route(name, stops)
        loads = len(self._rest_checker.vehicles[name].on_board)
        stops = tuple(stop for stop in stops[loads:] if stop.request not in self._drivers)
        return state.continued(name, _bare(stops) if name in self._judged else stops)

    def _past_rule(self, route: Route) -> float | None:
        """Return what the whole route costs beyond its two parts, or `None` if it is not legal."""
        if route.vehicle not in self._judged:
            return extra_cost(self._original.route_rules or (), route)
        whole = self._whole_checker.evaluate_alone(self._with_past(route))
        if whole.violations:
            return None
        parts = self._under_way[route.vehicle].sunk_cost + self._rest_checker.evaluate_alone(route).cost
        return 0.0 if math.isclose(whole.cost, parts, rel_tol=1e-12) else max(whole.cost - parts, 0.0)


def _untimed(route: Route) -> tuple[Stop, ...]:
    return tuple(stop.replace(start=None) for stop in route.stops)


def _bare(stops: Iterable[Stop]) -> list[Stop]:
    return [Stop(stop.request, stop.action) for stop in stops]


def _with_driver(vehicle: Vehicle, name: str, is_pinned: bool) -> tuple[Vehicle, Request]:
    """Return the vehicle with an item of no size on board, so that every plan drives it home, and the item.

    If `is_pinned`, the item is delivered at the start as the window opens, so that later waiting costs.
    """
    seat = Compartment(_unused("cab", {part.id for part in vehicle.hold}), 0.0, accepts=(name,))
    # Without its own capacity, a single compartment would seem to share a movable wall with the new one.
    hold = [
        part.replace(capacity=vehicle.capacity) if part.capacity is None else part for part in vehicle.hold
    ]
    loaded = vehicle.replace(
        compartments=[*hold, seat],
        on_board=[*vehicle.on_board, LoadedItem(name, seat.id)],
        max_stops=None if vehicle.max_stops is None else vehicle.max_stops + is_pinned,
    )
    opens = vehicle.window[0] if vehicle.window else 0.0
    delivery = Visit(vehicle.start, (opens, opens)) if is_pinned else None
    return loaded, Request(name, None, delivery, size=0.0, goods=name)


def _unused(name: str, taken: Collection[str | None]) -> str:
    while name in taken:
        name += "'"
    return name


def _legal(problem: Problem, plan: Plan) -> Verdict:
    verdict = inspect_plan(problem, plan, allow_unserved=True)
    if verdict.violations:
        raise InternalError(f"a replan made a day that the checker rejects: {verdict.violations[0]}")
    return verdict

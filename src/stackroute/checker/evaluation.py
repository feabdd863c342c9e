"""Judging one route on one kind of vehicle."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from stackroute.checker.limits import apply_route_rules, capacity_violations, limit_violations
from stackroute.checker.replay import Loading, replay
from stackroute.checker.schedule import Schedule
from stackroute.checker.search import SearchLimitError, find_loading
from stackroute.checker.start_loads import loading_order, loading_orders, renumbered, with_start_loads
from stackroute.checker.stops import ResolvedStop, accept_rehandled_lists, resolve_stops
from stackroute.checker.times import Times, find_times
from stackroute.checker.units import amount, room, units
from stackroute.checker.violation import Violation
from stackroute.problem import Plan, Problem, Route, Stop, Vehicle

# The most orders of loading on which the route rules are tried.
MAX_ORDERS = 5040

_ORDER_OR_TIME = {
    *("rehandled", "window", "start_time", "vehicle_window"),
    *("end", "break", "max_duration", "max_ride_time"),
}


@dataclass
class RouteEvaluation:
    """A route on one type of vehicle, with its loading, its times and its violations."""

    schedule: Schedule
    loading: Loading
    times: Times
    violations: list[Violation]
    extra_cost: float = 0.0

    @property
    def cost(self) -> float:
        """The sum of the cost's parts."""
        return sum(self.cost_parts.values())

    @cached_property
    def cost_parts(self) -> dict[str, float]:
        """The parts of the route's cost, by the names that a result gives them."""
        schedule, vehicle = self.schedule, self.schedule.vehicle
        rehandled = sum(map(schedule.rehandled_size, filter(None, self.loading.rehandled)))
        charges = {
            "fixed": (vehicle.fixed_cost, 1.0),
            "distance": (vehicle.cost_per_distance, schedule.distance),
            "driving": (vehicle.cost_per_driving, sum(schedule.timeline.legs)),
            "duration": (vehicle.cost_per_duration, max(self.times.starts[-1] - self.times.starts[0], 0.0)),
            "service": (vehicle.cost_per_service, sum(schedule.timeline.busy)),
            "rehandling": (vehicle.rehandle_cost, rehandled),
            "route_rules": (self.extra_cost, 1.0),
        }
        return {name: rate * quantity for name, (rate, quantity) in charges.items() if rate}

    def route(self) -> Route:
        """Return the route with every field filled in."""
        schedule, (starts, breaks) = self.schedule, self.times
        stops = tuple(map(self._stop, schedule.stops, [starts[0]] * schedule.start_loads + starts[1:-1]))
        return Route(schedule.vehicle.id, stops, self._compartment_sizes(), starts[0], starts[-1], breaks)

    def _stop(self, stop: ResolvedStop, start: float) -> Stop:
        index, moved = self.loading.compartments[stop.position], self.loading.rehandled[stop.position]
        compartment = None if index is None else self.schedule.vehicle.hold[index].id
        delay = math.nan if moved is None else self.schedule.rehandling_time(moved) if moved else 0.0
        known_delay = delay if math.isfinite(delay) else None
        return Stop(stop.request.id, stop.given.action, compartment, start, moved, known_delay)

    def _compartment_sizes(self) -> dict[str, float] | None:
        """Return where the walls stand, or `None` if an item has no compartment or a size overflows."""
        hold = self.schedule.vehicle.hold
        loads, peaks = [0] * len(hold), [0] * len(hold)
        for stop, index in zip(self.schedule.stops, self.loading.compartments, strict=True):
            if index is None:
                return None
            loads[index] += units(stop.request.size) * (1 if stop.is_pickup else -1)
            peaks[index] = max(peaks[index], loads[index])
        sizes = {}
        for part, peak in zip(hold, peaks, strict=True):
            size = max(part.min_capacity, amount(peak))
            # 0.1 + 0.2 fills a compartment of 0.3, and does not move its wall.
            fits = part.capacity is not None and peak <= room(part.capacity)
            sizes[part.id] = min(size, part.capacity or 0.0) if fits else size
        return sizes if all(map(math.isfinite, sizes.values())) else None


class RouteChecker:
    """The judge of single routes of a problem.

    Args:
        problem: The problem.
        max_dead_ends: When the search for a loading gives up, if sooner than usual.
    """

    def __init__(self, problem: Problem, max_dead_ends: int | None = None) -> None:
        self.problem, self.max_dead_ends = problem, max_dead_ends
        self.requests = {request.id: request for request in problem.requests}
        self.vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}
        # For each request that is on board, its vehicle.
        self.carriers = {item.request: vehicle for vehicle in problem.vehicles for item in vehicle.on_board}

    @cached_property
    def _incompatible(self) -> dict[str, list[str]]:
        """For each kind of goods, those that may not ride with it."""
        incompatible: defaultdict[str, set[str]] = defaultdict(set)
        for one, other in self.problem.incompatible:
            incompatible[one].add(other)
            incompatible[other].add(one)
        return {goods: sorted(others) for goods, others in incompatible.items()}

    def evaluate_alone(self, route: Route) -> RouteEvaluation:
        """Judge a route that has stops and names a known vehicle, without regard to the rest of a plan."""
        [stops], violations = resolve_stops(self.problem, self.requests, Plan((route,)))
        result = self.evaluate(0, route, stops, self.vehicles[route.vehicle or ""])
        result.violations += violations
        return result

    def evaluate(
        self, number: int | None, given: Route, stops: list[ResolvedStop], vehicle: Vehicle
    ) -> RouteEvaluation:
        """Complete what a route leaves open, legally and at the least cost, and name every violation."""
        violations = self._wrong_vehicle(stops, vehicle)
        stops, misloaded = with_start_loads(number, stops, vehicle, self.requests)
        violations += [*misloaded, *accept_rehandled_lists(stops)]
        schedule = Schedule(self.problem, vehicle, given, stops)
        result = self._judge(schedule)
        if self.problem.route_rules and any(stop.is_unordered for stop in stops):
            result = self._best_under_rules(schedule, result)
        result.violations += violations
        return result

    def _wrong_vehicle(self, stops: list[ResolvedStop], vehicle: Vehicle) -> list[Violation]:
        violations: dict[str, Violation] = {}
        for stop in stops:
            name, allowed = stop.request.id, stop.request.vehicles
            if name in self.carriers and self.carriers[name] is not vehicle:
                complaint = f"it is on board of vehicle {self.carriers[name].id!r}, not of {vehicle.id!r}"
                violations.setdefault(name, stop.violation("on_board", complaint))
            elif allowed is not None and vehicle.id not in allowed:
                complaint = f"vehicle {vehicle.id!r} is not among those that may carry it"
                violations.setdefault(name, stop.violation("allowed_vehicles", complaint))
        return list(violations.values())

    def _judge(self, schedule: Schedule) -> RouteEvaluation:
        stated, violations = _stated_loading(schedule)
        overloads = list(capacity_violations(schedule))
        result = self._complete(schedule, stated, overloaded=bool(overloads))
        result.extra_cost, forbidden = apply_route_rules(result.schedule)
        kinds = ("capacity", "compartment_capacity")
        named = {found.stop for found in result.violations if found.kind in kinds}
        result.violations += [*violations, *limit_violations(result.schedule), *forbidden]
        result.violations += [found for found in overloads if found.stop not in named]
        return result

    def _best_under_rules(self, schedule: Schedule, best: RouteEvaluation) -> RouteEvaluation:
        """Try each order of the loads that the plan leaves out, since the route rules see that order."""
        if any(found.kind != "route_rule" for found in best.violations):
            return best
        least = best.cost - best.extra_cost
        for tried, stops in enumerate(loading_orders(schedule.stops, len(schedule.vehicle.on_board))):
            if not best.violations and not best.extra_cost and best.cost <= least + 1e-12 * least:
                break
            if tried == MAX_ORDERS:
                raise SearchLimitError(
                    f"route {(stops[0].route or 0) + 1} could not be decided: the route rules were tried on "
                    f"{MAX_ORDERS:,} orders of loading; list the requests without a pickup in the plan"
                )
            extra_cost, forbidden = apply_route_rules(ordered := schedule.reordered(stops))
            if not forbidden and (best.violations or least + extra_cost < best.cost):
                found = self._judge(ordered)
                if not found.violations and (best.violations or found.cost < best.cost):
                    best = found
        return best

    def _follow(self, schedule: Schedule, loading: Loading) -> RouteEvaluation:
        """Judge a loading whose compartments are known, with no more rehandling than it states or needs."""
        if any(stop.is_unordered for stop in schedule.stops[: schedule.start_loads]):
            order = loading_order(schedule.stops, schedule.vehicle, loading.compartments, loading.heights)
            schedule = schedule.reordered(renumbered([schedule.stops[at] for at in order]))
            loading = Loading(
                [loading.compartments[at] for at in order], [loading.rehandled[at] for at in order]
            )
        rehandled, violations = replay(schedule, loading, self._incompatible)
        times, late = find_times(schedule, rehandled)
        return RouteEvaluation(
            schedule, Loading(loading.compartments, list(rehandled)), times, violations + late
        )

    def _complete(self, schedule: Schedule, stated: Loading, *, overloaded: bool) -> RouteEvaluation:
        plain = None
        if all(stated.compartments[s.position] is not None for s in schedule.stops if s.partner is not None):
            plain = self._follow(schedule, stated)
            is_best = not plain.violations and not (
                schedule.vehicle.rehandle_cost + schedule.vehicle.cost_per_duration
                and plain.loading.rehandled != [names or () for names in stated.rehandled]
            )
            if is_best or not _has_choices(schedule, stated):
                return plain
        # Lateness that no choice of loading can avoid.
        times, late = find_times(schedule, stated.rehandled)
        if plain and (late or overloaded or any(v.kind not in _ORDER_OR_TIME for v in plain.violations)):
            in_hold = replay(plain.schedule, plain.loading, self._incompatible)[1]
            return RouteEvaluation(plain.schedule, plain.loading, times, in_hold + late)
        if overloaded:
            return RouteEvaluation(schedule, stated, times, late)
        shortest = None if late else times.starts[-1] - times.starts[0]
        found = find_loading(schedule, stated, self._incompatible, shortest, self.max_dead_ends)
        if isinstance(found, Violation):
            misstated = plain.violations if plain else []
            plainer = [v for v in misstated if v.kind == "rehandled" and v.stop == found.stop]
            return RouteEvaluation(schedule, stated, times, late + (plainer or [found]))
        loaded = self._follow(schedule, found)
        # A route that is late anyway was loaded without regard to time, so its delays are not reported.
        return RouteEvaluation(loaded.schedule, loaded.loading, times, late) if late else loaded


def _has_choices(schedule: Schedule, stated: Loading) -> bool:
    """Whether the rehandling still depends on an order of loading, or on what is moved preventively."""
    hold = schedule.vehicle.hold
    return any(
        (stop.is_unordered and hold[index].rehandles)
        or (hold[index].rehandles_preventively and not stop.is_pickup and names is None)
        for stop, index, names in zip(schedule.stops, stated.compartments, stated.rehandled, strict=True)
        if index is not None
    )


def _stated_loading(schedule: Schedule) -> tuple[Loading, list[Violation]]:
    """Return the stated loading. A compartment stated at one end of a request holds for both."""
    vehicle, stops = schedule.vehicle, schedule.stops
    known = {compartment.id: index for index, compartment in enumerate(vehicle.hold)}
    compartments: list[int | None] = [None] * len(stops)
    violations = []
    for stop in stops:
        name = stop.given.compartment
        if name is not None and name not in known:
            complaint = f"vehicle {vehicle.id!r} has no compartment {name!r}"
            violations.append(stop.violation("unknown_compartment", complaint))
        if stop.partner is None or (stop.is_pickup and stop.partner < len(stops)):
            continue
        # An item that stays on board has its pickup for both ends.
        pickup = stop if stop.is_pickup else stops[stop.partner]
        named = [known[end] for end in (pickup.given.compartment, name) if end in known]
        if len(set(named)) > 1:
            complaint = f"is from compartment {name!r}, but it was put in {vehicle.hold[named[0]].id!r}"
            violations.append(stop.violation("changed_compartment", complaint))
        if named or len(known) == 1:
            compartments[stop.position] = compartments[pickup.position] = named[0] if named else 0
    return Loading(compartments, [stop.rehandled for stop in stops]), violations

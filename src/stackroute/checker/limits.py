"""The limits of a vehicle that hold however its load is stowed, and the route rules."""

from collections.abc import Iterator
from itertools import accumulate

from stackroute.checker.schedule import Schedule
from stackroute.checker.stops import ResolvedStop
from stackroute.checker.units import amount_text, room, units
from stackroute.checker.violation import Violation, figure
from stackroute.problem import Route, Stop, with_tolerance
from stackroute.problem.route_rules import apply_rule, rule_name


def capacity_violations(schedule: Schedule) -> Iterator[Violation]:
    """Yield a violation for each pickup that leaves more size on board than the vehicle holds."""
    for stop, aboard, limit in _overloads(schedule, "size", schedule.vehicle.capacity):
        yield stop.violation(
            "capacity", f"the load on board is {aboard}, over the vehicle's capacity of {limit}"
        )


def limit_violations(schedule: Schedule) -> Iterator[Violation]:
    """Yield the violations of the limits on weight, distance and stops, each where the limit is passed."""
    vehicle, stops = schedule.vehicle, schedule.stops
    for stop, aboard, limit in _overloads(schedule, "weight", vehicle.max_weight):
        yield stop.violation("weight", f"the weight on board is {aboard}, over the max_weight of {limit}")
    if vehicle.max_distance is not None and schedule.distance > (
        most := with_tolerance(vehicle.max_distance)
    ):
        driven = zip(stops, accumulate(schedule.leg_distances), strict=False)
        stop = next((stop for stop, distance in driven if distance > most), stops[-1])
        lengths = f"{figure(schedule.distance)}, over the max_distance of {figure(vehicle.max_distance)}"
        yield stop.violation("max_distance", f"the route's distance is {lengths}")
    if vehicle.max_stops is not None and len(stops) > vehicle.max_stops:
        complaint = f"the route has {len(stops)} stops, over the max_stops of {vehicle.max_stops}"
        yield stops[vehicle.max_stops].violation("max_stops", complaint)


def apply_route_rules(schedule: Schedule) -> tuple[float, list[Violation]]:
    """Return the cost that the route rules add, and a violation for each rule that forbids the route."""
    rules, stops = schedule.problem.route_rules, schedule.stops
    # Rules are never called with only one stop of a request. Such a route is already illegal.
    if not rules or any(stop.partner is None for stop in stops):
        return 0.0, []
    route = Route(schedule.vehicle.id, tuple(Stop(stop.request.id, stop.given.action) for stop in stops))
    costs = [(rule, apply_rule(rule, route)) for rule in rules]
    violations = [
        Violation("route_rule", f"the route rule {rule_name(rule)} forbids it", stops[0].route)
        for rule, cost in costs
        if cost is None
    ]
    return sum(cost or 0.0 for _, cost in costs), violations


def _overloads(
    schedule: Schedule, measure: str, limit: float | None
) -> Iterator[tuple[ResolvedStop, str, str]]:
    """Yield each pickup that leaves too much of a measure on board, with the amount and limit as text."""
    if limit is None:
        return
    aboard, most = 0, room(limit)
    for stop in schedule.stops:
        change = 0 if stop.partner is None else units(getattr(stop.request, measure))
        aboard += change if stop.is_pickup else -change
        if stop.is_pickup and change and aboard > most:
            yield stop, amount_text(aboard), figure(limit)

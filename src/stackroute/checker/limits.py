"""The limits of a vehicle that hold however its load is stowed, and the route rules."""

from collections.abc import Iterator
from itertools import accumulate, pairwise

from stackroute.checker.schedule import Schedule
from stackroute.checker.stops import ResolvedStop
from stackroute.checker.units import amount_text, room, units
from stackroute.checker.violation import Violation, ViolationKind, figure
from stackroute.problem import Route, Stop, with_tolerance
from stackroute.problem.route_rules import apply_rule, rule_name


def capacity_violations(schedule: Schedule) -> Iterator[Violation]:
    """Yield a violation for each pickup that leaves more size on board than the vehicle holds."""
    for stop, aboard, limit in _overloads(schedule, "size", schedule.vehicle.capacity):
        yield stop.violation(
            "capacity", f"the load on board is {aboard}, over the vehicle's capacity of {limit}"
        )


def limit_violations(schedule: Schedule) -> Iterator[Violation]:
    """Yield the violations of the limits on weight, amounts, distance, driving and stops."""
    vehicle, visits = schedule.vehicle, schedule.visits
    for stop, aboard, limit in _overloads(schedule, "weight", vehicle.max_weight):
        yield stop.violation("weight", f"the weight on board is {aboard}, over the max_weight of {limit}")
    for measure, most in (vehicle.limits or {}).items():
        fits = room(most)
        for stop, (before, after) in zip(
            schedule.stops, pairwise(schedule.amounts_on_board(measure)), strict=True
        ):
            if after > max(before, fits):
                complaint = (
                    f"the {measure!r} on board is {amount_text(after)}, over the limit of {figure(most)}"
                )
                yield stop.violation("amounts", complaint)
    totals: list[tuple[ViolationKind, str, float | None, list[float]]] = [
        ("max_distance", "distance", vehicle.max_distance, schedule.leg_distances),
        ("max_driving", "driving time", vehicle.max_driving, schedule.timeline.legs),
    ]
    for kind, words, allowed, legs in totals:
        if allowed is not None and sum(legs) > (most := with_tolerance(allowed)):
            event = next((at for at, total in enumerate(accumulate(legs), 1) if total > most), len(legs))
            complaint = f"the route's {words} is {figure(sum(legs))}, over the {kind} of {figure(allowed)}"
            yield schedule.stop_at(event).violation(kind, complaint)
    if vehicle.max_stops is not None and len(visits) > vehicle.max_stops:
        complaint = f"the route has {len(visits)} stops, over the max_stops of {vehicle.max_stops}"
        yield visits[vehicle.max_stops].violation("max_stops", complaint)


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

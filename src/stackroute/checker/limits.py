"""The limits of a vehicle that hold however its load is stowed, and the route rules."""

from collections.abc import Iterator
from itertools import accumulate

from stackroute.checker.calls import Call
from stackroute.checker.trip import Trip
from stackroute.checker.units import amount_text, room, units
from stackroute.checker.violation import Violation, figure
from stackroute.problem import Route, Stop, with_tolerance
from stackroute.problem.route_rules import apply_rule, rule_name


def capacity_violations(trip: Trip) -> Iterator[Violation]:
    """Yield a violation for each pickup that leaves more size on board than the vehicle holds."""
    for call, aboard, limit in _overloads(trip, "size", trip.vehicle.capacity):
        yield call.violation(
            "capacity", f"the load on board is {aboard}, over the vehicle's capacity of {limit}"
        )


def limit_violations(trip: Trip) -> Iterator[Violation]:
    """Yield the violations of the limits on weight, distance and stops, each where the limit is passed."""
    vehicle, calls = trip.vehicle, trip.calls
    for call, aboard, limit in _overloads(trip, "weight", vehicle.max_weight):
        yield call.violation("weight", f"the weight on board is {aboard}, over the max_weight of {limit}")
    if vehicle.max_distance is not None and trip.distance > (most := with_tolerance(vehicle.max_distance)):
        driven = zip(calls, accumulate(trip.leg_distances), strict=False)
        call = next((call for call, distance in driven if distance > most), calls[-1])
        lengths = f"{figure(trip.distance)}, over the max_distance of {figure(vehicle.max_distance)}"
        yield call.violation("max_distance", f"the route's distance is {lengths}")
    if vehicle.max_stops is not None and len(calls) > vehicle.max_stops:
        complaint = f"the route has {len(calls)} stops, over the max_stops of {vehicle.max_stops}"
        yield calls[vehicle.max_stops].violation("max_stops", complaint)


def apply_route_rules(trip: Trip) -> tuple[float, list[Violation]]:
    """Return the cost that the route rules add to a trip, and a violation for each rule that forbids it."""
    rules, calls = trip.problem.route_rules, trip.calls
    # A rule is promised whole requests. A route with half of one is already illegal.
    if not rules or any(call.partner is None for call in calls):
        return 0.0, []
    route = Route(trip.vehicle.id, tuple(Stop(call.request.id, call.stop.action) for call in calls))
    costs = [(rule, apply_rule(rule, route)) for rule in rules]
    violations = [
        Violation("route_rule", f"the route rule {rule_name(rule)} forbids it", calls[0].route)
        for rule, cost in costs
        if cost is None
    ]
    return sum(cost or 0.0 for _, cost in costs), violations


def _overloads(trip: Trip, measure: str, limit: float | None) -> Iterator[tuple[Call, str, str]]:
    """Yield each pickup that leaves too much of a measure on board, with the amount and limit as text."""
    if limit is None:
        return
    aboard, most = 0, room(limit)
    for call in trip.calls:
        change = 0 if call.partner is None else units(getattr(call.request, measure))
        aboard += change if call.is_pickup else -change
        if call.is_pickup and change and aboard > most:
            yield call, amount_text(aboard), figure(limit)

"""Checking a whole plan."""

import math
from dataclasses import dataclass, field

from stackroute.checker.evaluation import RouteChecker, RouteEvaluation
from stackroute.checker.fleet import assign_vehicles
from stackroute.checker.stops import ResolvedStop, resolve_stops
from stackroute.checker.unserved import unserved_requests
from stackroute.checker.violation import Violation
from stackroute.errors import InputError
from stackroute.problem import Plan, Problem, Route

_PARTS = ("fixed", "distance", "driving", "duration", "service", "rehandling", "penalties", "route_rules")


@dataclass(frozen=True)
class Verdict:
    """What the checker found out about a plan.

    With violations, the plan and the figures cover the known stops of the routes with a known vehicle.

    Attributes:
        violations: Every rule that the plan breaks, in the order of its stops.
        plan: The plan with every field filled in, and without empty routes.
        vehicles: The number of vehicles used.
        distance: The total distance.
        cost: The sum of `cost_parts`.
        cost_parts: The parts of the cost that are not 0, named as in a result.
    """

    violations: list[Violation]
    plan: Plan
    vehicles: int
    distance: float
    cost: float
    cost_parts: dict[str, float] = field(default_factory=dict)


def check(problem: Problem, plan: Plan, allow_unserved: bool = False) -> list[Violation]:
    """Return every rule that a plan breaks, in the order of its stops. An empty list means that it is legal.

    Args:
        problem: The problem.
        plan: The plan. Vehicles, compartments, times and rehandling that it leaves `None` are searched for.
        allow_unserved: Whether the plan may leave out requests that have no penalty.

    Raises:
        InputError: If the arguments are not a problem and a plan.
        SearchLimitError: If the search for a loading that is not stated cannot be finished.
    """
    return inspect_plan(problem, plan, allow_unserved).violations


def inspect_plan(problem: Problem, plan: Plan, allow_unserved: bool = False) -> Verdict:
    """Check a plan, fill in what it leaves `None`, and price it.

    Args:
        problem: The problem.
        plan: The plan.
        allow_unserved: Whether the plan may leave out requests that have no penalty.

    Returns:
        The violations, the completed plan, which lists the requests left out, and its figures.

    Raises:
        InputError: If the arguments are not a problem and a plan.
        SearchLimitError: If the search for a loading that is not stated cannot be finished.
    """
    for name, value, expected in (("problem", problem, Problem), ("plan", plan, Plan)):
        if not isinstance(value, expected):
            got = "None" if value is None else f"a {type(value).__name__}"
            raise InputError(f"the {name} to check must be a {expected.__name__} (got {got})")
    checker = RouteChecker(problem)
    routes, violations = resolve_stops(problem, checker.requests, plan)
    unserved, omissions = unserved_requests(problem, plan, allowed=allow_unserved)
    violations += omissions
    for number, route in enumerate(plan.routes):
        if route.vehicle is not None and route.vehicle not in checker.vehicles:
            violations.append(Violation("unknown_vehicle", f"there is no vehicle {route.vehicle!r}", number))
    names = _driven_routes(checker, plan, routes)
    available = problem.available_vehicles or problem.vehicles
    tried = {
        number: [
            checker.evaluate(number, plan.routes[number], routes[number], vehicle)
            for vehicle in (available if name is None else (checker.vehicles[name],))
        ]
        for number, name in names.items()
    }
    idle = {
        vehicle.id: checker.evaluate(None, Route(vehicle.id), [], vehicle)
        for vehicle in problem.vehicles
        if vehicle.on_board and vehicle.id not in names.values()
    }
    penalties = [checker.requests[name].penalty or 0.0 for name in unserved]
    everything = [found for each in (*tried.values(), idle.values()) for found in each]
    figures = (found.cost + found.schedule.distance + found.times.starts[-1] for found in everything)
    if not math.isfinite(sum(figures) + sum(penalties)):
        raise InputError("the plan's costs or times are too large to add up")
    evaluations, shortages = assign_vehicles(problem, names, tried, idle)
    violations += shortages + [violation for found in evaluations for violation in found.violations]
    violations.sort(key=lambda v: (v.route is None, v.route or 0, -1 if v.stop is None else v.stop))
    distance = math.fsum(found.schedule.distance for found in evaluations)
    parts = _cost_parts(evaluations, math.fsum(penalties))
    completed = Plan(tuple(found.route() for found in evaluations), unserved)
    return Verdict(violations, completed, len(evaluations), distance, math.fsum(parts.values()), parts)


def _driven_routes(
    checker: RouteChecker, plan: Plan, routes: list[list[ResolvedStop]]
) -> dict[int, str | None]:
    """Return the routes that use a vehicle, each with the id that it names or that goods on board imply."""
    names: dict[int, str | None] = {}
    for number, (route, stops) in enumerate(zip(plan.routes, routes, strict=True)):
        if stops and route.vehicle is None:
            carriers = (checker.carriers.get(stop.request.id) for stop in stops)
            names[number] = next((vehicle.id for vehicle in carriers if vehicle), None)
        elif stops and route.vehicle in checker.vehicles:
            names[number] = route.vehicle
    loaded = {vehicle.id for vehicle in checker.carriers.values()}.difference(names.values())
    for number, route in enumerate(plan.routes):
        if route.vehicle in loaded:
            names[number] = route.vehicle
            loaded.remove(route.vehicle)
    return dict(sorted(names.items()))


def _cost_parts(evaluations: list[RouteEvaluation], penalties: float) -> dict[str, float]:
    each = [*(found.cost_parts for found in evaluations), {"penalties": penalties}]
    return {name: total for name in _PARTS if (total := math.fsum(parts.get(name, 0.0) for parts in each))}

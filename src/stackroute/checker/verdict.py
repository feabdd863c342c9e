"""Checking a whole plan."""

import math
from collections import defaultdict
from dataclasses import dataclass

from stackroute.checker.evaluation import RouteEvaluation, evaluate_route
from stackroute.checker.fleet import assign_vehicles
from stackroute.checker.replay import Incompatibilities
from stackroute.checker.schedule import Schedule
from stackroute.checker.stops import resolve_stops
from stackroute.checker.unserved import unserved_requests
from stackroute.checker.violation import Violation
from stackroute.errors import InputError
from stackroute.problem import Plan, Problem


@dataclass(frozen=True)
class Verdict:
    """What the checker found out about a plan.

    With violations, the plan and the figures cover the known stops of the routes with a known vehicle.

    Attributes:
        violations: Every rule that the plan breaks, in the order of its stops.
        plan: The plan with every field filled in, and without empty routes.
        vehicles: The number of vehicles used.
        distance: The total distance.
        cost: The distance, the fixed costs and what the route rules add.
    """

    violations: list[Violation]
    plan: Plan
    vehicles: int
    distance: float
    cost: float


def check(problem: Problem, plan: Plan, allow_unserved: bool = False) -> list[Violation]:
    """Return every rule that a plan breaks, in the order of its stops. An empty list means that it is legal.

    Args:
        problem: The problem.
        plan: The plan. Vehicles, compartments, times and rehandling that it leaves `None` are searched for.
        allow_unserved: Whether the plan may leave whole requests out.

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
        allow_unserved: Whether the plan may leave whole requests out. The verdict's plan then lists them.

    Returns:
        The violations, the completed plan and its figures.

    Raises:
        InputError: If the arguments are not a problem and a plan.
        SearchLimitError: If the search for a loading that is not stated cannot be finished.
    """
    for name, value, expected in (("problem", problem, Problem), ("plan", plan, Plan)):
        if not isinstance(value, expected):
            got = "None" if value is None else f"a {type(value).__name__}"
            raise InputError(f"the {name} to check must be a {expected.__name__} (got {got})")
    routes, violations = resolve_stops(problem, plan)
    unserved, omissions = unserved_requests(problem, plan, allowed=allow_unserved)
    violations += omissions
    incompatible = _incompatibilities(problem)
    by_id = {vehicle.id: vehicle for vehicle in problem.vehicles}
    available = problem.available_vehicles or problem.vehicles
    tried: dict[int, list[RouteEvaluation]] = {}
    for number, (route, stops) in enumerate(zip(plan.routes, routes, strict=True)):
        if route.vehicle is not None and route.vehicle not in by_id:
            violations.append(Violation("unknown_vehicle", f"there is no vehicle {route.vehicle!r}", number))
        elif stops:
            candidates = available if route.vehicle is None else (by_id[route.vehicle],)
            tried[number] = [
                evaluate_route(Schedule(problem, vehicle, stops), incompatible) for vehicle in candidates
            ]
    if not math.isfinite(
        sum(found.cost + found.starts[-1] for evaluations in tried.values() for found in evaluations)
    ):
        raise InputError("the plan's costs or times are too large to add up")
    chosen, shortages = assign_vehicles(problem, plan, tried)
    evaluations = list(chosen.values())
    violations += shortages + [violation for found in evaluations for violation in found.violations]
    violations.sort(key=lambda v: (v.route is None, v.route or 0, -1 if v.stop is None else v.stop))
    distance = math.fsum(found.schedule.distance for found in evaluations)
    cost = distance + math.fsum(found.schedule.vehicle.fixed_cost + found.extra_cost for found in evaluations)
    completed = Plan(tuple(found.route() for found in evaluations), unserved)
    return Verdict(violations, completed, len(evaluations), distance, cost)


def _incompatibilities(problem: Problem) -> Incompatibilities:
    """For each kind of goods, those that may not ride with it."""
    incompatible: defaultdict[str, set[str]] = defaultdict(set)
    for one, other in problem.incompatible:
        incompatible[one].add(other)
        incompatible[other].add(one)
    return {goods: sorted(others) for goods, others in incompatible.items()}

"""Checking a whole plan."""

import math
from collections import defaultdict
from dataclasses import dataclass

from stackroute.checker.calls import match_calls
from stackroute.checker.drive import Drive, drive
from stackroute.checker.fleet import assign_vehicles
from stackroute.checker.left_out import left_out
from stackroute.checker.replay import Clashes
from stackroute.checker.trip import Trip
from stackroute.checker.violation import Violation
from stackroute.errors import InputError
from stackroute.problem import Plan, Problem


@dataclass(frozen=True)
class Verdict:
    """What the checker found. Without violations, `plan` has every field filled in and no empty route.

    With violations, the plan and the figures cover the known stops of the routes with a known vehicle.
    """

    violations: list[Violation]
    plan: Plan
    vehicles: int
    distance: float
    cost: float


def check(problem: Problem, plan: Plan, allow_unserved: bool = False) -> list[Violation]:
    """Every rule that the plan breaks, in the order of its stops. An empty list means that it is legal."""
    return inspect_plan(problem, plan, allow_unserved).violations


def inspect_plan(problem: Problem, plan: Plan, allow_unserved: bool = False) -> Verdict:
    """Check a plan, fill in what it leaves `None`, and price it.

    With `allow_unserved` it may leave whole requests out, which the verdict's plan then lists.
    Raises `SearchLimitError` when the search for a loading that is not stated cannot be finished.
    """
    for name, value, expected in (("problem", problem, Problem), ("plan", plan, Plan)):
        if not isinstance(value, expected):
            got = "None" if value is None else f"a {type(value).__name__}"
            raise InputError(f"the {name} to check must be a {expected.__name__} (got {got})")
    routes, violations = match_calls(problem, plan)
    unserved, omissions = left_out(problem, plan, allowed=allow_unserved)
    violations += omissions
    clashes = _clashes(problem)
    by_id = {vehicle.id: vehicle for vehicle in problem.vehicles}
    available = problem.available_vehicles or problem.vehicles
    tried: dict[int, list[Drive]] = {}
    for number, (route, calls) in enumerate(zip(plan.routes, routes, strict=True)):
        if route.vehicle is not None and route.vehicle not in by_id:
            violations.append(Violation("unknown_vehicle", f"there is no vehicle {route.vehicle!r}", number))
        elif calls:
            candidates = available if route.vehicle is None else (by_id[route.vehicle],)
            tried[number] = [drive(Trip(problem, vehicle, calls), clashes) for vehicle in candidates]
    if not math.isfinite(sum(found.cost + found.starts[-1] for drives in tried.values() for found in drives)):
        raise InputError("the plan's costs or times are too large to add up")
    chosen, shortages = assign_vehicles(problem, plan, tried)
    drives = list(chosen.values())
    violations += shortages + [violation for found in drives for violation in found.violations]
    violations.sort(key=lambda v: (v.route is None, v.route or 0, -1 if v.stop is None else v.stop))
    distance = math.fsum(found.trip.distance for found in drives)
    cost = distance + math.fsum(found.trip.vehicle.fixed_cost + found.extra_cost for found in drives)
    completed = Plan(tuple(found.route() for found in drives), unserved)
    return Verdict(violations, completed, len(drives), distance, cost)


def _clashes(problem: Problem) -> Clashes:
    """For each kind of goods, those that may not ride with it."""
    clashes: defaultdict[str, set[str]] = defaultdict(set)
    for one, other in problem.incompatible:
        clashes[one].add(other)
        clashes[other].add(one)
    return {goods: sorted(others) for goods, others in clashes.items()}

"""Seeded fleet problems whose master is often fractional, and whose loading rule often binds."""

import random

from stackroute.problem import Compartment, Location, Problem, Request, Vehicle, Visit
from tests.support.random_problems import GOODS


def _hold(*parts, **fields):
    return {"compartments": [Compartment(f"c{i}", **part) for i, part in enumerate(parts)], **fields}


_STACK = {"access": "lifo", "capacity": 3}
HOLDS = {
    "free": _hold(capacity=4),
    "stack": _hold({"access": "lifo"}, capacity=5),
    "stacks": _hold(_STACK, _STACK),
    "rehandle": _hold({"access": "rehandle"}, capacity=6, rehandle_time=4),
    "preventive": _hold({"access": "rehandle-preventive"}, capacity=6, rehandle_time=4),
    "walls": _hold({"capacity": 4, "min_capacity": 1}, {"capacity": 4, "min_capacity": 1}, capacity=5),
    "lane-and-bay": _hold(_STACK, {"capacity": 2, "accepts": GOODS[:2]}, capacity=4),
    "stack-and-pile": _hold(_STACK, {"access": "rehandle", "capacity": 3}, rehandle_time=5),
}


def fleet_problem(seed, hold="free", requests=7, width=22):
    """Pickups crowd into the same hours, so that a route serves two to four requests in many ways."""
    rng = random.Random(seed)
    places = [Location("depot", 10, 10)]
    places += [Location(f"p{i}", rng.randint(4, 16), rng.randint(4, 16)) for i in range(2 * requests)]
    items = []
    for index in range(requests):
        opens = rng.randint(10, 22)
        due = opens + rng.randint(8, 22)
        pickup = Visit(f"p{index}", (opens, opens + width), 2)
        delivery = Visit(f"p{index + requests}", (due, due + width), 2)
        items.append(Request(f"r{index}", pickup, delivery, size=rng.randint(1, 3), goods=rng.choice(GOODS)))
    travel = {}
    if rng.random() < 0.3:
        travel["distances"] = [[0 if a is b else rng.randint(2, 12) for b in places] for a in places]
    return Problem(
        places,
        items,
        [Vehicle("truck", start="depot", fixed_cost=rng.choice([0, 15, 60]), **HOLDS[hold])],
        objective=rng.choice(["cost", "cost", "vehicles-then-cost"]),
        incompatible=[GOODS[:2]] if hold == "walls" else [],
        **travel,
    )


def two_kinds_problem(seed, requests=7):
    """One vehicle with an open route, beside a few with another hold."""
    rng = random.Random(-seed)
    first, second = rng.sample(sorted(HOLDS), 2)
    problem = fleet_problem(seed, first, requests)
    courier = Vehicle("courier", start="p0", end=None, count=1, fixed_cost=10, **HOLDS[second])
    return problem.replace(vehicles=[problem.vehicles[0].replace(count=rng.randint(1, 3)), courier])

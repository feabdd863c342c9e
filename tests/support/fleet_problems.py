"""Seeded fleet problems whose master is often fractional, and whose loading rule often binds."""

import random

from stackroute.problem import Break, Compartment, Location, Problem, Request, Vehicle, Visit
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


DAY_RULES = ("penalty", "ride time", "duration", "breaks", "windows", "setup", "rates", "one stop", "fifo")


def fleet_day(seed, requests=6, rules=None):
    """A `two_kinds_problem` with some of `DAY_RULES`, set so that they often bind."""
    rng = random.Random(f"fleet day {seed}")
    rules = rng.sample(DAY_RULES, rng.randint(1, 4)) if rules is None else rules
    problem = two_kinds_problem(seed, requests)

    def uses(rule, chance=0.7):
        return rule in rules and rng.random() < chance

    def visit(plain):
        opens, closes = plain.window
        if uses("windows"):
            plain = plain.replace(window=None, windows=[(opens, opens + 6), (closes - 6, closes + 4)])
        if uses("setup"):
            plain = plain.replace(setup=rng.randint(1, 5), location=rng.choice([plain.location, "p0", "p1"]))
        return plain

    def request(plain):
        ends = {"pickup": visit(plain.pickup), "delivery": visit(plain.delivery)}
        if uses("one stop", 0.4):
            ends[rng.choice(sorted(ends))] = None
        return plain.replace(
            **ends,
            penalty=rng.randint(8, 45) if uses("penalty") else None,
            max_ride_time=rng.randint(12, 24) if ends["delivery"] and uses("ride time", 0.9) else None,
        )

    def vehicle(plain):
        if uses("fifo", 0.9):
            queues = rng.choice([[5], [3, 3]])
            plain = plain.replace(**_hold(*({"access": "fifo", "capacity": size} for size in queues)))
        if uses("rates"):
            plain = plain.replace(cost_per_duration=rng.choice([0.5, 2]), speed_factor=rng.choice([1, 1.25]))
        opens = rng.randint(5, 30)
        breaks = [Break((opens, opens + rng.randint(0, 12)), 5), Break((opens + 18, opens + 26), 3)]
        return plain.replace(
            max_duration=rng.randint(35, 55) if uses("duration", 0.9) else None,
            breaks=breaks[: rng.randint(1, 2)] if uses("breaks", 0.9) else (),
        )

    return problem.replace(
        requests=list(map(request, problem.requests)), vehicles=list(map(vehicle, problem.vehicles))
    )

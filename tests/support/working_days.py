"""Seeded small problems that mix the rules of a working day with each other and with every loading rule."""

import random
from contextlib import suppress

from stackroute import Break, InputError, Problem, Request, Vehicle, Visit
from tests.support.random_problems import (
    ACCESS_RULES,
    random_cargo,
    random_ends,
    random_hold,
    random_incompatibilities,
    random_map,
    random_matrix,
)

RULES = (
    "no pickup",
    "no delivery",
    "on board",
    "vehicles",
    "penalty",
    "ride time",
    "amounts",
    "returns",
    "windows",
    "setup",
    "by vehicle",
    "duration",
    "distance",
    "driving",
    "stops",
    "breaks",
    "speed",
    "profile",
    "rates",
    "duration cost",
    "rehandle cost",
    "fifo",
    "notes",
)


def working_day(seed, requests=4, rules=None):
    """`rules` names those of `RULES` to use. By default each is used in about a third of the problems."""
    rng = random.Random(f"day {seed}")
    share = rng.choice([0.15, 0.3, 0.5])
    rules = {rule for rule in RULES if rng.random() < share} if rules is None else set(rules)

    def uses(rule, chance=0.6):
        return rule in rules and rng.random() < chance

    places, travel = random_map(rng, rng.choice([2, requests]))
    if rng.random() < 0.25:
        travel["durations"] = random_matrix(rng, len(places))
    if "distances" in travel and rng.random() < 0.2:
        travel["distances"] = [[leg or rng.randint(0, 2) for leg in row] for row in travel["distances"]]
    if "profile" in rules:
        given = rng.choice([["distances"], ["durations"], ["distances", "durations"]])
        travel["profiles"] = {"other": {name: random_matrix(rng, len(places)) for name in given}}
    names = [f"v{index}" for index in range(rng.choice([1, 2, 2]))]
    # Without windows, five requests have too many orders to try.
    timed = 0.85 if requests > 4 else rng.choice([0, 0.5, 0.85, 0.85])
    items = [_request(rng, uses, f"r{index}", places, names, timed) for index in range(requests)]
    vehicles = [_vehicle(rng, uses, name, places) for name in names]
    problem = Problem(
        places,
        items,
        vehicles,
        objective=rng.choice(["cost", "cost", "vehicles-then-cost"]),
        incompatible=random_incompatibilities(rng),
        pickups_first=rng.random() < 0.1,
        remarks=["a remark"] if uses("notes") else [],
        **travel,
    )
    for request in items:
        if uses("on board", 0.4):
            problem = _put_on_board(rng, problem, request)
    return problem


def _request(rng, uses, name, places, vehicles, timed):
    begins = rng.randint(5, 70)

    def visit(opens):
        fields = {"service": rng.choice([0, 0, 1, 2.5, 6])}
        if uses("windows"):
            second = opens + rng.randint(15, 40)
            fields["windows"] = [(opens, opens + rng.randint(0, 14)), (second, second + rng.randint(5, 25))]
        elif rng.random() < timed:
            fields["window"] = (opens, opens + rng.randint(15, 55))
        if uses("setup"):
            fields["setup"] = rng.choice([2, 5, 9])
        if uses("by vehicle", 0.4):
            fields[rng.choice(["service_by_vehicle", "setup_by_vehicle"])] = {
                rng.choice(vehicles): rng.randint(0, 9)
            }
        if uses("notes"):
            fields["notes"] = {"phone": "0123"}
        return Visit(rng.choice(places).id, **fields)

    pickup, delivery = visit(begins), visit(begins + rng.randint(10, 45))
    if uses("no pickup", 0.45):
        pickup = None
    elif uses("no delivery", 0.4):
        delivery = None
    return Request(
        name,
        pickup,
        delivery,
        **random_cargo(rng, goods=True),
        vehicles=[rng.choice(vehicles)] if uses("vehicles", 0.4) else None,
        penalty=rng.choice([0, 12, 30, 80, 500]) if uses("penalty") else None,
        max_ride_time=rng.randint(18, 60) if delivery and uses("ride time") else None,
        amounts={"volume": rng.randint(0, 4), "seats": rng.randint(0, 2)} if uses("amounts", 0.8) else None,
        returns={"volume": rng.randint(1, 3)} if delivery and uses("returns", 0.5) else None,
        notes={"order": "=1+1"} if uses("notes") else None,
    )


def _vehicle(rng, uses, name, places):
    access = [
        *ACCESS_RULES,
        *["fifo"] * 4 * uses("fifo", 1),
        *ACCESS_RULES[2:] * 3 * uses("rehandle cost", 1),
    ]
    limits = uses("amounts", 0.9) | uses("returns", 0.9)
    fields = {
        "max_duration": ("duration", rng.randint(50, 130)),
        "max_distance": ("distance", rng.randint(35, 80)),
        "max_driving": ("driving", rng.randint(35, 80)),
        "max_stops": ("stops", rng.randint(2, 6)),
        "speed_factor": ("speed", rng.choice([0.8, 1.25, 2])),
        "profile": ("profile", "other"),
        "cost_per_distance": ("rates", rng.choice([0, 0.5, 2])),
        "cost_per_driving": ("rates", rng.choice([0.25, 1])),
        "cost_per_service": ("rates", rng.choice([0, 0.5])),
        "cost_per_duration": ("duration cost", rng.choice([0.25, 1, 3])),
        "rehandle_cost": ("rehandle cost", rng.choice([0.5, 3, 20])),
    }
    return Vehicle(
        name,
        **random_ends(rng, rng.sample(places, 2) if rng.random() < 0.3 else places),
        count=rng.choice([1, 2, 2, None]),
        window=(rng.randint(0, 5), rng.randint(140, 240)) if rng.random() < 0.4 else None,
        fixed_cost=rng.choice([0, 10, 50]),
        rehandle_time=rng.choice([0, 1, 4]),
        **random_hold(rng, access),
        breaks=_breaks(rng, limits) if uses("breaks", 0.85) else (),
        limits={"volume": rng.randint(4, 8), "seats": rng.randint(2, 4)} if limits else None,
        **{field: value for field, (rule, value) in fields.items() if uses(rule, 0.7)},
    )


def _breaks(rng, limits):
    breaks, opens = [], rng.randint(0, 60)
    for _ in range(rng.choice([1, 1, 2, 3])):
        duration, closes = rng.choice([0, 5, 12, 25]), opens + rng.choice([0, 5, 20, 40])
        windows = [(opens, closes), (closes + 15, closes + 20)][: rng.choice([1, 1, 1, 2])]
        most = {"volume": rng.randint(0, 4)} if limits and rng.random() < 0.4 else None
        breaks.append(Break(windows=windows, duration=duration, limits=most))
        opens += duration + rng.randint(0, 40)
    return breaks


def _put_on_board(rng, problem, request):
    """The problem stays as it is where the request does not fit."""
    chosen = rng.choice(problem.vehicles)
    item = {"request": request.id, "compartment": rng.choice(chosen.hold).id}
    with suppress(InputError):
        loaded = chosen.replace(count=1, on_board=[*chosen.on_board, item])
        return problem.replace(
            requests=[r.replace(pickup=None) if r.id == request.id else r for r in problem.requests],
            vehicles=[loaded if vehicle is chosen else vehicle for vehicle in problem.vehicles],
        )
    return problem


def random_day_order(rng, problem, vehicle):
    """Some of the requests in a random order of (request index, is pickup), in the form that plans have."""
    numbers = {request.id: index for index, request in enumerate(problem.requests)}
    on_board = [numbers[item.request] for item in vehicle.on_board]
    taken = {numbers[item.request] for other in problem.vehicles for item in other.on_board}
    others = [index for index in numbers.values() if index not in taken]
    others = rng.sample(others, rng.randint(min(not on_board, len(others)), len(others)))
    loads = [*on_board, *(index for index in others if problem.requests[index].pickup is None)]
    timed = []
    for index in [*on_board, *others]:
        request, time = problem.requests[index], 0
        for visit, is_pickup in ((request.pickup, True), (request.delivery, False)):
            if visit is not None:
                time = max(time + 1, visit.span[0] + rng.uniform(0, 30))
                timed.append((time, index, is_pickup))
    return [(index, True) for index in loads] + [(index, is_pickup) for _, index, is_pickup in sorted(timed)]

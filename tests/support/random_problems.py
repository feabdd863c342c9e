"""Seeded small problems for property tests."""

import random

from stackroute.problem import Compartment, Location, Problem, Request, Vehicle, Visit

GOODS = ["frozen", "fresh", "dry"]
ACCESS_RULES = ["free", "lifo", "rehandle", "rehandle-preventive"]


def mixed_problem(seed, requests=4):
    """Every feature of the problem model, each switched on at random. Some are infeasible."""
    rng = random.Random(seed)
    places, travel = random_map(rng, requests)
    timed = rng.random() < 0.6

    def visit(earliest):
        opens = earliest + rng.randint(0, 40)
        window = (opens, opens + rng.randint(15, 70)) if timed and rng.random() < 0.8 else None
        return Visit(rng.choice(places).id, window, rng.choice([0, 0, 1, 2.5]))

    items = [
        Request(f"r{index}", visit(0), visit(30), **random_cargo(rng, goods=True))
        for index in range(requests)
    ]
    vehicles = [
        Vehicle(
            f"v{index}",
            **random_ends(rng, places),
            count=rng.choice([1, 1, 2, None]),
            window=(rng.randint(0, 5), rng.randint(110, 200)) if timed and rng.random() < 0.5 else None,
            fixed_cost=rng.choice([0, 0, 10, 50]),
            rehandle_time=rng.choice([0, 1, 4]),
            **random_hold(rng, ACCESS_RULES),
        )
        for index in range(rng.choice([1, 1, 2]))
    ]
    if rng.random() < 0.25:
        travel["durations"] = random_matrix(rng, len(places))
    return Problem(
        places,
        items,
        vehicles,
        objective=rng.choice(["cost", "vehicles-then-cost"]),
        incompatible=random_incompatibilities(rng),
        pickups_first=rng.random() < 0.2,
        **travel,
    )


def random_map(rng, requests):
    """Locations, few enough that stops share them, and at times a matrix that is not a metric."""
    count = rng.randint(requests + 1, 3 * requests + 1)
    places = [Location(f"p{index}", rng.randint(0, 20), rng.randint(0, 20)) for index in range(count)]
    return places, {"distances": random_matrix(rng, count)} if rng.random() < 0.4 else {}


def random_matrix(rng, count):
    return [[0 if a == b else rng.randint(0, 25) for b in range(count)] for a in range(count)]


def random_ends(rng, places):
    return {"start": places[0].id, "end": rng.choice([places[0].id, places[0].id, places[-1].id, None])}


def random_cargo(rng, goods):
    return {
        "size": rng.choice([0, 1, 1, 1, 2, 3, 0.1, 1.2]),
        "weight": rng.randint(0, 5),
        "goods": rng.choice([*GOODS, None]) if goods else None,
    }


def random_hold(rng, access_rules):
    compartments = [
        Compartment(
            f"c{index}",
            capacity=rng.choice([None, 2, 3, 3.3, 4, 5]),
            min_capacity=rng.choice([0, 0, 0, 1]),
            access=rng.choice(access_rules),
            accepts=rng.sample(GOODS, 2) if index and rng.random() < 0.3 else None,
        )
        for index in range(rng.choice([0, 1, 1, 1, 2, 2, 2, 3]))
    ]
    return {
        "compartments": compartments,
        "capacity": rng.choice([None, None, 4, 5, 6]),
        "max_weight": rng.choice([None, None, 6, 9]),
    }


def random_incompatibilities(rng):
    return [(rng.choice(GOODS), rng.choice(GOODS)) for _ in range(rng.choice([0, 0, 1, 2]))]

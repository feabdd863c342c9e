"""Seeded problems with one vehicle and no windows, and all their tours."""

import itertools
import math
import random

from stackroute.problem import Compartment, Location, Problem, Request, Vehicle
from tests.support import random_problems as parts


def stack_problem(seed, requests=4):
    """Equal tight stacks, with unequal and zero sizes, shared locations and at times asymmetric costs."""
    rng = random.Random(seed)
    places, travel = parts.random_map(rng, requests)
    stacks, capacity = rng.choice([(1, 4), (1, 9), (2, 2), (2, 3), (2, 3), (3, 2)])
    items = [
        Request(
            f"r{index}", rng.choice(places).id, rng.choice(places).id, rng.choice([0, 1, 1, 1, 1.5, 2, 2])
        )
        for index in range(requests)
    ]
    vehicle = Vehicle("v", count=1, compartments=_stacks(stacks, capacity), **parts.random_ends(rng, places))
    return Problem(places, items, [vehicle], pickups_first=rng.random() < 0.25, **travel)


def corridor_problem(seed, requests=4):
    """Pickups to the west and deliveries to the east, in the same order, so that the hold binds."""
    rng = random.Random(seed)
    places = [Location("depot", 0, 0)] + [
        Location(f"{kind}{index}", offset + 10 * index + rng.randint(0, 12), rng.randint(0, 9))
        for kind, offset in (("p", 0), ("d", rng.choice([25, 60])))
        for index in range(requests)
    ]
    items = [Request(f"r{i}", f"p{i}", f"d{i}", rng.choice([0, 1, 1, 2, 2])) for i in range(requests)]
    stacks = _stacks(*rng.choice([(1, 6), (2, 2), (2, 3), (2, 4), (3, 2)]))
    return Problem(places, items, [Vehicle("v", "depot", None, count=1, compartments=stacks)])


def double_tsp(seed, requests=4):
    """Two regions with nothing charged between their depots; symmetric for even seeds."""
    rng = random.Random(seed)

    def region():
        matrix = parts.random_matrix(rng, requests + 1)
        return (
            matrix
            if seed % 2
            else [[matrix[min(a, b)][max(a, b)] for b in range(requests + 1)] for a in range(requests + 1)]
        )

    regions = {"p": region(), "d": region()}
    nodes = [("p", 0)] + [(kind, number) for kind in "pd" for number in range(1, requests + 1)]
    distances = [
        [
            regions[one][a][b] if one == other else regions[one][a][0] + regions[other][0][b]
            for other, b in nodes
        ]
        for one, a in nodes
    ]
    sizes = [1] * requests if rng.random() < 0.5 else [rng.choice([0, 1, 2]) for _ in range(requests)]
    stacks = rng.choice([1, 2, 2, 2, 3])
    compartments = _stacks(stacks, max(math.ceil(sum(sizes) / stacks), *sizes))
    return Problem(
        [Location(f"{kind}{number}") for kind, number in nodes],
        [Request(f"r{number}", f"p{number}", f"d{number}", size) for number, size in enumerate(sizes, 1)],
        [Vehicle("v", "p0", count=1, compartments=compartments)],
        distances=distances,
        pickups_first=True,
    )


def any_hold_problem(seed, requests=4):
    """Unequal compartments under any access rule, with walls, goods and weight."""
    rng = random.Random(seed)
    corridor = corridor_problem(seed, requests)
    hold = parts.random_hold(rng, ["lifo"] * 6 + parts.ACCESS_RULES)
    return corridor.replace(
        requests=[request.replace(**parts.random_cargo(rng, goods=True)) for request in corridor.requests],
        vehicles=[
            Vehicle("v", "depot", rng.choice(["depot", None]), count=1, fixed_cost=rng.choice([0, 7]), **hold)
        ],
        incompatible=parts.random_incompatibilities(rng),
        pickups_first=rng.random() < 0.2,
    )


KINDS = [stack_problem, corridor_problem, double_tsp, any_hold_problem]


def uneven_hold_problem(seed, requests=4, walls=False):
    """Two or three tight, unequal compartments, most of them stacks, and at times a limit on the weight."""
    rng = random.Random(seed)
    corridor = corridor_problem(seed, requests)
    hold = [
        Compartment(
            f"c{index}", capacity, walls * rng.choice([0, 0, 2]), rng.choice(["lifo", "lifo", "free"])
        )
        for index, capacity in enumerate(rng.sample([2, 3, 4, 6], rng.choice([2, 2, 3])))
    ]
    together, reserved = sum(part.capacity for part in hold), sum(part.min_capacity for part in hold)
    vehicle = corridor.vehicles[0].replace(
        compartments=hold,
        capacity=max(together - rng.randint(1, 4), reserved) if walls else None,
        max_weight=rng.choice([None, 7]),
    )
    items = [item.replace(size=rng.randint(1, 3), weight=rng.randint(1, 3)) for item in corridor.requests]
    return corridor.replace(requests=items, vehicles=[vehicle])


def random_order(rng, requests, pickups_first=False):
    """One of `all_orders`."""
    if pickups_first:
        pickups, deliveries = range(1, requests + 1), range(requests + 1, 2 * requests + 1)
        return rng.sample(pickups, requests) + rng.sample(deliveries, requests)
    items = rng.sample([*range(1, requests + 1)] * 2, 2 * requests)
    return [item + requests * (item in items[:place]) for place, item in enumerate(items)]


def _stacks(count, capacity):
    return [Compartment(f"s{index}", capacity, access="lifo") for index in range(count)]


def all_orders(requests, pickups_first):
    """Every order of the nodes 1..2n in which each pickup i precedes its delivery n + i."""
    items = range(1, requests + 1)
    if pickups_first:
        pairs = itertools.product(itertools.permutations(items), repeat=2)
        return [[*there, *(item + requests for item in back)] for there, back in pairs]

    def extend(order, ready):
        if not ready:
            yield order
        for node in sorted(ready):
            yield from extend(
                [*order, node], ready - {node} | ({node + requests} if node in items else set())
            )

    return list(extend([], set(items)))


def as_stops(order, requests):
    """An order of nodes in the terms of `can_drive`."""
    return [((node - 1) % requests, node <= requests) for node in order]

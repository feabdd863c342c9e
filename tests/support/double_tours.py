"""Seeded pickups-first problems for one vehicle."""

import random

import numpy as np

from stackroute.problem import Compartment, Location, Problem, Request, Vehicle
from tests.support import one_vehicle
from tests.support import random_problems as parts


def stacks(*capacities):
    return [Compartment(f"s{index}", capacity, access="lifo") for index, capacity in enumerate(capacities)]


def from_regions(pickups, deliveries, compartments):
    """A double TSP from the matrices of its two regions, each with its depot first."""
    n = len(pickups) - 1
    distances = np.zeros((2 * n + 1, 2 * n + 1))
    there, back = slice(1, n + 1), [0, *range(n + 1, 2 * n + 1)]
    distances[: n + 1, : n + 1] = pickups
    distances[np.ix_(back, back)] = np.where(np.eye(n + 1), 0, deliveries)
    distances[0, 0], distances[0, n + 1 :], distances[n + 1 :, there] = 0, 0, 0
    distances[there, n + 1 :] = np.add.outer(pickups[1:, 0], deliveries[0, 1:])
    return Problem(
        [Location(str(node)) for node in range(2 * n + 1)],
        [Request(f"r{item}", str(item), str(item + n)) for item in range(1, n + 1)],
        [Vehicle("v", "0", count=1, compartments=compartments)],
        distances=distances,
        pickups_first=True,
    )


def region(rng, requests):
    """Whole or fractional, Euclidean or neither symmetric nor a metric."""
    points = rng.random((requests + 1, 2)) * 100
    euclidean = np.linalg.norm(points[:, None] - points, axis=2)
    matrix = euclidean if rng.random() < 0.6 else rng.random(euclidean.shape) * 100
    return matrix.round() if rng.random() < 0.7 else matrix


def tight_stacks(seed, requests):
    """Two to four stacks, at times unequal, with no room to spare."""
    rng = np.random.default_rng(seed)
    count = rng.choice([2, 2, 2, 3, 4])
    homes = rng.integers(count, size=requests) if seed % 2 else np.arange(requests) % count
    sizes = rng.choice([0.1, 0.2, 0.3], requests) if seed % 3 == 0 else np.ones(requests)
    capacities = np.bincount(homes, sizes, count).tolist()
    problem = from_regions(region(rng, requests), region(rng, requests), stacks(*capacities))
    sized = zip(problem.requests, sizes.tolist(), strict=True)
    return problem.replace(requests=[request.replace(size=size) for request, size in sized])


def one_region(seed, requests):
    """Shared locations, open routes, and a junction whose cost depends on both of its ends."""
    problem = one_vehicle.stack_problem(seed, requests)
    (vehicle,) = problem.vehicles
    count, load = len(vehicle.hold), sum(request.size for request in problem.requests)
    roomy = vehicle.replace(compartments=stacks(*[load / count + seed % 4 / 2] * count))
    return problem.replace(vehicles=[roomy], pickups_first=True)


def with_twins(seed, requests):
    """Some requests have the locations of others, and some of those their size too."""
    problem, rng = tight_stacks(seed, requests), random.Random(seed)
    models = rng.choices(problem.requests[: requests - 1], k=requests)
    copies = zip(problem.requests, models, strict=True)
    return problem.replace(requests=[own.replace(pickup=m.pickup, delivery=m.delivery) for own, m in copies])


def with_any_hold(problem, seed):
    """Unequal compartments under any access rule, with walls, goods and weight."""
    rng, share = random.Random(seed), 3 / max(len(problem.requests), 4)
    hold = parts.random_hold(rng, ["lifo"] * 12 + parts.ACCESS_RULES) | {"max_weight": rng.choice([None, 25])}
    cargo = [parts.random_cargo(rng, goods=True) for _ in problem.requests]
    return problem.replace(
        requests=[
            request.replace(**own | {"size": own["size"] * share})
            for request, own in zip(problem.requests, cargo, strict=True)
        ],
        vehicles=[problem.vehicles[0].replace(fixed_cost=rng.choice([0, 7]), **hold)],
        incompatible=parts.random_incompatibilities(rng),
    )


def any_hold(seed, requests):
    return with_any_hold(one_vehicle.double_tsp(seed, requests), seed)


KINDS = [one_vehicle.double_tsp, tight_stacks, one_region, with_twins, any_hold]

"""Seeded small problems with limits over a route, and with route rules."""

import random
import zlib
from dataclasses import dataclass

from stackroute.problem import Clock, Location
from tests.support.fleet_problems import HOLDS, fleet_problem
from tests.support.random_problems import mixed_problem


def base_problem(seed, requests):
    rng = random.Random(f"base {seed}")
    if rng.random() < 0.6:
        return mixed_problem(seed, requests)
    return fleet_problem(seed, rng.choice(sorted(HOLDS)), requests, width=rng.choice([22, 45]))


def with_limits(problem, seed):
    """Limits on distance and stops that often bind, and more vehicles to make up for them."""
    rng = random.Random(f"limits {seed}")

    def limited(vehicle):
        return vehicle.replace(
            max_distance=rng.choice([None, rng.randint(25, 45), rng.randint(35, 70)]),
            max_stops=rng.choice([None, None, 2, 4, 5, 6]),
            count=vehicle.count and vehicle.count + rng.randint(0, 2),
        )

    return problem.replace(vehicles=[limited(vehicle) for vehicle in problem.vehicles])


@dataclass(frozen=True)
class ArbitraryRule:
    """Forbids and charges routes by a hash, so that no method can exploit any structure of it."""

    seed: int
    forbidden: float
    most_cost: int

    def __call__(self, route):
        text = repr((self.seed, route.vehicle, [(stop.request, stop.action) for stop in route.stops]))
        rng = random.Random(zlib.crc32(text.encode()))
        return None if rng.random() < self.forbidden else rng.randint(0, self.most_cost)


def same_route_for_first_two(route):
    """A part of an allowed route may be forbidden."""
    return None if sum(stop.request in ("r0", "r1") for stop in route.stops) == 2 else 0


def first_in_first_out(route):
    loaded, unloaded = ([s.request for s in route.stops if s.action == a] for a in ("pickup", "delivery"))
    return 0 if loaded == unloaded else None


def long_routes_cost_more(route):
    return 0.75 * len(route.stops) ** 2


def with_rules(problem, seed):
    rng = random.Random(f"rules {seed}")
    arbitrary = ArbitraryRule(seed, rng.choice([0, 0.2, 0.5]), rng.choice([0, 5, 80]))
    rules = [arbitrary, arbitrary, same_route_for_first_two, first_in_first_out, long_routes_cost_more]
    return problem.replace(route_rules=list(dict.fromkeys(rng.sample(rules, rng.choice([1, 1, 2])))))


def limited_problem(seed, requests=4):
    return with_limits(base_problem(seed, requests), seed)


def ruled_problem(seed, requests=4):
    """Route rules, and at times limits too."""
    return with_rules((limited_problem if seed % 3 == 0 else base_problem)(seed, requests), seed)


def road_problem(seed, requests=4):
    """A problem as a planner states it: on latitudes and longitudes, with a clock and a speed."""
    problem = limited_problem(seed, requests)
    places = [Location(p.id, lat=52 + p.y / 111, lon=p.x / 68) for p in problem.locations]
    labels = {"name": "a day", "warnings": ["a doubt"], "clock": Clock()}
    return problem.replace(
        locations=places, durations=None, speed=random.Random(seed).choice([45, 90]), **labels
    )

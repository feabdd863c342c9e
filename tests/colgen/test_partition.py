"""The choice among listed routes against brute force."""

import math
import random
from collections import Counter

import numpy as np

from stackroute._core.master import cheapest_partition
from stackroute.colgen.master.paths import pickups_of
from stackroute.colgen.pricing.reduced_costs import DualMapping
from stackroute.control import StopToken
from tests.support.all_routes import context_for
from tests.support.fleet_problems import two_kinds_problem

REQUESTS, STEPS = 6, 10**8


def listed_routes(seed):
    """Under random duals: the routes by kind, and the requests, cost and reduced cost of each."""
    rng, context = random.Random(seed), context_for(two_kinds_problem(seed, REQUESTS))
    indexed, costs = context.indexed, context.objective.costs
    duals = np.array([rng.uniform(5, 25) for _ in range(REQUESTS)])
    reduced_costs = DualMapping(indexed, costs, [], context.neighbourhoods.flags).at(duals)
    listed = context.pricing.enumerate_routes(context.graphs, reduced_costs, costs, 1e3, 10_000)
    columns = {
        (kind, index): (frozenset(pickups_of(indexed, route.path)), route.cost, route.reduced_cost)
        for kind, routes in enumerate(listed)
        for index, route in enumerate(routes)
    }
    least = min(0, *(reduced for _, _, reduced in columns.values()))
    listed = [[(pickups_of(indexed, r.path), r.cost, r.reduced_cost - least) for r in own] for own in listed]
    return listed, columns


def partitions(columns, left):
    if not left:
        yield frozenset()
        return
    for key, (served, _, _) in columns.items():
        if min(left) in served and served <= left:
            yield from (rest | {key} for rest in partitions(columns, left - served))


def test_the_cheapest_partition_within_the_limits_is_found():
    rng, answers = random.Random(0), Counter()
    for seed in range(4):
        listed, columns = listed_routes(seed)
        least = min(0, *(reduced for _, _, reduced in columns.values()))
        plans = {
            plan: (
                sum(columns[key][1] for key in plan),
                sum(columns[key][2] - least for key in plan),
                sum(kind for kind, _ in plan),
            )
            for plan in partitions(columns, frozenset(range(REQUESTS)))
        }
        excesses = sorted(excess for _, excess, _ in plans.values())
        for _ in range(40):
            fewest, most = sorted((rng.randint(0, 4), rng.randint(2, 6)))
            counts = [rng.randint(1, 4), rng.randint(0, 3)]
            room = excesses[int(len(excesses) * rng.random() ** 4)] + rng.choice([-1e-6, 1e-6])
            allowed = {
                plan: cost if excess < room else math.inf
                for plan, (cost, excess, couriers) in plans.items()
                if fewest <= len(plan) <= most and len(plan) - couriers <= counts[0] and couriers <= counts[1]
            }
            chosen = cheapest_partition(listed, REQUESTS, fewest, most, counts, room, STEPS, StopToken())
            found = allowed[frozenset(chosen)] if chosen else math.inf
            assert math.isclose(found, min(allowed.values(), default=math.inf))
            answers[bool(chosen)] += 1
    assert min(answers[True], answers[False]) > 10


def test_a_search_that_runs_out_of_steps_gives_no_answer():
    listed, _ = listed_routes(0)
    limits = listed, REQUESTS, 0, REQUESTS, [REQUESTS] * 2, 1e5
    assert cheapest_partition(*limits, STEPS, StopToken())
    assert cheapest_partition(*limits, 10, StopToken()) is None

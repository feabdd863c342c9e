"""The problem of each seed of the differential run, and what is known of its optimum beforehand."""

import random
from typing import NamedTuple

import numpy as np

from stackroute import solve
from stackroute.problem import Problem
from stackroute.solving.reasons import evident_infeasibility
from tests.support import double_tours, one_vehicle
from tests.support.exhaustive import Optimum, optima_by_vehicles
from tests.support.extremes import STRAINS, UNITS, in_whole_times
from tests.support.fleet_problems import HOLDS, fleet_problem, two_kinds_problem
from tests.support.random_problems import mixed_problem
from tests.support.ruled_problems import limited_problem, road_problem, ruled_problem
from tests.support.tight_problems import tight_problem
from tests.support.working_days import working_day

PLAIN = "plain"
MODES = (PLAIN, *UNITS, *STRAINS)


def any_fleet(seed, requests):
    return fleet_problem(seed, random.Random(seed).choice(sorted(HOLDS)), requests)


def deep_pile(seed, requests):
    """One vehicle that is short of time, so that it matters what is rehandled, and when."""
    rng = random.Random(f"pile {seed}")
    problem = fleet_problem(seed, rng.choice(["rehandle", "preventive"]), requests, width=rng.randint(30, 45))
    roomy = problem.vehicles[0].replace(capacity=None, rehandle_time=rng.choice([0.5, 1, 2]), fixed_cost=60)
    return problem.replace(vehicles=[roomy], pickups_first=rng.random() < 0.5)


# A generator, the numbers of requests to draw from, and up to how many the exhaustive solver is cheap.
FAMILIES = [
    (mixed_problem, (1, 2, 3, 3, 3), 3),
    (mixed_problem, (3, 4, 4, 5), 3),
    (tight_problem, (3, 3, 4, 5), 5),
    (any_fleet, (2, 3, 4, 5, 6), 6),
    (any_fleet, (7, 8, 9), 0),
    (two_kinds_problem, (3, 5, 7, 8), 5),
    (deep_pile, (4, 4, 5), 4),
    *((generator, (3, 3, 4, 4, 5, 6), 4) for generator in one_vehicle.KINDS),
    (one_vehicle.corridor_problem, (5, 6), 0),
    (lambda seed, n: random.Random(seed).choice(double_tours.KINDS[1:])(seed, n), (3, 4, 5, 6, 7), 4),
]
# Every fifth seed takes one of these, which only the methods for fleets support.
RULED_FAMILIES = [
    (limited_problem, (2, 3, 3, 4), 4),
    (limited_problem, (5, 6, 7), 0),
    (road_problem, (2, 3, 3), 3),
    (ruled_problem, (2, 3, 3, 3), 3),
]
# The seeds that end in this digit take a working day. They are even, so their mode is plain.
WORKING_DAY_SEEDS = 4
# Most problems that need no search to be refused are drawn again.
_EVIDENT_SHARE = 0.15


class Trial(NamedTuple):
    """`optima` has the best plan, if there is one, and perhaps those of other numbers of vehicles.

    It comes from `source`, and is `None` where the methods have only one another to agree with.
    """

    problem: Problem
    optima: list[Optimum] | None
    source: str


def mode_of(seed):
    """Every other seed is plain, and the rest take the modes in turn."""
    return MODES[1 + seed // 2 % (len(MODES) - 1)] if seed % 2 else PLAIN


def trial(seed, mode=None):
    mode = mode or mode_of(seed)
    problem, is_small = draw(seed)
    if seed % 10 == WORKING_DAY_SEEDS and mode in UNITS:
        # The changes of unit do not know all the fields of a working day.
        return Trial(problem, optima_by_vehicles(problem), "the exhaustive solver")
    if mode in STRAINS:
        problem = STRAINS[mode](problem, np.random.default_rng(seed))
    if mode in UNITS and (problem.route_rules or any(v.max_distance for v in problem.vehicles)):
        # Neither a rule's costs nor the tolerance of a limit changes with the unit, so the optimum may.
        problem = UNITS[mode][0](in_whole_times(problem))
    elif mode in UNITS:
        change, factor = UNITS[mode]
        problem = in_whole_times(problem)
        optima = optima_by_vehicles(problem) if is_small else _proved_optimum(problem)
        scaled = [Optimum(vehicles, cost * factor) for vehicles, cost in optima]
        return Trial(change(problem), scaled, "the exhaustive solver" if is_small else "plain units")
    if is_small:
        return Trial(problem, optima_by_vehicles(problem), "the exhaustive solver")
    return Trial(problem, None, "one another")


def draw(seed):
    rng = random.Random(f"problem {seed}")
    generator, sizes, cheap = rng.choice(RULED_FAMILIES if seed % 5 == 3 else FAMILIES)
    if seed % 10 == WORKING_DAY_SEEDS:
        generator, sizes, cheap = working_day, (3, 4, 4, 5), 5
    requests, may_be_evident = rng.choice(sizes), rng.random() < _EVIDENT_SHARE
    while True:
        problem = generator(rng.randrange(2**31), requests)
        if may_be_evident or not evident_infeasibility(problem):
            return problem, requests <= cheap


def _proved_optimum(problem):
    result = solve(problem, iterations=1, time_limit=None)
    if result.stopped_by == "interrupt":
        raise KeyboardInterrupt
    assert result.status in ("optimal", "infeasible")
    return [Optimum(result.vehicles, result.cost)] if result.plan else []

import itertools
import random

import pytest

import stackroute
from stackroute.problem import Compartment, Location, Problem, Request, Vehicle, with_tolerance
from stackroute.separation.dual_feasible import dual_feasible_sizes


@pytest.mark.parametrize("unit", [1, 0.1, 1 / 3, 1e6])
def test_whatever_fits_in_a_stack_measures_at_most_one(unit):
    checked = 0
    for seed in range(60):
        rng = random.Random(seed)
        capacity = rng.randint(10, 15)
        sizes = [rng.randint(0, 10) for _ in range(7)]
        for measure in dual_feasible_sizes([size * unit for size in sizes], with_tolerance(capacity * unit)):
            checked += 1
            for chosen in itertools.product([False, True], repeat=len(sizes)):
                if sum(itertools.compress(sizes, chosen)) <= capacity:
                    assert sum(itertools.compress(measure, chosen)) <= with_tolerance(1)
    assert checked > 30


def test_rounded_cuts_see_that_items_do_not_pack():
    problem = Problem(
        [Location("west", 0, 0), Location("east", 100, 0)],
        [Request(f"r{index}", "west", "east", size) for index, size in enumerate([10, 10, 8])],
        [Vehicle("v", "west", count=1, compartments=[Compartment(name, 14, access="lifo") for name in "ab"])],
    )
    result = stackroute.solve(problem, cuts="rounded")
    assert result.cost == result.statistics["root_bound"] == 400

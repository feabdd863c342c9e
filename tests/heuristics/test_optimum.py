"""On small problems both searches find what exhaustive enumeration does."""

import random

import pytest

from stackroute.heuristics import genetic_search
from stackroute.instances import generate_pdtspms, read
from stackroute.problem import Compartment, Location, Problem, Request, Vehicle, Visit
from tests.heuristics.helpers import METHODS, assert_optimal, checked, fleet_problem
from tests.support.random_problems import mixed_problem, random_map


@pytest.mark.parametrize("seed", range(100))
def test_every_feature_mixed(seed):
    assert_optimal(mixed_problem(seed))


@pytest.mark.parametrize("seed", range(50))
def test_every_feature_mixed_by_the_genetic_search(seed):
    assert_optimal(mixed_problem(seed), genetic_search)


@pytest.mark.parametrize("access", ["free", "lifo", "rehandle", "rehandle-preventive"])
@pytest.mark.parametrize("seed", range(5))
def test_a_fleet_under_each_access_rule(access, seed):
    assert_optimal(fleet_problem(seed, 5, [access], rehandle_time=2))


@pytest.mark.parametrize("seed", range(10))
def test_one_vehicle_with_tight_stacks(seed):
    assert_optimal(generate_pdtspms(instance_class="C2", requests=4, stacks=2, seed=seed))


@pytest.mark.parametrize("seed", range(25))
def test_pickups_first_into_uneven_stacks(seed):
    rng = random.Random(seed)
    places, travel = random_map(rng, 4)
    requests = [
        Request(
            f"r{i}", rng.choice(places).id, rng.choice(places).id, size=rng.choice([0, 1, 2, 3]), weight=1
        )
        for i in range(4)
    ]
    stacks = [Compartment(f"s{i}", rng.randint(2, 5), access="lifo") for i in range(rng.randint(1, 3))]
    limits = {
        "count": rng.randint(1, 2),
        "capacity": rng.choice([None, 6]),
        "max_weight": rng.choice([None, 3]),
    }
    vehicle = Vehicle("v", "p0", rng.choice(["p0", None]), compartments=stacks, **limits)
    assert_optimal(Problem(places, requests, [vehicle], pickups_first=True, **travel))


@pytest.mark.parametrize(("name", "optimum"), [("R00", 694), ("R01", 710), ("R02", 606)])
def test_the_double_tsp_with_full_stacks(name, optimum):
    assert checked(read(name, requests=12, stacks=3, stack_capacity=4), iterations=6000).cost == optimum


@pytest.mark.parametrize("method", METHODS)
def test_requests_that_are_feasible_only_together(method):
    """Each one's stops are the other's only way to be in time."""
    names = ["depot", "a", "b", "a-end", "b-end"]
    durations = [[0 if i == j else 1 if j == i + 1 else 100 for j in range(5)] for i in range(5)]
    requests = [Request(name, Visit(name, (0, 10)), Visit(f"{name}-end", (0, 10))) for name in "ab"]
    problem = Problem(
        [Location(name) for name in names], requests, [Vehicle("v", "depot")], distances=durations
    )
    assert checked(problem, method, iterations=2000).cost == 104


def test_preventive_rehandling_uses_the_time_that_there_is():
    """Only B's delivery has time to rehandle, so A must come out there, although it lies below B."""
    windows = {"A": (1, 60), "Z": (2, 70), "B": (3, 10), "C": (4, 80)}
    requests = [Request(r, Visit("x", (p, p)), Visit("x", (d, d))) for r, (p, d) in windows.items()]

    def problem(access):
        vehicle = Vehicle("v", "x", count=1, rehandle_time=12, compartments=[Compartment("c", access=access)])
        return Problem([Location("x", 0, 0)], requests, [vehicle])

    assert checked(problem("rehandle"), iterations=300) is None
    (route,) = checked(problem("rehandle-preventive"), iterations=300).plan.routes
    assert [set(stop.rehandled) for stop in route.stops[4:]] == [{"A", "Z", "C"}, set(), set(), set()]

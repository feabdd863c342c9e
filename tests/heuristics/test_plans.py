"""At sizes beyond enumeration, every plan checks."""

import random

import pytest

from stackroute.checker import inspect_plan
from stackroute.control import Run, Settings, StopToken
from stackroute.instances import generate_pdtspms, read
from stackroute.problem import Location, Problem, Request, Vehicle, Visit
from tests.heuristics.helpers import METHODS, checked, fleet_problem
from tests.support.random_problems import mixed_problem

pytestmark = pytest.mark.parametrize("method", METHODS)


@pytest.mark.parametrize("seed", range(30))
def test_every_feature_mixed(method, seed):
    """A roomy vehicle that starts at each pickup makes the problem feasible, at a price."""
    problem = mixed_problem(seed, requests=16)
    requests = [
        r.replace(delivery=r.delivery.replace(window=None)) if i % 2 else r
        for i, r in enumerate(problem.requests)
    ]
    requests = [r for r in requests if not r.delivery.window or r.delivery.window[1] > 70]
    taxis = [Vehicle(f"taxi-{r.id}", r.pickup.location, None, count=1, fixed_cost=200) for r in requests]
    problem = problem.replace(requests=requests, vehicles=[*problem.vehicles, *taxis])
    assert checked(problem, method, iterations=600) is not None


@pytest.mark.parametrize(
    "accesses",
    [["free"], ["lifo"], ["lifo", "lifo"], ["free", "lifo"], ["rehandle"], ["rehandle-preventive", "lifo"]],
)
def test_a_fleet_improves_on_its_first_plan(method, accesses):
    problem = fleet_problem(1, 30, accesses, rehandle_time=1, capacity=12)
    first, later = (checked(problem, method, iterations=count) for count in (0, 1500))
    assert (later.vehicles, later.cost) < (first.vehicles, first.cost)


def test_long_single_routes(method):
    assert checked(generate_pdtspms(instance_class="C2", requests=60), method, iterations=200).vehicles == 1
    assert (
        checked(read("R05", requests=66, stacks=3, stack_capacity=22), method, iterations=200).vehicles == 1
    )


def test_a_fleet_that_greedy_insertion_overruns(method):
    problem = fleet_problem(2, 25)
    fewest = checked(problem, iterations=1500).vehicles
    limited = problem.replace(vehicles=[problem.vehicles[0].replace(count=fewest)], objective="cost")
    assert method is not METHODS[0] or checked(limited, method, iterations=0) is None
    assert checked(limited, method, iterations=4000).vehicles == fewest


def test_large_fixed_costs_save_vehicles(method):
    fewest = checked(fleet_problem(2, 25), iterations=1500).vehicles
    problem = fleet_problem(2, 25, objective="cost", fixed_cost=1e5)
    assert checked(problem, method, iterations=3000).vehicles == fewest


@pytest.mark.parametrize("scale", [0, 1e-9, 1e12])
@pytest.mark.parametrize("objective", ["cost", "vehicles-then-cost"])
def test_distances_of_any_magnitude(method, scale, objective):
    places = [Location(f"p{i}", scale * i, 0) for i in range(15)]
    requests = [Request(f"r{i}", f"p{i}", f"p{i + 1}") for i in range(14)]
    problem = Problem(places, requests, [Vehicle("v", "p0", None)], objective=objective)
    assert checked(problem, method, iterations=800).cost == pytest.approx(14 * scale, rel=1e-9, abs=0)


def test_limits_that_fractions_just_meet(method):
    places = [Location("a", 0, 0), Location("b", 0.1, 0), Location("c", 0.3, 0)]
    requests = [Request(f"r{size}", "b", Visit("c", (0, 0.3)), size=size) for size in (0.1, 0.2)]
    problem = Problem(places, requests, [Vehicle("v", "a", count=1, capacity=0.3)])
    assert checked(problem, method, iterations=100).cost == pytest.approx(0.6)


@pytest.mark.parametrize("vehicle", [{"count": 0}, {"capacity": 0.5}, {"window": (0, 1)}])
def test_no_plan_when_a_request_cannot_be_served(method, vehicle):
    problem = Problem(
        [Location("a", 0, 0), Location("b", 5, 0)], [Request("r", "a", "b")], [Vehicle("v", "a", **vehicle)]
    )
    assert checked(problem, method) is None


def test_no_requests(method):
    assert checked(Problem([Location("a", 0, 0)], [], [Vehicle("v", "a")]), method).vehicles == 0


@pytest.mark.parametrize("forbidden", [1e9, 1e15, 1e30, 1e300])
@pytest.mark.parametrize("unit", [0, 1e-6, 1])
def test_forbidden_legs_neither_trap_the_descent_nor_spoil_the_cost(method, forbidden, unit):
    for seed in range(4):
        rng, reports = random.Random(seed), []
        legs = [
            [
                0 if i == j else forbidden if rng.random() < 0.15 else unit * rng.uniform(5, 15)
                for j in range(13)
            ]
            for i in range(13)
        ]
        requests = [Request(f"r{i}", f"p{2 * i + 1}", f"p{2 * i + 2}") for i in range(6)]
        problem = Problem(
            [Location(f"p{i}") for i in range(13)], requests, [Vehicle("v", "p0")], distances=legs
        )
        outcome = method(
            problem, Run(Settings(iterations=30, seed=seed), StopToken(60), report=reports.append)
        )
        assert outcome.stopped_by == "iterations"
        assert reports[-1].cost == pytest.approx(inspect_plan(problem, outcome.plan).cost, rel=1e-9, abs=0)

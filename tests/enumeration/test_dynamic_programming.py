"""The dynamic program against exhaustive search and against M3."""

import functools

import numpy as np
import pytest

import stackroute
from stackroute import Compartment, Location, Problem, Request, Vehicle
from stackroute.control import Run, Settings, StopToken
from stackroute.enumeration import enumerate_tours
from stackroute.enumeration.dynamic_programming import (
    beam_search,
    solve_by_dynamic_programming,
    unsupported_feature,
)
from stackroute.enumeration.dynamic_programming import search as driver
from stackroute.errors import UnsupportedError
from stackroute.models import branch_and_cut
from stackroute.solving.results import require_legal
from tests.support.exhaustive import exhaustive_optimum
from tests.support.one_vehicle import any_hold_problem, corridor_problem, stack_problem

# Small problems end in the quick search, so the one on duals is tested without it.
BOTH_SEARCHES = [solve_by_dynamic_programming, functools.partial(solve_by_dynamic_programming, quick=False)]


def within_scope(problem):
    problem = problem.replace(pickups_first=False)
    if unsupported_feature(problem) is None:
        return problem
    return problem.replace(vehicles=[problem.vehicles[0].replace(capacity=None)])


def assert_proves(problem, cost):
    for search in BOTH_SEARCHES:
        seen = []
        outcome = search(problem, Run(report=seen.append))
        assert outcome.proved
        if cost is None:
            assert outcome.plan is None
            continue
        assert require_legal(problem, outcome.plan).cost == pytest.approx(cost, rel=1e-9, abs=0)
        bounds = [progress.bound for progress in seen] + [outcome.bound]
        assert bounds == sorted(bounds)
        assert outcome.bound == pytest.approx(cost, rel=1e-9, abs=0)


@pytest.mark.parametrize("kind", [stack_problem, corridor_problem, any_hold_problem])
@pytest.mark.parametrize("seed", range(30))
def test_equals_exhaustive_search(kind, seed):
    requests = 1 + seed if seed < 3 else 5 if seed % 3 == 0 and kind is not any_hold_problem else 4
    problem = within_scope(kind(seed, requests))
    optimum = exhaustive_optimum(problem)
    assert_proves(problem, optimum and optimum.cost)


@pytest.mark.parametrize(
    ("instance_class", "stacks", "capacity"), [("C1", 2, 2), ("C1", 1, 9), ("C2", 2, 14), ("C2", 3, 10)]
)
@pytest.mark.parametrize("seed", range(2))
def test_equals_m3(instance_class, stacks, capacity, seed):
    problem = stackroute.generate_pdtspms(
        instance_class=instance_class, requests=7, stacks=stacks, stack_capacity=capacity, seed=seed
    )
    assert_proves(problem, require_legal(problem, branch_and_cut(problem, Run()).plan).cost)


def matrix_problem(distances):
    n = len(distances) // 2
    stacks = [Compartment(name, 1, access="lifo") for name in "ab"]
    return Problem(
        [Location(str(node)) for node in range(len(distances))],
        [Request(f"r{item}", str(item), str(item + n)) for item in range(1, n + 1)],
        [Vehicle("v", "0", count=1, compartments=stacks)],
        distances=distances,
    )


@pytest.mark.parametrize("unit", [1e-310, 1e-7, 0.1, 1, 1e12])
@pytest.mark.parametrize("forbidden", [0, 1e9, 1e30])
def test_costs_of_any_magnitude(unit, forbidden):
    distances = np.random.default_rng(0).integers(1, 10, (9, 9)) * float(unit)
    distances[1, 5] = forbidden  # on the tour that a cold search starts from
    problem = matrix_problem(distances)
    assert_proves(problem, exhaustive_optimum(problem).cost)


@pytest.mark.parametrize("cost", [0, 0.1])
def test_every_tour_may_cost_the_same(cost):
    assert_proves(matrix_problem(np.full((41, 41), cost)), 41 * cost)


def test_the_largest_problem():
    line = np.array([0, *range(1, 62, 2), *range(2, 63, 2)])
    order = np.random.default_rng(0).permutation(31) + 1
    places = line[[0, *order, *(order + 31)]]
    problem = matrix_problem(np.abs(places[:, None] - places) * 1.0)
    assert_proves(problem.replace(vehicles=[problem.vehicles[0].replace(end=None)]), 62)


def test_a_stopped_search_keeps_its_plan_and_a_proved_bound():
    problem = stackroute.generate_pdtspms(requests=10, stacks=2, stack_capacity=2)
    optimum = enumerate_tours(problem, Run())
    for reports in (1, 4, 9):
        stop, seen = StopToken(), []

        def report(progress, stop=stop, seen=seen, reports=reports):
            seen.append(progress)
            if len(seen) == reports:
                stop.interrupt()

        outcome = enumerate_tours(problem, Run(stop=stop, report=report))
        assert (outcome.proved, outcome.stopped_by) == (False, "interrupt")
        assert 0 < outcome.bound <= optimum.bound <= require_legal(problem, outcome.plan).cost


def test_the_memory_limit_bounds_the_width():
    problem = stackroute.generate_pdtspms(requests=25, stacks=2, stack_capacity=3)
    outcome = enumerate_tours(problem, Run(Settings(memory_limit=1, cuts="none")))
    assert (outcome.proved, outcome.stopped_by) == (False, "memory_limit")
    assert outcome.statistics["states"] * 13 < 20e6


def test_a_pass_that_outgrows_its_memory_ends_the_search_but_not_the_run(monkeypatch):
    monkeypatch.setattr(driver, "resident_megabytes", lambda: -1e9)
    outcome = enumerate_tours(stackroute.generate_pdtspms(requests=12), run := Run())
    assert (outcome.proved, outcome.stopped_by, run.stop.reason()) == (False, "memory_limit", None)


def test_a_wide_pass_in_its_own_thread_proves_the_same(monkeypatch):
    problem = stackroute.generate_pdtspms(requests=8)
    expected = enumerate_tours(problem, Run())
    monkeypatch.setattr(beam_search, "_SLOW_WIDTH", 0)
    outcome = enumerate_tours(problem, Run())
    assert (outcome.proved, outcome.bound) == (True, expected.bound)


def test_the_memory_limit_may_be_infinite():
    problem = stackroute.generate_pdtspms(requests=4)
    assert enumerate_tours(problem, Run(Settings(memory_limit=float("inf")))).proved


def test_what_it_cannot_honour_is_refused_by_name():
    small = within_scope(stack_problem(2))
    walls = Vehicle("v", small.vehicles[0].start, count=1, capacity=3, compartments=[*map(Compartment, "ab")])
    for problem, feature in [
        (small.replace(vehicles=[walls]), "movable walls"),
        (small.replace(vehicles=[walls.replace(count=2)]), "more than one vehicle"),
        (stackroute.generate_pdtspms(requests=32), "more than 31 requests"),
    ]:
        with pytest.raises(UnsupportedError, match=feature):
            enumerate_tours(problem, Run())


def test_the_many_ways_to_load_the_best_tour_need_not_be_listed():
    line = np.arange(25) * 0.1
    problem = matrix_problem(np.abs(line[:, None] - line))
    stacks = [Compartment(str(number), access="lifo") for number in range(12)]
    problem = problem.replace(vehicles=[Vehicle("v", "0", count=1, compartments=stacks)])
    detours = np.random.default_rng(0).random((25, 25)) * 0.3
    settings = Settings(memory_limit=driver.resident_megabytes() + 200)
    outcome = enumerate_tours(problem.replace(distances=problem.distances + detours), Run(settings))
    assert outcome.proved
    assert outcome.statistics["width"] < 10_000

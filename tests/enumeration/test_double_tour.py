"""The enumeration of tour pairs, against the exhaustive solver, against M3 and at the extremes."""

import numpy as np
import pytest

import stackroute
from stackroute.control import Run, Settings, StopToken
from stackroute.enumeration.double_tour import search, solve_double_tour, unsupported_feature
from stackroute.errors import UnsupportedError
from stackroute.solving.results import require_legal
from tests.support.double_tours import KINDS, from_regions, region, stacks, tight_stacks
from tests.support.exhaustive import exhaustive_optimum


def proved_cost(problem, start=None, **settings):
    """The cost of the plan, or `None` if there is provably none. Every bound on the way must hold."""
    seen = []
    outcome = solve_double_tour(problem, Run(Settings(**settings), start=start, report=seen.append))
    assert outcome.proved
    if outcome.plan is None:
        return None
    cost = require_legal(problem, outcome.plan).cost
    assert outcome.bound == pytest.approx(cost, rel=1e-11)
    assert max(progress.bound for progress in seen) <= cost * (1 + 1e-11)
    return cost


def assert_every_way_finds(cost, problem, monkeypatch):
    expected = None if cost is None else pytest.approx(cost, rel=1e-11)
    assert proved_cost(problem) == expected
    monkeypatch.setattr(search, "_FIRST_TOURS", 1)
    assert proved_cost(problem, memory_limit=0) == expected
    assert proved_cost(problem, threads=3, iterations=5) == expected
    if cost is not None and (start := stackroute.solve(problem, method="heuristic", iterations=0).plan):
        assert proved_cost(problem, start) == expected


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", KINDS)
def test_the_optimum_is_the_exhaustive_one(kind, seed, monkeypatch):
    problem = kind(seed, 5 if seed == 11 else [2, 3, 4, 4][seed % 4])
    optimum = exhaustive_optimum(problem)
    assert_every_way_finds(optimum and optimum.cost, problem, monkeypatch)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", KINDS)
def test_the_optimum_is_that_of_m3(kind, seed, monkeypatch):
    problem = kind(20 + seed, 7)
    result = stackroute.solve(problem, method="branch-and-cut", time_limit=None)
    assert_every_way_finds(result.cost, problem, monkeypatch)


@pytest.mark.parametrize(
    ("name", "requests", "count", "cost"),
    [("R00", 12, 3, 694), ("R00", 14, 2, 774), ("R00", 16, 2, 804), ("R01", 24, 4, 859)],
)
def test_known_optima(name, requests, count, cost):
    problem = stackroute.read(name, requests=requests, stacks=count)
    assert proved_cost(problem) == proved_cost(problem, threads=2, memory_limit=1) == cost


@pytest.mark.parametrize(("requests", "count", "cost"), [(33, 1, 1682), (33, 33, 911)])
def test_plain_tsps_need_no_round(requests, count, cost):
    problem = stackroute.read("R00", requests=requests, stacks=count)
    outcome = solve_double_tour(problem, Run())
    assert (outcome.proved, require_legal(problem, outcome.plan).cost) == (True, cost)
    assert outcome.statistics["rounds"] == 0


def test_no_round_misses_a_pair_just_below_its_cutoff(monkeypatch):
    monkeypatch.setattr(search, "_FIRST_TOURS", 1)
    for seed in range(60):
        problem = from_regions(*np.random.default_rng(seed).integers(1, 12, (2, 8, 8)), stacks(4, 3))
        # `proved_cost` holds each round's bound against the final cost.
        assert proved_cost(problem, iterations=0) is not None


def test_a_plan_that_needs_a_cost_beyond_the_largest_is_not_called_optimal():
    matrix = np.full((4, 4), 1e250)
    outcome = solve_double_tour(from_regions(matrix, matrix, stacks(2, 2)), Run())
    assert outcome.plan is not None
    assert not outcome.proved


def test_a_single_request():
    problem = from_regions(np.array([[0, 1], [2, 0]]), np.array([[0, 4], [8, 0]]), stacks(1, 1))
    assert proved_cost(problem) == 15


@pytest.mark.parametrize("capacities", [(35, 35), (30, 20, 20), (70,)])
def test_more_items_than_a_word_has_bits(capacities):
    ring = 5.0 - 4 * np.roll(np.eye(71), 1, axis=1)
    swapped = [*range(68), 69, 68, 70]
    problem = from_regions(ring.T, ring[np.ix_(swapped, swapped)], stacks(*capacities))
    assert proved_cost(problem, iterations=0) == 142 + 12 * (len(capacities) == 1)


@pytest.mark.parametrize("forbidden", [1e9, 1e15, 1e30, 1e307])
@pytest.mark.parametrize("seed", range(2))
def test_a_huge_cost_does_not_blur_the_small_ones(seed, forbidden, monkeypatch):
    rng = np.random.default_rng(seed)
    pickups, deliveries = region(rng, 4), region(rng, 4)
    pickups[0, 1] = pickups[2, 1] = pickups[3, 0] = deliveries[1, 2] = deliveries[4, 3] = forbidden
    problem = from_regions(pickups, deliveries, stacks(2, 2))
    assert_every_way_finds(exhaustive_optimum(problem).cost, problem, monkeypatch)


@pytest.mark.parametrize("seed", [0, 2])
def test_a_huge_whole_cost_between_the_tours_does_not_hide_its_last_digits(seed):
    distances = np.random.default_rng(seed).integers(1, 10, (7, 7)).astype(float)
    distances[1:4, 4:] += 1e15
    problem = from_regions(np.ones((4, 4)), np.ones((4, 4)), stacks(2, 2)).replace(distances=distances)
    assert proved_cost(problem) == exhaustive_optimum(problem).cost


@pytest.mark.parametrize("cost", [0, 1e-310, 0.1])
def test_equal_costs_are_not_enumerated(cost):
    matrix = np.full((21, 21), cost)
    assert proved_cost(from_regions(matrix, matrix, stacks(10, 10))) == pytest.approx(
        42 * cost, rel=1e-9, abs=0
    )


def test_the_ties_of_one_tour_are_not_enumerated():
    pickups = region(np.random.default_rng(0), 20)
    tied = from_regions(pickups, np.full((21, 21), 0.1), stacks(10, 10))
    assert proved_cost(tied) == pytest.approx(
        proved_cost(from_regions(pickups, 0 * pickups, stacks(20))) + 2.1
    )


def test_a_stopped_search_has_a_plan_and_a_bound_that_rises():
    problem, bounds = stackroute.read("R00", requests=16, stacks=2), []
    for rounds in (1, 2, 3):
        stop, seen = StopToken(), set()

        def count(progress, stop=stop, seen=seen, rounds=rounds):
            seen.add(progress.bound)
            if len(seen) > rounds:
                stop.interrupt()

        outcome = solve_double_tour(problem, Run(stop=stop, report=count))
        assert (outcome.proved, outcome.stopped_by) == (False, "interrupt")
        assert outcome.bound <= 804 <= require_legal(problem, outcome.plan).cost
        bounds.append(outcome.bound)
    assert bounds[0] < bounds[1] < bounds[2]


def test_no_time_still_gives_a_plan():
    problem = stackroute.read("R00", requests=33)
    outcome = solve_double_tour(problem, Run(stop=StopToken(0)))
    assert (outcome.proved, outcome.stopped_by) == (False, "time_limit")
    assert 0 < outcome.bound <= 911 < require_legal(problem, outcome.plan).cost


def test_a_large_problem_ends_with_the_heuristic_and_keeps_its_bound():
    problem = stackroute.read("R00", requests=33)
    outcome = solve_double_tour(problem, Run(stop=StopToken(0.3)))
    assert (outcome.proved, outcome.stopped_by) == (False, "time_limit")
    assert 0 < outcome.bound <= 1063 <= require_legal(problem, outcome.plan).cost


def test_stacks_that_take_too_few_items_are_refuted_by_counting():
    matrix = np.ones((42, 42))
    assert proved_cost(from_regions(matrix, matrix, stacks(*[10.5] * 4))) is None


def test_other_problems_are_refused_by_name():
    problem = tight_stacks(0, 3)
    assert unsupported_feature(problem) is None
    assert "vehicle" in unsupported_feature(problem.replace(vehicles=[problem.vehicles[0].replace(count=2)]))
    with pytest.raises(UnsupportedError, match="deliveries between the pickups"):
        solve_double_tour(problem.replace(pickups_first=False), Run())

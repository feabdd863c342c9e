"""A huge fixed cost does not drown the distances."""

import itertools

import pytest

import stackroute
from stackroute.checker import inspect_plan
from tests.support.branch_and_price import assert_bound_holds, priced_case, run_search
from tests.support.exhaustive import exhaustive_optimum
from tests.support.fleet_problems import fleet_problem


@pytest.mark.parametrize("objective", ["cost", "vehicles-then-cost"])
@pytest.mark.parametrize("fixed_cost", [1e9, 1e12])
def test_the_distance_is_the_least_for_the_fewest_vehicles(objective, fixed_cost):
    for seed, hold in itertools.product((2, 3), ("free", "stack")):
        _, distances = priced_case(seed, hold, objective, 0)
        (problem, optima), reports = priced_case(seed, hold, objective, fixed_cost), []
        without = "heuristic" if seed == 2 else "none"
        outcome = run_search(problem, report=reports.append, without=without, iterations=0)
        verdict = inspect_plan(problem, outcome.plan)
        assert outcome.proved
        assert not verdict.violations
        assert (verdict.vehicles, verdict.distance) == pytest.approx(min(distances), abs=1e-9)
        for progress in reports:
            assert_bound_holds(problem, optima, progress.bound, progress.vehicles)


@pytest.mark.parametrize("seed", [2, 5])
def test_unequal_fixed_costs_that_drown_the_distance_give_no_proof(seed):
    problem = fleet_problem(seed, "stack", 6).replace(objective="cost")
    own = problem.vehicles[0].replace(id="own", fixed_cost=0, count=0)
    fleet = [
        own.replace(id="small", count=1, capacity=0),
        own.replace(id="hired", fixed_cost=1e12, count=None),
    ]
    problem = problem.replace(vehicles=fleet)
    result = stackroute.solve(problem, method="branch-and-price")
    assert (result.status, result.stopped_by) == ("feasible", None)
    assert result.bound <= exhaustive_optimum(problem).cost <= result.cost + 1e-3

"""Bounds hold at every moment."""

import itertools
from unittest import mock

import pytest

from stackroute.checker import inspect_plan
from stackroute.colgen.cuts.vehicle_bound import vehicles_by_master
from stackroute.colgen.statistics import SearchStatistics
from stackroute.colgen.tree import artificial_bound
from stackroute.control import StopToken
from tests.support.all_routes import context_for
from tests.support.branch_and_price import (
    BARE,
    assert_bound_holds,
    case,
    disagreement,
    one_route_each,
    priced_case,
    run_search,
)
from tests.support.exhaustive import best_of, exhaustive_optimum
from tests.support.fleet_problems import HOLDS, fleet_problem, two_kinds_problem


def with_objective(seed, objective):
    problem = two_kinds_problem(seed, 6) if seed % 2 else fleet_problem(seed, list(HOLDS)[seed // 2], 6)
    return problem.replace(objective=objective)


def test_the_vehicle_bound_never_exceeds_the_fewest_vehicles():
    met = 0
    for seed in range(16):
        problem, optimum = case(with_objective, seed, "vehicles-then-cost")
        context = context_for(problem, without="heuristic")
        bound, _ = vehicles_by_master(context)
        assert optimum is None or bound <= optimum.vehicles
        met += optimum is not None and bound == optimum.vehicles > 1
    assert met


def stopped_at(report_number, problem, **settings):
    stop, reports = StopToken(), itertools.count()

    def report(progress):
        if next(reports) == report_number:
            stop.interrupt()

    return run_search(problem, stop, report, **settings)


@pytest.mark.parametrize("objective", ["cost", "vehicles-then-cost"])
@pytest.mark.parametrize("without", [BARE, ("route-enumeration",)])
def test_a_search_that_is_stopped_has_valid_bounds(objective, without):
    bounded = 0
    for seed, number in itertools.product(range(5), [0, 2, 5, 9, 15]):
        problem, optimum = case(with_objective, seed, objective)
        outcome = stopped_at(number, problem, without=without, cuts="none", iterations=0)
        if outcome.proved:
            assert disagreement(problem, outcome, optimum) is None
            continue
        assert outcome.stopped_by == "interrupt"
        if optimum is None:
            continue
        assert outcome.vehicles_bound <= optimum.vehicles
        vehicles = outcome.plan and inspect_plan(problem, outcome.plan).vehicles
        if outcome.bound is not None and (objective == "cost" or vehicles == optimum.vehicles):
            assert outcome.bound <= optimum.cost + 1e-9
            bounded += outcome.bound > 0
    assert bounded or (objective != "cost" and without == BARE)


def stopped_in_job(number, problem, **settings):
    """Stops just as an LP, a pricing, a fixing of arcs or any other timed job begins."""
    stop, jobs, timing = StopToken(), itertools.count(), SearchStatistics.timing

    def interrupting(statistics, job):
        if next(jobs) == number:
            stop.interrupt()
        return timing(statistics, job)

    with mock.patch.object(SearchStatistics, "timing", interrupting):
        return run_search(problem, stop, **settings)


@pytest.mark.parametrize(
    ("seed", "hold", "objective", "fixed_cost"),
    [(2, "stack", "cost", 15), (2, "stack", "cost", 1e9), (3, "stacks", "vehicles-then-cost", 15)],
)
def test_bounds_hold_whichever_job_is_stopped(seed, hold, objective, fixed_cost, monkeypatch):
    monkeypatch.setattr(artificial_bound, "_FIRST_GAP", 1e-4)
    problem, optima = priced_case(seed, hold, objective, fixed_cost)
    optimum, start, bounds = best_of(problem, optima), one_route_each(problem), set()
    for number in (int(1.6**power) for power in itertools.count(2)):
        outcome = stopped_in_job(number, problem, start=start, cuts="none")
        if outcome.proved:
            break
        assert outcome.vehicles_bound <= optimum.vehicles
        assert_bound_holds(problem, optima, outcome.bound, len(outcome.plan.routes))
        bounds.add(outcome.bound)
    assert disagreement(problem, outcome, optimum) is None
    assert len(bounds) > 1


def test_every_reported_bound_is_valid():
    for seed in range(10):
        (problem, optimum), reports = case(with_objective, seed, "cost"), []
        run_search(problem, report=reports.append, cuts="none")
        if optimum:
            assert 0 < max(each.bound or 0 for each in reports) <= optimum.cost + 1e-9


def test_too_little_memory_proves_nothing():
    problem = fleet_problem(0, "stacks")
    outcome = run_search(problem, memory_limit=0.001)
    assert (outcome.proved, outcome.stopped_by) == (False, "memory_limit")
    assert (outcome.bound or 0) <= exhaustive_optimum(problem).cost

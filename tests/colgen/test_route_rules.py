"""Rules that are only a function of a whole route."""

import itertools
import random

import numpy as np
import pytest

from stackroute.colgen.pricing import oracle
from stackroute.colgen.pricing.beam_control import EXACT
from stackroute.control import StopToken
from tests.colgen.test_pricing import THRESHOLD, RandomDuals
from tests.support.all_routes import context_for, routes_of
from tests.support.branch_and_price import (
    BARE,
    assert_bound_holds,
    assert_optimal,
    case,
    case_by_vehicles,
    one_route_each,
    random_settings,
    run_search,
)
from tests.support.exhaustive import best_of, exhaustive_optimum
from tests.support.fleet_problems import HOLDS, fleet_problem
from tests.support.ruled_problems import ArbitraryRule, long_routes_cost_more, ruled_problem

RULE = ArbitraryRule(0, 0.3, 20)


def ruled_fleet(seed, hold, objective="cost", rule=RULE):
    return fleet_problem(seed, hold).replace(objective=objective, route_rules=[rule])


@pytest.mark.parametrize("hold", HOLDS)
def test_exact_pricing_finds_the_best_route_that_the_rule_allows(hold):
    rng = random.Random(hold)
    problem, routes = routes_of(fleet_problem, 0, hold, 5, 28)
    context = context_for(problem.replace(route_rules=[RULE]), ng_size=2)
    for _ in range(4):
        duals = RandomDuals(rng, context, routes)
        found = context.pricing.price(context.graphs, duals.prices, EXACT)
        assert found.exact
        assert found.least == pytest.approx(min(THRESHOLD, *duals.reduced.values()), abs=1e-8)
        assert found.reduced_costs == pytest.approx({path: duals.reduced[path] for path in found.routes})
    assert context.statistics.counts["pricings_by_enumeration"]


@pytest.mark.parametrize("objective", ["cost", "vehicles-then-cost"])
@pytest.mark.parametrize(
    ("without", "evidence"), [(BARE, "arc_fixing_seconds"), ("heuristic", "nodes_enumerated")]
)
def test_the_optimum_with_every_loading_rule_and_valid_bounds_on_the_way(objective, without, evidence):
    seen = 0
    for seed, hold in enumerate(HOLDS):
        (problem, optima), reports = case_by_vehicles(ruled_fleet, seed, hold), []
        problem = problem.replace(objective=objective)
        statistics = assert_optimal(
            problem, best_of(problem, optima), without=without, cuts="none", report=reports.append
        )
        seen += evidence in statistics
        for progress in reports:
            assert_bound_holds(problem, optima, progress.bound, progress.vehicles)
    assert seen


def test_the_optimum_under_random_settings():
    for seed in range(25):
        assert_optimal(*case(ruled_problem, seed, 3), **random_settings(random.Random(seed)))


@pytest.mark.parametrize("objective", ["cost", "vehicles-then-cost"])
def test_a_rule_can_make_a_problem_infeasible(objective):
    def two_requests(route):
        return 0 if len(route.stops) == 4 else None

    assert_optimal(ruled_fleet(2, "stack", objective, two_requests), None)


def test_extra_costs_can_outweigh_a_huge_fixed_cost():
    problem = ruled_fleet(2, "free", rule=lambda route: 3e6 * (len(route.stops) > 2))
    problem = problem.replace(vehicles=[problem.vehicles[0].replace(fixed_cost=1e6)])
    optimum = exhaustive_optimum(problem)
    assert optimum.vehicles == len(problem.requests)
    assert_optimal(problem, optimum)


@pytest.mark.parametrize("extra", [0.01, 1e7])
def test_extra_costs_count_beside_distances_that_are_all_integers(extra):
    problem = fleet_problem(2, "stack").replace(objective="cost")
    places = np.arange(len(problem.locations))
    problem = problem.replace(
        distances=np.zeros((len(places), len(places))),
        vehicles=[problem.vehicles[0].replace(fixed_cost=0)],
        durations=problem.duration(places[:, None], places),
        route_rules=[lambda route: extra * (1 + ArbitraryRule(0, 0, 9)(route))],
    )
    assert_optimal(problem, exhaustive_optimum(problem), start=one_route_each(problem))


def test_a_rule_sees_only_routes_that_serve_each_request_once():
    def rule(route):
        assert len({(stop.request, stop.action) for stop in route.stops}) == len(route.stops)
        return long_routes_cost_more(route) / 100

    problem = fleet_problem(0, "free", 4, 45).replace(route_rules=[rule])
    assert_optimal(problem, exhaustive_optimum(problem), paths="cyclic")


def test_an_error_in_a_rule_reaches_the_caller_whenever_it_comes():
    for failing_call in (0, 10, 40):
        calls = itertools.count()

        def rule(route, calls=calls, failing_call=failing_call):
            if next(calls) == failing_call:
                raise KeyError("from the rule")
            return long_routes_cost_more(route)

        with pytest.raises(KeyError, match="from the rule"):
            run_search(ruled_fleet(2, "free", rule=rule))


@pytest.mark.parametrize("objective", ["cost", "vehicles-then-cost"])
@pytest.mark.parametrize("with_start", [True, False])
def test_a_search_that_is_stopped_has_the_bound_without_the_rules(objective, with_start):
    plain, stop, late_calls = fleet_problem(2, "free").replace(objective=objective), StopToken(), []

    def interrupt_at_long_routes(route):
        if len(route.stops) > 2:
            late_calls.append(stop.stopped())
            stop.interrupt()
        return 1000.0

    ruled = plain.replace(route_rules=[interrupt_at_long_routes])
    outcome = run_search(ruled, stop, start=one_route_each(plain) if with_start else None)
    optimum = exhaustive_optimum(plain)
    assert (outcome.proved, outcome.stopped_by) == (False, "interrupt")
    cheapest = exhaustive_optimum(plain.replace(objective="cost")).cost
    assert 0.9 * cheapest < outcome.bound
    assert with_start or outcome.bound <= cheapest
    assert outcome.vehicles_bound <= optimum.vehicles
    assert not any(late_calls)


def test_without_room_for_the_graph_the_result_has_the_bound_without_the_rules(monkeypatch):
    monkeypatch.setattr(oracle, "_MOST_ARCS", 0)
    problem, optimum = case(ruled_fleet, 2, "free", "cost", long_routes_cost_more)
    outcome = run_search(problem)
    assert (outcome.proved, outcome.stopped_by) == (False, "memory_limit")
    assert 0.9 * exhaustive_optimum(problem.replace(route_rules=None)).cost < outcome.bound < optimum.cost

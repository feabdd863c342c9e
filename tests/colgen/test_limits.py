"""Limits over a route and on the load, which reach the labeling as resources."""

import itertools
import random

import numpy as np
import pytest

from stackroute import Location, Problem, Request, Vehicle, Visit
from stackroute.colgen.cuts.vehicle_bound import vehicles_by_count
from stackroute.colgen.pricing.beam_control import EXACT
from stackroute.colgen.pricing.reduced_costs import DualMapping
from stackroute.problem.indexed import IndexedProblem
from tests.colgen.test_pricing import (
    SWITCHES,
    RandomDuals,
    assert_cheap_routes_survive,
    assert_pricing_is_exact,
    one_kind,
)
from tests.support.all_routes import context_for, routes_of
from tests.support.branch_and_price import assert_optimal, case, meet_half_way, random_settings
from tests.support.fleet_problems import HOLDS, fleet_problem
from tests.support.ruled_problems import limited_problem


def short_routes_problem(seed, hold, requests=5):
    """Wide windows, and limits that forbid many of the routes. Odd seeds break the triangle inequality."""
    rng = random.Random(seed)
    problem = fleet_problem(seed, hold, requests, 40).replace(distances=None)
    places = np.arange(len(problem.locations))
    times = problem.distance(places[:, None], places)
    distances = times * np.random.default_rng(seed).choice([0.3, 1, 2], times.shape) if seed % 2 else times
    vehicle = problem.vehicles[0].replace(max_distance=rng.randint(34, 42), max_stops=6, max_weight=9)
    requests = [request.replace(weight=rng.randint(1, 5)) for request in problem.requests]
    return problem.replace(vehicles=[vehicle], requests=requests, distances=distances, durations=times)


@pytest.mark.parametrize("hold", HOLDS)
def test_pricing_arc_fixing_and_enumeration_respect_the_limits(hold):
    rng = random.Random(hold)
    for seed, without in zip(itertools.cycle(range(2)), SWITCHES, strict=False):
        problem, routes = routes_of(short_routes_problem, seed, hold)
        duals = RandomDuals(rng, context_for(problem, paths="elementary", without=without), routes)
        assert_pricing_is_exact(duals)
        assert_cheap_routes_survive(duals)


def test_pricing_with_limits_and_features_mixed_at_random():
    rng = random.Random(0)
    for seed in range(25):
        problem, routes = routes_of(one_kind, limited_problem, seed, 3)
        assert_pricing_is_exact(RandomDuals(rng, context_for(problem, paths="elementary"), routes))


def test_the_optimum_under_random_settings():
    for seed in range(30):
        assert_optimal(*case(limited_problem, seed), **random_settings(random.Random(seed)))


@pytest.mark.parametrize("hold", ["free", "stacks", "rehandle"])
def test_the_optimum_when_the_directions_meet_half_way(hold, monkeypatch):
    meet_half_way(monkeypatch)
    for seed in range(2):
        assert assert_optimal(*case(short_routes_problem, seed, hold), threads=2)["two_thread_pricings"]


def test_a_lighter_cargo_does_not_dominate_where_a_delivery_is_a_shortcut():
    """From c the only short way on is by B's delivery, though the label without B is earlier and cheaper."""
    names = ["depot", "a", "b", "c", "b'", "end"]
    distances = np.full((6, 6), 50.0) * (1 - np.eye(6))
    for tail, head in ("01", "12", "13", "23", "34", "45", "50"):
        distances[int(tail), int(head)] = 1
    stops = {"A": ("a", "end"), "B": ("b", "b'"), "C": ("c", "end")}
    problem = Problem(
        [Location(name) for name in names],
        [Request(name, Visit(pickup), Visit(delivery)) for name, (pickup, delivery) in stops.items()],
        [Vehicle("van", "depot", max_distance=10)],
        distances=distances,
    )
    context = context_for(problem)
    duals = DualMapping(context.indexed, context.objective.costs, [], context.neighbourhoods.flags)
    found = context.pricing.price((None,), duals.at(np.array([100.0, -60.0, 100.0])), EXACT)
    assert found.least == pytest.approx(6 - 140)


def test_a_path_beyond_a_limit_has_no_loading():
    problem, routes = routes_of(short_routes_problem, 0, "free")
    subproblems, legal = context_for(problem).subproblems, set(routes)
    vehicle = problem.vehicles[0].replace(max_distance=None, max_stops=None, max_weight=None)
    _, unlimited = routes_of(lambda: problem.replace(vehicles=[vehicle]))
    assert len(unlimited) > len(legal) > 0
    assert {path for path in unlimited if subproblems.route(path)} == legal


@pytest.mark.parametrize("limit", [{"max_stops": 4}, {"max_distance": 22}])
def test_a_limit_takes_arcs_out_of_the_graph(limit):
    problem = fleet_problem(0, "free", 6, 60)
    roomy = problem.vehicles[0].replace(capacity=None)
    limited, unlimited = (context_for(problem.replace(vehicles=[v])) for v in (roomy.replace(**limit), roomy))
    assert limited.graphs[0].arcs < 0.6 * unlimited.graphs[0].arcs


@pytest.mark.parametrize(
    ("fleet", "fewest"), [([(None, None)], 1), ([(None, 5)], 4), ([(1, 8), (None, 2)], 4), ([(2, 6)], 3)]
)
def test_a_limit_on_stops_bounds_the_vehicles(fleet, fewest):
    problem = fleet_problem(0)
    van = problem.vehicles[0]
    vehicles = [van.replace(id=f"v{stops}", count=count, max_stops=stops) for count, stops in fleet]
    assert vehicles_by_count(IndexedProblem(problem.replace(vehicles=vehicles))) == fewest

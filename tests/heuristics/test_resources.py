"""Limits on the load and over a route."""

import math
import random

import pytest

from stackroute._core import RouteSearch, StopToken
from stackroute.checker import check
from stackroute.heuristics import genetic_search
from stackroute.instances import read
from stackroute.problem import Location, Plan, Problem, Request, Route, Stop, Vehicle
from tests.heuristics.helpers import METHODS, assert_optimal, checked, compile_problem, fleet_problem
from tests.support.ruled_problems import limited_problem


@pytest.mark.parametrize("seed", range(40))
def test_the_optimum_under_limits(seed):
    assert_optimal(limited_problem(seed), *([genetic_search] if seed % 4 == 0 else []))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("accesses", [["free"], ["lifo"], ["lifo", "lifo"], ["rehandle"]])
def test_a_mixed_fleet_keeps_limits_that_bind(method, accesses):
    problem = fleet_problem(4, 30, accesses, objective="cost", rehandle_time=1, fixed_cost=50)
    problem = problem.replace(requests=[request.replace(weight=request.size) for request in problem.requests])
    free = checked(problem, method, iterations=300).plan
    truck = problem.vehicles[0]
    for limits in ({"max_distance": 110}, {"max_stops": 4}, {"max_weight": 4}):
        fleet = [truck.replace(**limits), truck.replace(id="dear", count=1, fixed_cost=60)]
        limited = problem.replace(vehicles=fleet)
        assert check(limited, free)
        assert checked(limited, method, iterations=300) is not None


@pytest.mark.parametrize("seed", range(30))
def test_an_insertion_is_the_cheapest_that_keeps_the_limits(seed):
    """The cheapest of all often breaks a limit, and must not hide the next."""
    rng = random.Random(seed)
    places = [Location(f"p{i}", rng.uniform(0, 50), rng.uniform(0, 50)) for i in range(11)]
    requests = [
        Request(f"r{i}", f"p{2 * i + 1}", f"p{2 * i + 2}", weight=rng.randint(1, 3)) for i in range(5)
    ]
    van = Vehicle("v", "p0", count=1, max_weight=4)
    start = checked(Problem(places, requests[:4], [van]), iterations=100).plan
    problem = Problem(places, requests, [van])
    stops = [Stop(stop.request, stop.action) for stop in start.routes[0].stops]
    compiled, costs = compile_problem(problem), []
    for i in range(9):
        for j in range(i, 9):
            route = Route(
                "v", [*stops[:i], Stop("r4", "pickup"), *stops[i:j], Stop("r4", "delivery"), *stops[j:]]
            )
            if not check(problem, Plan([route])):
                path = compiled.indexed.path(route)
                costs.append(compiled.indexed.distance(path[:-1], path[1:]).sum())
    search = RouteSearch(compiled.instance, seed, StopToken())
    # An insertion may blink, so the best of several counts.
    found = math.inf
    for _ in range(5):
        search.load(compiled.solution(start).routes)
        search.construct(1)
        found = found if search.best().unassigned else min(found, search.best().cost)
    assert found == pytest.approx(min(costs))


@pytest.mark.parametrize("method", METHODS)
def test_a_removal_that_lengthens_a_route_is_noticed(method):
    """Without the triangle inequality, A's route is short enough only by way of B's stops."""
    names = ["depot", "a", "b", "b-end", "a-end"]
    legs = [[0 if i == j else 1 if j == (i + 1) % 5 else 30 for j in range(5)] for i in range(5)]
    legs[0][2] = legs[3][0] = 0
    requests = [Request(name, name, f"{name}-end") for name in "ab"]
    fleet = [Vehicle("short", "depot", max_distance=10), Vehicle("long", "depot", fixed_cost=1000)]
    problem = Problem([Location(name) for name in names], requests, fleet, distances=legs)
    compiled = compile_problem(problem)
    best = checked(problem, method, iterations=300)
    assert best.cost == 5
    search = RouteSearch(compiled.instance, 0, StopToken())
    search.load(compiled.solution(best.plan).routes)
    for _ in range(100):
        search.anneal(2, 100, 100, 1, math.inf)
        assert not check(problem, compiled.plan(search.current()))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("limits", [{"max_stops": 16}, {"max_weight": 8}, {"max_distance": 650}])
def test_the_double_tsp_keeps_limits(method, limits):
    problem = read("R00", requests=14, stacks=3)
    requests = [request.replace(weight=1) for request in problem.requests]
    problem = problem.replace(requests=requests, vehicles=[problem.vehicles[0].replace(count=3, **limits)])
    assert checked(problem, method, iterations=500).vehicles > 1


@pytest.mark.parametrize("accesses", [["free"], ["lifo"], ["lifo", "lifo"], ["rehandle"]])
def test_limits_that_a_search_never_meets_change_nothing(accesses):
    """So no insertion or block swap is refused wrongly."""
    problem = fleet_problem(2, 25, accesses, rehandle_time=1)
    problem = problem.replace(requests=[request.replace(weight=request.size) for request in problem.requests])
    fleet = [problem.vehicles[0].replace(count=3), problem.vehicles[0].replace(id="other", start="p1")]
    loose = [
        fleet[0].replace(max_weight=8 * len(accesses)),
        fleet[1].replace(max_weight=8 * len(accesses), max_stops=50, max_distance=600),
    ]
    one, other = (checked(problem.replace(vehicles=vehicles), iterations=600) for vehicles in (fleet, loose))
    assert one.plan == other.plan


def test_a_block_swap_that_just_meets_the_limits_is_found():
    """Each full van serves three requests at the other's depot. Moving fewer than all three gains nothing."""
    homes = {"west": "east", "east": "west"}
    places = [Location("west", 0, 0), Location("east", 100, 0)]
    requests, routes = [], []
    for home, away in homes.items():
        own = [Request(f"{home}{i}", place, place) for i, place in enumerate([home] * 3 + [away] * 3)]
        requests += own
        routes.append(
            Route(home, [Stop(r.id, action, "hold") for r in own for action in ("pickup", "delivery")])
        )
    fleet = [Vehicle(home, home, count=1, max_stops=12, max_distance=200) for home in homes]
    compiled = compile_problem(Problem(places, requests, fleet))
    search = RouteSearch(compiled.instance, 0, StopToken())
    search.load(compiled.solution(Plan(routes)).routes)
    assert search.best().cost == 400
    search.descend()
    assert search.best().cost == 0

"""The final plan unloads before it loads at one place, and has the checker's schedule."""

import random

import pytest

from stackroute import solve
from stackroute.checker import inspect_plan
from stackroute.control import Outcome, Run, Settings, StopToken
from stackroute.errors import InternalError
from stackroute.problem import Plan, Route
from stackroute.solving import results
from stackroute.solving.unloading_first import with_unloading_first
from tests.support.plans import LIFO, REHANDLE, bare_route, on_a_line, plan, random_order

AT_THREE = {"pickup": {"location": "3"}, "delivery": {"location": "4"}}


def reordered(problem, text):
    before = inspect_plan(problem, plan(text))
    after = inspect_plan(problem, with_unloading_first(problem, before.plan))
    assert before.violations == after.violations == []
    assert after.cost <= before.cost
    return " ".join("-" * (s.action == "delivery") + s.request for s in after.plan.routes[0].stops)


def test_a_delivery_goes_before_the_pickups_at_its_place():
    problem = on_a_line({"A": {}, "C": AT_THREE, "D": AT_THREE})
    assert reordered(problem, "A C D -A -C -D") == "A -A C D -C -D"


def test_an_item_is_not_carried_past_a_pickup_at_its_place():
    assert reordered(on_a_line({"A": {}, "C": AT_THREE}), "A C -C -A") == "A -A C -C"


def test_nothing_is_rehandled_that_is_no_longer_in_the_way():
    problem = on_a_line({"A": {}, "C": AT_THREE}, holds=[REHANDLE], vehicles=[{"rehandle_cost": 2}])
    assert reordered(problem, "A C -A -C") == "A -A C -C"


def test_a_delivery_never_passes_its_own_pickup():
    there = {"pickup": {"location": "3"}, "delivery": {"location": "3"}}
    assert reordered(on_a_line({"A": {}, "C": there}, holds=[LIFO]), "A C -C -A") == "A -A C -C"


def test_a_move_that_is_illegal_or_dearer_is_not_made():
    requests = {"A": {"delivery": {"service": 5}}, "C": AT_THREE, "D": AT_THREE}
    urgent = {**requests, "C": {**AT_THREE, "pickup": {"location": "3", "window": (0, 3)}}}
    assert reordered(on_a_line(urgent), "A C D -A -C -D") == "A C -A D -C -D"
    assert reordered(on_a_line(requests, pickups_first=True), "A C D -A -C -D") == "A C D -A -C -D"
    for verdict in (None, 1):
        rules = [lambda route, verdict=verdict: 0 if route.stops[3].request == "A" else verdict]
        assert reordered(on_a_line(requests, route_rules=rules), "A C D -A -C -D") == "A C D -A -C -D"


def test_without_rules_no_pickup_is_left_before_a_delivery_at_its_place():
    for seed in range(30):
        rng = random.Random(seed)
        ends = {f"r{item}": rng.sample("012", 2) for item in range(12)}
        problem = on_a_line(
            {name: {"pickup": {"location": a}, "delivery": {"location": b}} for name, (a, b) in ends.items()}
        )
        before = inspect_plan(problem, Plan([bare_route(problem, random_order(rng, range(12)))]))
        [route] = with_unloading_first(problem, before.plan).routes
        steps = [(ends[stop.request][stop.action == "delivery"], stop.action) for stop in route.stops]
        assert not any(
            steps[at : at + 2] == [(steps[at][0], "pickup"), (steps[at][0], "delivery")] for at in range(23)
        )


def test_a_solve_reorders_and_reschedules_even_its_starting_plan():
    problem = on_a_line({"A": {}, "C": AT_THREE}, vehicles=[{"count": 1}])
    start = Plan([Route("v0", plan("A@1 C@20 -A@30 -C@40").routes[0].stops)])
    [route] = solve(problem, method="heuristic", start=start, iterations=0).routes
    assert [(stop.request, stop.start) for stop in route.stops] == [("A", 1), ("A", 3), ("C", 3), ("C", 4)]


def test_a_reordering_that_beats_a_proof_is_noticed():
    problem = on_a_line({"A": {}, "C": AT_THREE}, holds=[REHANDLE], vehicles=[{"rehandle_cost": 2}])
    run = Run(Settings(), StopToken(10))
    with pytest.raises(InternalError, match="contradicts the checked plan, which costs 8"):
        results.build_result(problem, run, "m", Outcome(plan("A C -A -C"), proved=True, bound=10), ())

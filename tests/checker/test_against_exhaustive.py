import itertools
import random
from collections import Counter

import pytest

from stackroute.checker import check, inspect_plan
from stackroute.problem import Plan, Route
from tests.support.exhaustive import can_drive
from tests.support.plans import bare_route, on_a_line, random_order
from tests.support.random_problems import ACCESS_RULES, GOODS, mixed_problem
from tests.support.ruled_problems import limited_problem, ruled_problem


def agrees(problem, vehicle, order):
    """Asserts that the checker and the reference agree on a bare route, and returns their answer."""
    verdict = inspect_plan(problem, Plan([bare_route(problem, order, vehicle.id)]))
    legal = can_drive(problem, vehicle, order)
    assert legal == (not verdict.violations), (problem, vehicle.id, order, verdict.violations)
    if legal:
        assert inspect_plan(problem, verdict.plan) == verdict
    return legal


@pytest.mark.parametrize("requests", [3, 4, 6])
def test_bare_routes_with_all_features_mixed(requests):
    answers = []
    for seed in range(120):
        problem, rng = mixed_problem(seed, requests), random.Random(seed)
        for vehicle in problem.vehicles:
            answers += [agrees(problem, vehicle, random_order(rng, range(requests))) for _ in range(3)]
    assert 50 < sum(answers) < len(answers) - 50


@pytest.mark.parametrize("generator", [limited_problem, ruled_problem])
def test_bare_routes_under_limits_and_route_rules(generator):
    kinds = Counter()
    for seed in range(150):
        problem, rng = generator(seed, 3), random.Random(seed)
        for vehicle in problem.vehicles:
            order = random_order(rng, range(3), 0.4)
            kinds["legal"] += agrees(problem, vehicle, order)
            kinds.update({v.kind for v in check(problem, Plan([bare_route(problem, order, vehicle.id)]))})
    assert min(kinds["legal"], kinds["max_distance"], kinds["max_stops"]) > 5
    assert (kinds["route_rule"] > 5) == (generator is ruled_problem)


def tight_case(seed, requests=7):
    """A route whose fate depends on its loading alone, often in equal compartments."""
    rng = random.Random(seed)
    order = random_order(rng, range(requests), rng.choice([0.6, 0.8, 1]))
    items = {
        f"r{item}": {"size": rng.choice([0, 1, 1, 2]), "goods": rng.choice(GOODS)} for item in range(requests)
    }
    pace = rng.choice([0, 1, 2])
    for position, (item, is_pickup) in enumerate(order):
        if pace and rng.random() < 0.5:
            window = (pace * position, pace * position + rng.randint(0, 2))
            items[f"r{item}"]["pickup" if is_pickup else "delivery"] = {"window": window}
    kinds = [
        {
            "access": rng.choice([*ACCESS_RULES, "lifo", "rehandle-preventive"]),
            "capacity": rng.choice([None, 2, 3, 4]),
        }
        for _ in range(rng.choice([1, 2]))
    ]
    problem = on_a_line(
        items,
        vehicles=[{"rehandle_time": 1, "capacity": rng.choice([None, None, 5, 7])}],
        holds=[rng.choice(kinds) for _ in range(rng.choice([1, 2, 2, 3]))],
        incompatible=rng.choice([[], [], [GOODS[:2]]]),
    )
    return problem, order


def test_bare_routes_in_tight_holds():
    cases = (tight_case(seed, 6) for seed in range(400))
    answers = [agrees(problem, problem.vehicles[0], order) for problem, order in cases]
    assert 60 < sum(answers) < 340


def test_any_part_of_a_legal_loading_is_completed():
    completed = 0
    for seed in range(500):
        (problem, order), rng = tight_case(seed, 9), random.Random(seed)
        verdict = inspect_plan(problem, Plan([bare_route(problem, order)]))
        if verdict.violations:
            continue
        fields = ("compartment", "start", "rehandled")
        stops = [
            stop.replace(**{field: None for field in fields if rng.random() < 0.7})
            for stop in verdict.plan.routes[0].stops
        ]
        again = inspect_plan(problem, Plan([Route(None, stops)]))
        assert again.violations == check(problem, again.plan) == [], seed
        for given, filled in zip(stops, again.plan.routes[0].stops, strict=True):
            assert all(getattr(given, field) in (None, getattr(filled, field)) for field in fields)
        completed += 1
    assert completed > 50


def test_vehicles_are_assigned_at_the_least_cost():
    solved = 0
    for seed in range(150):
        rng = random.Random(seed)
        fleet = [
            {
                "count": rng.randint(0, 2),
                "capacity": rng.randint(1, 4),
                "fixed_cost": 9 * rng.random(),
                "end": end,
            }
            for end in ("0", "4", None)
        ]
        problem = on_a_line({name: {"size": rng.randint(1, 3)} for name in "ABC"}, vehicles=fleet)

        def judge(names, problem=problem):
            routes = [bare_route(problem, [(i, True), (i, False)], name) for i, name in enumerate(names)]
            return inspect_plan(problem, Plan(routes))

        first = rng.choice([None, "v0"])
        choices = itertools.product([first] if first else ["v0", "v1", "v2"], *[["v0", "v1", "v2"]] * 2)
        costs = [verdict.cost for verdict in map(judge, choices) if not verdict.violations]
        verdict = judge([first, None, None])
        assert bool(costs) == (not verdict.violations)
        if costs:
            assert verdict.cost == pytest.approx(min(costs))
            solved += 1
    assert solved > 20

import random

import pytest

from stackroute.checker import inspect_plan
from stackroute.problem import Plan
from tests.support.exhaustive import can_drive
from tests.support.plans import bare_route, random_order
from tests.support.random_problems import mixed_problem


def agrees(problem, vehicle, order):
    """Asserts that the checker and the reference agree on a bare route, and returns their answer."""
    verdict = inspect_plan(problem, Plan([bare_route(problem, order, vehicle.id)]))
    legal = can_drive(problem, vehicle, order)
    assert legal == (not verdict.violations), (problem, vehicle.id, order, verdict.violations)
    if legal:
        assert inspect_plan(problem, verdict.plan) == verdict
    return legal


@pytest.mark.parametrize("requests", [2, 3, 4, 6])
def test_bare_routes_with_all_features_mixed(requests):
    answers = []
    for seed in range(250):
        problem, rng = mixed_problem(seed, requests), random.Random(seed)
        for vehicle in problem.vehicles:
            answers += [agrees(problem, vehicle, random_order(rng, range(requests))) for _ in range(3)]
    assert 50 < sum(answers) < len(answers) - 50

"""The enumeration of tour pairs, against the exhaustive solver and against M3."""

import random

import pytest

import stackroute
from stackroute.control import Run, Settings
from stackroute.enumeration.double_tour import search, solve_double_tour
from tests.support import one_vehicle
from tests.support import random_problems as parts
from tests.support.exhaustive import exhaustive_optimum


def one_region(seed, requests):
    """Shared locations, open routes, and a junction whose cost depends on both of its ends."""
    return one_vehicle.stack_problem(seed, requests).replace(pickups_first=True)


def any_hold(seed, requests):
    rng = random.Random(seed)
    problem = one_vehicle.double_tsp(seed, requests)
    hold = parts.random_hold(rng, ["lifo"] * 8 + parts.ACCESS_RULES) | {"max_weight": rng.choice([None, 15])}
    return problem.replace(
        requests=[request.replace(**parts.random_cargo(rng, goods=True)) for request in problem.requests],
        vehicles=[problem.vehicles[0].replace(fixed_cost=rng.choice([0, 7]), **hold)],
        incompatible=parts.random_incompatibilities(rng),
    )


KINDS = [one_vehicle.double_tsp, one_region, any_hold]


def proved_cost(problem, **run):
    """The cost of the checked plan, or `None` if there is provably none."""
    seen = []
    outcome = solve_double_tour(problem, Run(report=seen.append, **run))
    assert outcome.proved
    if outcome.plan is None:
        return None
    verdict = stackroute.inspect_plan(problem, outcome.plan)
    assert not verdict.violations
    assert outcome.bound == pytest.approx(verdict.cost, rel=1e-12)
    bounds = [progress.bound for progress in seen]
    assert bounds == sorted(bounds)
    assert bounds[-1] <= outcome.bound
    return verdict.cost


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("kind", KINDS)
def test_the_optimum_is_the_exhaustive_one(kind, seed, monkeypatch):
    problem = kind(seed, 1 + seed % 5 if seed < 10 else 4 + seed % 2)
    optimum = exhaustive_optimum(problem)
    expected = optimum and pytest.approx(optimum.cost, rel=1e-12)
    assert proved_cost(problem) == expected
    # Many rounds, no tables, and threads.
    monkeypatch.setattr(search, "_FIRST_TOURS", 1)
    assert proved_cost(problem, settings=Settings(memory_limit=0, threads=1 + seed % 3)) == expected

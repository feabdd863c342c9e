import random
from functools import cache

import pytest

from stackroute.checker import inspect_plan
from stackroute.control import Run, Settings, StopToken
from stackroute.heuristics import genetic_search, ruin_and_recreate
from stackroute.heuristics.matrices import travel_matrices
from stackroute.heuristics.search_problem import SearchProblem
from stackroute.problem import Compartment, Location, Problem, Request, Vehicle, Visit
from stackroute.problem.indexed import IndexedProblem
from tests.support.exhaustive import exhaustive_optimum

optimum_of = cache(exhaustive_optimum)
METHODS = [ruin_and_recreate, genetic_search]


def checked(problem, method=ruin_and_recreate, start=None, **settings):
    """The checker's verdict on a method's plan, which must be legal; None without a plan."""
    outcome = method(problem, Run(Settings(**settings), start=start))
    assert not outcome.proved
    if outcome.plan is None:
        return None
    verdict = inspect_plan(problem, outcome.plan)
    assert not verdict.violations
    return verdict


def assert_optimal(problem, *method, iterations=2000):
    verdict, optimum = checked(problem, *method, iterations=iterations), optimum_of(problem)
    assert (verdict is None) == (optimum is None)
    if optimum is not None:
        assert verdict.cost == pytest.approx(optimum.cost)
        assert problem.objective == "cost" or verdict.vehicles == optimum.vehicles


def compile_problem(problem):
    indexed = IndexedProblem(problem)
    return SearchProblem(indexed, travel_matrices(indexed, StopToken()))


def fleet_problem(seed, requests, accesses=("lifo",), objective="vehicles-then-cost", **vehicle):
    """Windows that need several vehicles. Every request can be served alone."""
    rng = random.Random(seed)
    places = [Location(f"p{i}", rng.randint(0, 40), rng.randint(0, 40)) for i in range(2 * requests + 1)]
    items = []
    for index in range(requests):
        opens = rng.randint(60, 200)
        pickup = Visit(f"p{2 * index + 1}", (opens, opens + 40), 5)
        delivery = Visit(f"p{2 * index + 2}", (opens + 30, opens + 110), 5)
        items.append(Request(f"r{index}", pickup, delivery, size=rng.randint(1, 4)))
    hold = [Compartment(f"c{index}", 8, access=access) for index, access in enumerate(accesses)]
    return Problem(places, items, [Vehicle("truck", "p0", compartments=hold, **vehicle)], objective=objective)

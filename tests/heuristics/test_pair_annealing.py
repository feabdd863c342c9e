"""The annealing of pairs of tours for the double TSP."""

import random

import pytest

from stackroute._core import RouteSearch, StopToken
from stackroute.checker import inspect_plan
from stackroute.instances import read
from stackroute.problem import Compartment, Location, Problem, Request, Vehicle
from tests.heuristics.helpers import compile_problem


def annealed(problem, iterations):
    """The cost of a greedy plan, and that after the annealing as the checker has it."""
    compiled = compile_problem(problem)
    search = RouteSearch(compiled.instance, 0, StopToken())
    search.construct(1)
    greedy = search.best().cost
    assert search.anneals_pairs
    search.anneal_pairs(iterations, float("inf"))
    assert search.iterations == iterations
    verdict = inspect_plan(problem, compiled.plan(search.best()))
    assert not verdict.violations
    assert verdict.cost == pytest.approx(search.best().cost)
    return greedy, verdict.cost


def two_regions(requests, stacks, unit):
    """Asymmetric legs, some of them forbidden, and items of several sizes."""
    rng = random.Random(requests)
    size = 2 * requests + 1
    legs = [[unit * rng.choice([1e12, *[rng.uniform(1, 99)] * 19]) for _ in range(size)] for _ in range(size)]
    hauls = [unit * rng.uniform(500, 599) for _ in range(size)]
    for place in range(size):
        legs[place][place] = 0
    for pickup in range(requests):
        legs[pickup][requests:-1] = [hauls[pickup] + haul for haul in hauls[requests:-1]]
    items = [Request(f"r{i}", f"p{i}", f"p{requests + i}", size=rng.randint(1, 2)) for i in range(requests)]
    hold = [Compartment(f"s{i}", 2 * requests // stacks + i, access="lifo") for i in range(stacks)]
    vehicle = Vehicle("v", f"p{size - 1}", count=1, compartments=hold)
    places = [Location(f"p{i}") for i in range(size)]
    return Problem(places, items, [vehicle], distances=legs, pickups_first=True)


@pytest.mark.parametrize(
    ("requests", "stacks", "unit"),
    [(11, 1, 1), (12, 8, 1), (20, 2, 1e-9), (30, 4, 1e9), (62, 3, 1), (63, 3, 1), (126, 5, 1)],
)
def test_annealing_pairs_improves_a_greedy_plan(requests, stacks, unit):
    greedy, cost = annealed(two_regions(requests, stacks, unit), 1500)
    assert cost < greedy


@pytest.mark.parametrize(("name", "optimum"), [("R00", 694), ("R01", 710), ("R02", 606)])
def test_annealing_pairs_alone_finds_the_optimum(name, optimum):
    assert annealed(read(name, requests=12, stacks=3, stack_capacity=4), 6000)[1] == optimum


@pytest.mark.parametrize(("name", "optimum"), [("R03", 882), ("R05", 875), ("R08", 888), ("R09", 827)])
def test_restarting_from_the_elite_pool_finds_the_optimum_of_full_stacks(name, optimum):
    assert annealed(read(name, requests=21, stacks=3, stack_capacity=7), 60_000)[1] == optimum


def test_a_turn_that_depends_on_both_its_ends_is_declined():
    problem = two_regions(11, 2, 1)
    legs = problem.distances.copy()
    legs[3, 15] += 1
    problem = problem.replace(distances=legs)
    assert not RouteSearch(compile_problem(problem).instance, 0, StopToken()).anneals_pairs

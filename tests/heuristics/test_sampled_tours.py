"""The quick annealings of the double TSP."""

import random

import pytest

from stackroute._core import RouteSearch, StopToken
from stackroute.checker import inspect_plan
from stackroute.heuristics.encoding import Encoding
from stackroute.heuristics.matrices import travel_matrices
from stackroute.instances import read
from stackroute.problem import Compartment, Location, Problem, Request, Vehicle


def sampled(problem, iterations):
    """The cost of a greedy plan, and that after sampling as the checker has it."""
    encoding = Encoding(problem, travel_matrices(problem, StopToken()))
    search = RouteSearch(encoding.instance, 0)
    search.construct(1, StopToken())
    greedy = search.best().cost
    assert search.samples_tours
    search.sample_tours(iterations, float("inf"), StopToken())
    assert search.iterations == iterations
    verdict = inspect_plan(problem, encoding.decode(search.best()))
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
def test_sampling_improves_a_greedy_plan(requests, stacks, unit):
    greedy, cost = sampled(two_regions(requests, stacks, unit), 1500)
    assert cost < greedy


@pytest.mark.parametrize(("name", "optimum"), [("R00", 694), ("R01", 710), ("R02", 606)])
def test_sampling_alone_finds_the_optimum(name, optimum):
    assert sampled(read(name, requests=12, stacks=3, stack_capacity=4), 6000)[1] == optimum


@pytest.mark.parametrize(("name", "optimum"), [("R03", 882), ("R05", 875), ("R08", 888), ("R09", 827)])
def test_revisiting_valleys_finds_the_optimum_of_full_stacks(name, optimum):
    assert sampled(read(name, requests=21, stacks=3, stack_capacity=7), 60_000)[1] == optimum


def test_a_turn_that_depends_on_both_its_ends_is_not_sampled():
    problem = two_regions(11, 2, 1)
    legs = problem.distances.copy()
    legs[3, 15] += 1
    problem = problem.replace(distances=legs)
    assert not RouteSearch(Encoding(problem, travel_matrices(problem, StopToken())).instance, 0).samples_tours

"""Set partitioning, the crossovers and the population."""

import math
import random
from functools import cache

import pytest

from stackroute._core import CompactRoute, CompactSolution, RouteSearch, RouteStore, StopToken
from stackroute.checker import check
from stackroute.control import Run, Settings
from stackroute.heuristics import ruin_and_recreate
from stackroute.heuristics.genetic.crossover import order_crossover, split
from stackroute.heuristics.genetic.population import LARGEST, SMALLEST, Population
from stackroute.heuristics.genetic.route_selection import RouteSelection
from stackroute.heuristics.partitioning import SetPartitioning
from stackroute.heuristics.route_exchange import exchange_routes
from stackroute.problem import Vehicle
from tests.heuristics.helpers import compile_problem, fleet_problem


def route(requests, cost, vehicle=0, of=4):
    nodes = [node for request in requests for node in (request, of + request)]
    return CompactRoute(vehicle, nodes, [0] * len(nodes), [0] * len(nodes), cost)


def greedy_solutions(compiled, count):
    searches = [RouteSearch(compiled.instance, seed, StopToken()) for seed in range(count)]
    for search in searches:
        search.construct(compiled.requests)
    return [search.best() for search in searches]


@pytest.mark.parametrize("backend", [None, "highs", "scip"])
@pytest.mark.parametrize(
    ("objective", "count", "cost"), [("cost", 3, 4), ("cost", 1, 9), ("vehicles-then-cost", 3, 9)]
)
def test_partitioning_keeps_to_the_fleet(backend, objective, count, cost):
    fleet = [Vehicle("own", "p0"), Vehicle("hired", "p0", count=count)]
    partitioning = SetPartitioning(
        compile_problem(fleet_problem(0, 4, objective=objective).replace(vehicles=fleet)),
        backend,
    )
    partitioning.add([route([0, 2], 4), route([1, 3], 5), route([3, 1], 7), route([0, 1, 2], 20)])
    partitioning.add([route([0, 3], 2, vehicle=1), route([1], 1, vehicle=1), route([2], 1, vehicle=1)])
    best = CompactSolution([route([0, 1], 6), route([2, 3], 6)])
    found = partitioning.search(best, 0 if backend else 1e6, StopToken())
    assert (partitioning.solve_mip(best, StopToken()) if backend else found).cost == cost


@pytest.mark.parametrize("seed", range(20))
def test_the_compiled_partitioning_finds_the_cheapest_plan(seed):
    rng, requests, unit = random.Random(seed), 9, 10.0 ** (seed % 5 * 3 - 6)
    counts, vehicles_first = [3, rng.randint(0, 2)], seed % 2 == 0
    known = [route(range(first, first + 3), 30 * unit, of=9) for first in (0, 3, 6)]
    routes = [
        route(
            rng.sample(range(requests), rng.randint(1, 4)), rng.uniform(0, 30) * unit, rng.randrange(2), of=9
        )
        for _ in range(70)
    ]

    @cache
    def cheapest(left, used):
        if used[0] > counts[0] or used[1] > counts[1] or (vehicles_first and sum(used) > len(known)):
            return math.inf
        fitting = (one for one in known + routes if left and min(left) in one.nodes and left >= {*one.nodes})
        costs = (
            one.cost
            + cheapest(left - {*one.nodes}, tuple(n + (v == one.vehicle) for v, n in enumerate(used)))
            for one in fitting
        )
        return min(costs, default=math.inf if left else 0)

    store = RouteStore(requests, counts, vehicles_first)
    store.add(routes)
    plan, finished = store.partition(known, 1e7, StopToken())
    assert finished
    assert sorted(node for one in plan for node in one.nodes) == list(range(2 * requests))
    assert sum(one.cost for one in plan) == pytest.approx(
        cheapest(frozenset(range(2 * requests)), (0, 0)), rel=1e-9, abs=0
    )


def test_the_search_partitions_on_the_backend_named():
    outcome = ruin_and_recreate(fleet_problem(0, 30), Run(Settings(iterations=500, backend="scip")))
    assert outcome.backend == "scip"
    assert outcome.statistics["partitionings"] > 0


@pytest.mark.parametrize("accesses", [["free"], ["lifo"], ["lifo", "lifo"], ["rehandle-preventive"]])
def test_local_search_improves_a_grasp_solution(accesses):
    compiled = compile_problem(fleet_problem(3, 30, accesses, objective="cost", rehandle_time=1))
    search = RouteSearch(compiled.instance, 0, StopToken())
    search.build_routes(15)
    built = search.best()
    search.descend()
    assert search.best().cost < built.cost
    assert not check(compiled.indexed.problem, compiled.plan(built))
    assert not check(compiled.indexed.problem, compiled.plan(search.best()))


def test_a_route_exchange_serves_no_request_twice():
    host, donor = greedy_solutions(compile_problem(fleet_problem(0, 30)), 2)
    for seed in range(20):
        child = exchange_routes(host, donor, random.Random(seed))
        nodes = [node for one in child for node in one.nodes]
        assert len(nodes) == len(set(nodes))
        assert len(child) <= host.vehicles
        assert child[0].nodes in [one.nodes for one in donor.routes]


def random_giant(rng, requests, lifo):
    waiting, aboard, nodes = rng.sample(range(requests), requests), [], []
    while waiting or aboard:
        if waiting and (not aboard or rng.random() < 0.5):
            aboard.append(waiting.pop())
            nodes.append(aboard[-1])
        else:
            nodes.append(requests + aboard.pop(-1 if lifo else rng.randrange(len(aboard))))
    return nodes


def assert_paired(nodes, lifo):
    aboard = []
    for node in nodes:
        if node < 9:
            aboard.append(node)
        else:
            assert node - 9 in (aboard[-1:] if lifo else aboard)
            aboard.remove(node - 9)
    assert not aboard


@pytest.mark.parametrize("lifo", [True, False])
def test_the_order_crossover_and_the_split_keep_the_pairs(lifo):
    rng = random.Random(0)
    for _ in range(300):
        one, other = random_giant(rng, 9, lifo), random_giant(rng, 9, lifo)
        child = order_crossover(one, other, *sorted(rng.sample(range(18), 2)), lifo)
        assert sorted(child) == list(range(18))
        assert_paired(child, lifo)
        routes = split(child, 4)
        assert [len(route) for route in routes] == [8, 8, 2]
        for route in routes:
            assert_paired(route, lifo)


def test_the_order_crossover_takes_a_path_from_one_parent_and_the_order_from_the_other():
    one, other = [0, 1, 5, 2, 6, 4, 3, 7], [3, 7, 2, 6, 1, 5, 0, 4]
    assert order_crossover(one, other, 1, 4, lifo=True) == [1, 5, 2, 6, 0, 4, 3, 7]


def test_the_population_drops_twins_and_keeps_its_best():
    compiled = compile_problem(fleet_problem(0, 20))
    population, solutions = Population(compiled.rank), greedy_solutions(compiled, 2 * LARGEST)
    for one in solutions:
        population.add(one)
        population.add(one)
    assert SMALLEST <= len(population.members) < LARGEST
    assert len({member.arcs for member in population.members}) == len(population.members)
    assert min(member.rank for member in population.members) == min(map(compiled.rank, solutions))


def test_pooled_routes_share_no_request_and_keep_to_the_fleet():
    compiled = compile_problem(fleet_problem(0, 30))
    population = Population(compiled.rank)
    for one in greedy_solutions(compiled, 10):
        population.add(one)
    for seed in range(10):
        routes = RouteSelection([3]).offspring(population.members, random.Random(seed))
        nodes = [node for one in routes for node in one.nodes]
        assert 1 <= len(routes) <= 3
        assert len(nodes) == len(set(nodes))

"""The labeling against a search without dominance, under random duals with every kind of row active."""

import itertools
import random

import numpy as np
import pytest

from stackroute import Compartment
from stackroute._core.pricing import Directions
from stackroute.colgen.master.paths import start_nodes
from stackroute.colgen.master.rows import (
    ArcRow,
    SubsetRow,
    arcs_between,
    outflow_cut,
    row_table,
    vehicles_row,
)
from stackroute.colgen.pricing.reduced_costs import DualMapping
from stackroute.control import StopToken
from tests.support.all_routes import coefficient, context_for, routes_of
from tests.support.fleet_problems import HOLDS, fleet_problem
from tests.support.random_problems import mixed_problem
from tests.support.tight_problems import tight_problem

THRESHOLD, BUDGET = -1e-6, 10**9
SWITCHES = ["none", "look-ahead", "symmetry", "empty-symmetry", "dominance-symmetry", "unfolding"]


def random_rows(rng, indexed, subset_size=3):
    requests, stops = range(indexed.requests), range(indexed.stops)
    rows = [vehicles_row(indexed, start_nodes(indexed)).at_least(1).at_most(2)]
    for _ in range(3):
        members = sorted(rng.sample(requests, subset_size))
        remembered = sorted({*members, *rng.sample(requests, rng.randint(0, 3))})
        inside = rng.sample(stops, rng.randint(2, 4))
        rows += [
            SubsetRow(tuple(members), tuple(remembered)),
            outflow_cut("two-path", indexed, tuple(rng.sample(stops, 3)), 2),
            ArcRow("outflow", arcs_between(indexed, inside, inside)).at_least(1),
        ]
    return rows


class RandomDuals:
    """Random duals for the first kind of vehicle, and the reduced costs that they give its routes."""

    def __init__(self, rng, context, routes, subset_size=3):
        self.indexed = indexed = context.indexed
        self.costs = context.objective.costs
        self.pricer, self.graph = context.subproblems.by_type[0].pricer, context.graphs[0]
        self.rows = random_rows(rng, indexed, subset_size)
        duals = [rng.uniform(0, 60) for _ in range(indexed.requests)]
        duals += [rng.uniform(-25 * (row.upper < np.inf), 15 * (row.lower > 0)) for row in self.rows]
        self.duals = np.array(duals)
        self.prices = DualMapping(indexed, self.costs, self.rows, context.neighbourhoods.flags).at(self.duals)
        self.reduced = self.reduced_costs([path for path in routes if context.neighbourhoods.allows(path)])
        self.elementary = {path: cost for path, cost in self.reduced.items() if len(set(path)) == len(path)}

    def reduced_costs(self, paths):
        paid = row_table(self.indexed, self.rows).coefficients(paths) @ self.duals
        return dict(zip(paths, (self.costs.of(paths) - paid).tolist(), strict=True))

    def price(
        self,
        graph,
        directions=Directions.ONE_WAY,
        bounds=False,
        threshold_share=0.0,
        beam=0,
        two_threads=False,
    ):
        return self.pricer.price(
            graph,
            self.prices,
            THRESHOLD,
            beam,
            directions,
            bounds,
            two_threads,
            5,
            threshold_share,
            BUDGET,
            StopToken(),
        )

    def exact_searches(self, graph):
        for directions, (bounds, threshold_share) in itertools.product(
            Directions, [(False, 0), (True, 0), (True, 0.9)]
        ):
            yield self.price(graph, directions, bounds, threshold_share)
        yield self.price(graph, Directions.HALF_WAY, bounds=True, two_threads=True)

    def listed(self, graph, threshold):
        costs = self.costs.arcs
        return self.pricer.enumerate_routes(
            graph, self.prices, costs, threshold, 10_000, BUDGET, None, StopToken()
        )


def least(reduced):
    return min([THRESHOLD, *reduced.values()])


def assert_pricing_is_exact(priced):
    for found in priced.exact_searches(priced.graph):
        assert found.exact
        assert found.least == pytest.approx(least(priced.reduced), abs=1e-8)
        assert found.routes == pytest.approx({path: priced.reduced[path] for path in found.routes})
    # Here a lighter cargo dominates, which may lose a route with a cycle but no other.
    found = priced.price(None)
    assert found.exact
    assert least(priced.reduced) - 1e-8 <= found.least <= least(priced.elementary) + 1e-8
    assert found.routes == pytest.approx({path: priced.reduced[path] for path in found.routes})
    for graph, beam, directions in itertools.product([priced.graph, None], [1, 2], Directions):
        found = priced.price(graph, directions, bounds=True, threshold_share=0.5, beam=beam)
        assert found.least <= least(priced.elementary) + 1e-8
        assert found.routes == pytest.approx({path: priced.reduced[path] for path in found.routes})


def assert_cheap_routes_survive(priced):
    """Returns how many arcs narrowing has dropped."""
    costs = sorted(priced.elementary.values())
    threshold = costs[min(len(costs) - 1, 25)] + 1e-5
    narrow = (
        priced.pricer.fix_arcs(priced.graph, priced.prices, threshold, BUDGET, StopToken()) or priced.graph
    )
    for found in priced.exact_searches(narrow):
        assert found.least == pytest.approx(least(priced.reduced), abs=1e-8)
    cheapest = {}
    cheap = [path for path, cost in priced.elementary.items() if cost < threshold]
    for cost, path in sorted(zip(priced.costs.of(cheap), cheap, strict=True), reverse=True):
        cheapest[frozenset(path)] = cost
    for graph in (priced.graph, narrow):
        if (listed := priced.listed(graph, threshold)) is not None:
            listed = [tuple(route.path) for route in listed]
            assert set(listed) <= set(cheap)
            found = dict(zip(map(frozenset, listed), priced.costs.of(listed), strict=True))
            assert found == pytest.approx(cheapest)
    return priced.graph.arcs - narrow.arcs


@pytest.mark.parametrize("hold", HOLDS)
@pytest.mark.parametrize("paths", ["elementary", "ng", "cyclic"])
def test_pricing_finds_the_cheapest_route(hold, paths):
    rng = random.Random(hold + paths)
    for seed, without in zip(itertools.cycle(range(2)), SWITCHES, strict=False):
        problem, routes = routes_of(fleet_problem, seed, hold, 5, 28, cycles=True)
        context = context_for(problem, paths=paths, ng_size=2, without=without)
        assert_pricing_is_exact(RandomDuals(rng, context, routes))


@pytest.mark.parametrize("hold", HOLDS)
def test_narrowing_keeps_and_listing_lists_every_route_below_the_threshold(hold):
    rng = random.Random(hold)
    for seed, paths in itertools.product(range(2), ["elementary", "ng", "cyclic"]):
        problem, routes = routes_of(fleet_problem, seed, hold, 5, 28, cycles=True)
        priced = RandomDuals(rng, context_for(problem, paths=paths, ng_size=2), routes)
        assert priced.listed(priced.graph, min(priced.elementary.values()) + 1e-5)
        assert assert_cheap_routes_survive(priced) > 0


def queues_problem(seed, accesses):
    problem = fleet_problem(seed, "free", 5, 28)
    parts = [Compartment(str(index), 6 / len(accesses), access=each) for index, each in enumerate(accesses)]
    return problem.replace(vehicles=[problem.vehicles[0].replace(capacity=None, compartments=parts)])


@pytest.mark.parametrize("accesses", [("fifo",), ("fifo", "fifo"), ("fifo", "lifo")], ids="+".join)
def test_pricing_keeps_the_order_of_queues(accesses):
    rng = random.Random(len(accesses))
    for seed, without in zip(itertools.cycle(range(2)), SWITCHES, strict=False):
        problem, routes = routes_of(queues_problem, seed, accesses, cycles=True)
        priced = RandomDuals(rng, context_for(problem, ng_size=2, without=without), routes)
        assert_pricing_is_exact(priced)
        assert_cheap_routes_survive(priced)


def long_routes_problem(seed):
    """Requests follow one another, so that a route can serve most of them."""
    problem = fleet_problem(seed, "stack", 8)

    def in_turn(index, request):
        pickup = request.pickup.replace(window=(20 + 22 * index, 32 + 22 * index))
        delivery = request.delivery.replace(window=(20 + 22 * index, 50 + 22 * index))
        return request.replace(pickup=pickup, delivery=delivery)

    return problem.replace(requests=list(itertools.starmap(in_turn, enumerate(problem.requests))))


@pytest.mark.parametrize("size", [5, 7])
def test_pricing_charges_a_large_subset_row_for_each_pair(size):
    rng = random.Random(size)
    problem, routes = routes_of(long_routes_problem, 0)
    for _ in range(3):
        priced = RandomDuals(rng, context_for(problem, paths="elementary"), routes, size)
        rows = [row for row in priced.rows if isinstance(row, SubsetRow)]
        counted = [[coefficient(priced.indexed, row, path) for row in rows] for path in routes]
        assert row_table(priced.indexed, rows).coefficients(routes)[:, -len(rows) :].tolist() == counted
        assert max(map(max, counted)) == size // 2
        assert_pricing_is_exact(priced)
        assert_cheap_routes_survive(priced)


def one_kind(generator, seed, requests):
    problem = generator(seed, requests)
    return problem.replace(vehicles=problem.vehicles[:1])


@pytest.mark.parametrize(("generator", "requests"), [(mixed_problem, 3), (tight_problem, 4)])
def test_pricing_with_features_mixed_at_random(generator, requests):
    rng = random.Random(0)
    for seed in range(25):
        problem, routes = routes_of(one_kind, generator, seed, requests)
        priced = RandomDuals(
            rng, context_for(problem, paths="elementary", without=rng.choice(SWITCHES)), routes
        )
        assert_pricing_is_exact(priced)
        if routes:
            assert_cheap_routes_survive(priced)


@pytest.mark.parametrize("hold", ["stack", "stacks", "lane-and-bay", "stack-and-pile"])
@pytest.mark.parametrize("kappa", [0, 1, 2])
def test_relaxed_stacks_lose_no_route(hold, kappa):
    rng = random.Random(kappa)
    for seed in range(2):
        problem, routes = routes_of(fleet_problem, seed, hold, 5, 28, cycles=True)
        priced = RandomDuals(rng, context_for(problem, loading_in="hybrid", kappa=kappa), routes)
        for found in [*priced.exact_searches(priced.graph), priced.price(None)]:
            assert found.least <= least(priced.elementary) + 1e-8
            assert found.routes == pytest.approx(priced.reduced_costs(list(found.routes)))


def test_the_row_table_counts_as_the_rows_are_defined():
    problem, routes = routes_of(fleet_problem, 0, "free", 5, 28, cycles=True)
    assert any(len(set(path)) < len(path) for path in routes)
    indexed = context_for(problem).indexed
    rows = random_rows(random.Random(0), indexed)
    counted = [
        [*map(path.count, range(indexed.requests)), *(coefficient(indexed, row, path) for row in rows)]
        for path in routes
    ]
    assert row_table(indexed, rows).coefficients(routes).tolist() == counted

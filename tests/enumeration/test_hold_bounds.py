"""Each bound of the search over holds, against every legal tour of small problems."""

import functools
import itertools
import math
import random

import numpy as np
import pytest

import stackroute
from stackroute._core import StopToken
from stackroute._core.hold_search import Cargo, Knowing, sweep
from stackroute.backends import load_backend
from stackroute.backends.model import Row
from stackroute.control import Settings
from stackroute.enumeration.hold_search import cuts
from stackroute.enumeration.hold_search.bound import split_costs
from stackroute.enumeration.hold_search.finder import CutFinder
from stackroute.enumeration.hold_search.root import NO_PRICES, Prices, root_prices
from stackroute.models.tour_problem import TourProblem
from tests.support.exhaustive import RouteSearch, exhaustive_optimum
from tests.support.one_vehicle import all_orders, as_stops, corridor_problem, stack_problem


def small_problem(seed, requests):
    if seed % 3 == 2:
        return stackroute.generate_pdtspms(
            instance_class="C2", requests=requests, stacks=2, stack_capacity=10, seed=seed
        )
    return (stack_problem, corridor_problem)[seed % 3](seed, requests).replace(pickups_first=False)


@functools.cache
def legal_tours(seed):
    problem = small_problem(seed, 4)
    tours, judge = TourProblem(problem), RouteSearch(problem, problem.vehicles[0])
    orders = [order for order in all_orders(4, False) if judge.can_drive(as_stops(order, 4))]
    return tours, [tours.tour_through(order) for order in orders]


def random_cuts(family, tours, rng):
    n = tours.graph.requests
    for _ in range(8):
        stops = frozenset(rng.sample(range(1, 2 * n + 1), rng.randint(1, 2 * n - 1)))
        items = rng.sample(range(1, n + 1), rng.randint(2, n))
        if family is cuts.Visits:
            yield family(stops, rng.choice(cuts.load_shares(tours.hold) or [(0,) * n]))
        elif family is cuts.CarriedIn:
            yield family(stops - {items[0]} | {items[0] + n}, items[0])
        elif family is cuts.Cycle:
            sets = [{one, other + n} for one, other in itertools.pairwise([*items, items[0]])]
            for stop in stops.difference(*sets):
                rng.choice(sets).add(stop)
            yield family(frozenset(map(frozenset, sets)))
        else:
            yield family(stops)


def lp_prices(tours):
    finder = CutFinder(tours.graph, cuts.load_shares(tours.hold), Settings().cuts, 0)
    with load_backend("highs").create_lp() as lp:
        return root_prices(tours.graph, tours.graph.costs, math.inf, finder, lp, StopToken())


def assert_splits(tours, legal, costs, prices):
    base, slacks = split_costs(tours.graph, costs, prices)
    cost_of = dict(zip(tours.graph.arcs, costs.tolist(), strict=True))
    for tour in legal:
        parts = slacks.along(tour)
        assert min(parts) > -1e-9
        assert abs(base + sum(parts) - sum(map(cost_of.get, itertools.pairwise(tour)))) < 1e-8


@pytest.mark.parametrize("family", [cuts.Visits, cuts.LastExit, cuts.FirstEntry, cuts.CarriedIn, cuts.Cycle])
@pytest.mark.parametrize("seed", range(6))
def test_a_cut_alone_leaves_no_negative_slack_and_loses_no_cost(family, seed):
    tours, legal = legal_tours(seed)
    graph, rng = tours.graph, random.Random(seed)
    for cut in random_cuts(family, tours, rng):
        row = Row(*graph.at_least(cut.blocks(graph), cut.least(graph)))
        # These costs leave no reduced cost that could hide a negative term.
        costs = np.zeros(len(graph.arcs))
        costs[row.columns] = row.coefficients
        assert_splits(tours, rng.sample(legal, min(len(legal), 200)), costs, Prices([row], [cut], np.ones(1)))


@pytest.mark.parametrize("seed", range(6))
def test_the_root_prices_split_every_tour_even_when_they_are_wrong(seed):
    tours, legal = legal_tours(seed)
    prices = lp_prices(tours)
    noise = np.random.default_rng(seed).normal(0, 3, len(prices.values))
    for values in (prices.values, prices.values + noise):
        assert_splits(tours, legal, tours.graph.costs, Prices(prices.rows, prices.cuts, values))


@pytest.mark.parametrize("seed", range(18))
def test_no_sweep_of_any_width_proves_too_much(seed):
    problem, rng = small_problem(seed, 5), random.Random(seed)
    tours = TourProblem(problem)
    length = exhaustive_optimum(problem).cost - problem.vehicles[0].fixed_cost
    cargo = Cargo(tours.hold.packing, list(map(list, cuts.load_shares(tours.hold))))
    for prices in (NO_PRICES, lp_prices(tours)):
        base, slacks = split_costs(tours.graph, tours.graph.costs, prices)
        least, guide = length - base, None
        for limit in sorted((least + 0.01 + rng.expovariate(0.1) for _ in range(60)), reverse=True):
            run = functools.partial(sweep, slacks, cargo, StopToken(), limit=limit)
            aim = rng.choice([math.inf, rng.uniform(0, limit)])
            guide = run(rng.choice([1, 2, 4, 9, 30]), guide=guide, knowing=rng.choice(list(Knowing)), aim=aim)
            assert min(guide.lost, guide.best) < least + 1e-6
            knowing = rng.choice([Knowing.TRAIL, Knowing.STOWAGE])
            loaded = run(rng.choice([1, 3, 100]), guide=guide, knowing=knowing, confined=True)
            assert min(guide.lost, loaded.lost, loaded.best) < least + 1e-6
            if loaded.tour:
                assert tours.hold.packing.pack(loaded.tour, StopToken()) is not None
                assert tours.length(loaded.tour) == pytest.approx(base + loaded.best)
        # Keeping one label for each state, with equal stacks unnamed, loses nothing.
        for other_end, knowing in itertools.product((None, guide), (Knowing.TRAIL, Knowing.STOWAGE)):
            whole = run(10**5, guide=other_end, knowing=knowing)
            assert (whole.lost, whole.best) == (math.inf, pytest.approx(least, abs=1e-6))

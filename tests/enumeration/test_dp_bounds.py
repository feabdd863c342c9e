"""Each bound of the dynamic program, against every legal tour of small problems."""

import functools
import itertools
import math
import random

import numpy as np
import pytest

import stackroute
from stackroute._core import StopToken
from stackroute._core.dp import BinPacking, RelaxationLevel, StateReducedCosts, beam_pass
from stackroute.backends import load_backend
from stackroute.backends.model import Row
from stackroute.control import Settings
from stackroute.enumeration.dynamic_programming import cuts
from stackroute.enumeration.dynamic_programming.reduced_costs import split_costs
from stackroute.enumeration.dynamic_programming.root import NO_DUALS, RootDuals, solve_root
from stackroute.enumeration.dynamic_programming.separator import StateCutSeparator
from stackroute.models.tour_problem import TourProblem
from tests.support.exhaustive import RouteSearch, exhaustive_optimum
from tests.support.one_vehicle import (
    all_orders,
    as_stops,
    corridor_problem,
    random_order,
    stack_problem,
    uneven_hold_problem,
)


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
        if family is cuts.SubtourCapacityCut:
            yield family(stops, rng.choice(cuts.scaled_loads(tours.hold) or [(0,) * n]))
        elif family is cuts.PrecedenceCut:
            yield family(stops - {items[0]} | {items[0] + n}, items[0])
        elif family is cuts.CycleBreakingCut:
            sets = [{one, other + n} for one, other in itertools.pairwise([*items, items[0]])]
            for stop in stops.difference(*sets):
                rng.choice(sets).add(stop)
            yield family(frozenset(map(frozenset, sets)))
        else:
            yield family(stops)


def lp_duals(tours):
    separator = StateCutSeparator(tours.graph, cuts.scaled_loads(tours.hold), list(Settings().cuts), 0)
    with load_backend("highs").create_lp() as lp:
        return solve_root(tours.graph, tours.graph.costs, math.inf, separator, lp, StopToken())


def assert_splits(tours, legal, costs, duals):
    base, reduced = split_costs(tours.graph, costs, duals)
    cost_of = dict(zip(tours.graph.arcs, costs.tolist(), strict=True))
    for tour in legal:
        parts = reduced.along(tours.graph.indexed_path(tour))
        assert min(parts) > -1e-9
        assert abs(base + sum(parts) - sum(map(cost_of.get, itertools.pairwise(tour)))) < 1e-8


@pytest.mark.parametrize(
    "family",
    [
        cuts.SubtourCapacityCut,
        cuts.PredecessorCut,
        cuts.SuccessorCut,
        cuts.PrecedenceCut,
        cuts.CycleBreakingCut,
    ],
)
@pytest.mark.parametrize("seed", range(6))
def test_a_cut_alone_leaves_no_negative_reduced_cost_and_loses_no_cost(family, seed):
    tours, legal = legal_tours(seed)
    graph, rng = tours.graph, random.Random(seed)
    for cut in random_cuts(family, tours, rng):
        row = Row(*graph.at_least(cut.blocks(graph), cut.lower(graph)))
        # These costs leave no reduced cost that could hide a negative term.
        costs = np.zeros(len(graph.arcs))
        costs[row.columns] = row.coefficients
        assert_splits(
            tours, rng.sample(legal, min(len(legal), 200)), costs, RootDuals([row], [cut], np.ones(1))
        )


@pytest.mark.parametrize("seed", range(6))
def test_the_root_duals_split_every_tour_even_when_they_are_wrong(seed):
    tours, legal = legal_tours(seed)
    duals = lp_duals(tours)
    noise = np.random.default_rng(seed).normal(0, 3, len(duals.values))
    for values in (duals.values, duals.values + noise):
        assert_splits(tours, legal, tours.graph.costs, RootDuals(duals.rows, duals.cuts, values))


@pytest.mark.parametrize("seed", range(18))
def test_no_pass_of_any_width_proves_too_much(seed):
    problem, rng = small_problem(seed, 5), random.Random(seed)
    tours = TourProblem(problem)
    length = exhaustive_optimum(problem).cost - problem.vehicles[0].fixed_cost
    packing = BinPacking(tours.hold.packing, cuts.scaled_loads(tours.hold))
    for duals in (NO_DUALS, lp_duals(tours)):
        base, reduced = split_costs(tours.graph, tours.graph.costs, duals)
        least, opposite = length - base, None
        for limit in sorted((least + 0.01 + rng.expovariate(0.1) for _ in range(60)), reverse=True):
            run = functools.partial(beam_pass, reduced, packing, StopToken(), upper_bound=limit)
            threshold = rng.choice([math.inf, rng.uniform(0, limit)])
            opposite = run(
                rng.choice([1, 2, 4, 9, 30]),
                opposite=opposite,
                level=rng.choice(list(RelaxationLevel)),
                threshold=threshold,
            )
            assert min(opposite.pruned_bound, opposite.best_cost) < least + 1e-6
            level = rng.choice([RelaxationLevel.PATH, RelaxationLevel.LAYOUT])
            loaded = run(rng.choice([1, 3, 100]), opposite=opposite, level=level, restricted=True)
            assert min(opposite.pruned_bound, loaded.pruned_bound, loaded.best_cost) < least + 1e-6
            if loaded.tour:
                assert tours.hold.packing.pack(loaded.tour, StopToken()) is not None
                assert tours.length(tours.tour_along(loaded.tour)) == pytest.approx(base + loaded.best_cost)
        # Keeping one label for each state, with equal stacks unnamed, loses nothing.
        for other_end, level in itertools.product(
            (None, opposite), (RelaxationLevel.PATH, RelaxationLevel.LAYOUT)
        ):
            whole = run(10**5, opposite=other_end, level=level)
            assert (whole.pruned_bound, whole.best_cost) == (math.inf, pytest.approx(least, abs=1e-6))


def keeps_order(problem, order, level):
    """Whether a pass finds the tour, in a graph that has no other arcs."""
    tours, n = TourProblem(problem), len(problem.requests)
    path, arcs = tours.graph.indexed_path(tours.tour_through(order)), np.full((2 * n + 2, 2 * n + 2), np.inf)
    arcs[path[:-1], path[1:]] = 0
    costs, packing = StateReducedCosts(n, arcs.tolist(), [], []), BinPacking(tours.hold.packing, [])
    return beam_pass(costs, packing, StopToken(), 1000, 1, None, level).best_cost == 0


def test_a_pass_keeps_exactly_the_tours_that_can_be_loaded():
    verdicts = set()
    for seed in range(60):
        problem, rng = uneven_hold_problem(seed, 5), random.Random(seed)
        judge = RouteSearch(problem, problem.vehicles[0])
        for order in (random_order(rng, 5) for _ in range(4)):
            loadable = judge.can_drive(as_stops(order, 5))
            relaxed, *exact = (keeps_order(problem, order, level) for level in RelaxationLevel)
            assert exact == [loadable, loadable]
            verdicts.add((loadable, relaxed))
    assert verdicts == {(True, True), (False, True), (False, False)}


def test_a_bin_packing_that_takes_too_long_counts_as_feasible():
    sizes, problem = random.Random(0).sample(range(10**5, 10**6), 18), corridor_problem(0, 18)
    halves = [stackroute.Compartment(str(half), sum(sizes[half::2])) for half in range(2)]
    problem = problem.replace(
        requests=[request.replace(size=size) for request, size in zip(problem.requests, sizes, strict=True)],
        vehicles=[problem.vehicles[0].replace(compartments=halves)],
    )
    assert keeps_order(problem, list(range(1, 37)), RelaxationLevel.ITEM_SET)

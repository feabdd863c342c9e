"""Each bound and pruning rule of the enumeration of tour pairs, on its own."""

import itertools
import math

import numpy as np
import pytest

from stackroute import check
from stackroute._core import StopToken
from stackroute._core.double_tsp import CompletionTable, TourCosts, search_pairs
from stackroute.enumeration.double_tour.single_tour import SingleTour
from stackroute.enumeration.double_tour.stack_heights import other_capacities
from stackroute.enumeration.double_tour.tour_pairs import DoubleTsp, TourPair
from stackroute.models.double_tsp import TourArcs
from tests.support.double_tours import any_hold, from_regions, one_region, region, stacks, tight_stacks

FILLINGS = {
    "tree bound alone": lambda table, length: None,
    "full": lambda table, length: table.fill_all(StopToken()),
    "hashed": lambda table, length: table.fill_within(length, 10_000, StopToken()),
    "short": lambda table, length: table.fill_within(0.9 * length, 10_000, StopToken()),
    "narrow": lambda table, length: table.fill_within(math.inf, 3, StopToken()),
    "stopped": lambda table, length: table.fill_all(StopToken(0)),
}


def table_of(arcs, may_round=True):
    flat = np.vstack([arcs.between, arcs.from_transfer]).ravel()
    integral = may_round and all(np.all(part == np.rint(part)) for part in arcs)
    return CompletionTable(
        TourCosts(len(arcs.from_transfer), flat.tolist(), arcs.to_depot.tolist(), integral)
    )


def random_arcs(seed, n):
    matrix = region(np.random.default_rng(seed), n)
    return TourArcs(matrix[0, 1:], matrix[1:, 1:], matrix[1:, 0])


def all_lengths(arcs):
    tours = np.array(list(itertools.permutations(range(len(arcs.from_transfer)))))
    between = arcs.between[tours[:, :-1], tours[:, 1:]].sum(axis=1)
    return tours, arcs.from_transfer[tours[:, 0]] + between + arcs.to_depot[tours[:, -1]]


@pytest.mark.parametrize("seed", range(8))
def test_no_table_loses_a_tour(seed):
    n, arcs = 7, random_arcs(seed, 7)
    lengths = np.sort(all_lengths(arcs)[1])
    nothing_fits = DoubleTsp(from_regions(*np.ones((2, n + 1, n + 1)), stacks(0))).hold.packing
    cutoff = lengths[300] + 1e-6
    for name, fill in FILLINGS.items():
        table = table_of(arcs)
        fill(table, cutoff)
        lower_bound, tour = table.greedy_descent()
        assert lower_bound <= lengths[0] + 1e-9
        if name in ("full", "hashed"):
            assert lower_bound == pytest.approx(arcs.length(tour))
            assert table.estimate_tour_count(lengths[9] + 1e-6) == pytest.approx(
                np.sum(lengths < lengths[9] + 1e-6)
            )
        listed = search_pairs(
            table, table, nothing_fits, [0], [], [-1] * n, 1e6, cutoff, 0, 1 + seed % 2, StopToken()
        )
        assert listed.tours == np.sum(lengths < cutoff)


@pytest.mark.parametrize("seed", range(6))
def test_the_tree_bound_is_close(seed):
    table = table_of(random_arcs(seed, 13))
    lower_bound = table.greedy_descent()[0]
    table.fill_all(StopToken())
    assert 0.9 * table.greedy_descent()[0] <= lower_bound <= table.greedy_descent()[0]


@pytest.mark.parametrize("seed", range(30))
def test_branching_on_edges_agrees_with_the_full_table(seed):
    arcs = random_arcs(seed, [1, 2, 3, 13, 13, 13][seed % 6])
    if seed % 5 == 0:
        arcs = TourArcs(*(part // 30 for part in arcs))
    table, single = table_of(arcs), SingleTour(arcs, seed % 5 == 0, 0, StopToken())
    table.fill_all(StopToken())
    single.solve_alone()
    assert sorted(single.shortest) == list(range(len(arcs.from_transfer)))
    assert single.lower_bound == pytest.approx(table.greedy_descent()[0]) == arcs.length(single.shortest)


@pytest.mark.parametrize("memory", [0, 1e4, 1e5, 1e6])
def test_a_table_keeps_to_its_memory(memory):
    single = SingleTour(random_arcs(0, 13), False, memory, StopToken())
    for width in (100, 300, 1_000_000):
        single.fill_table(math.inf, width)
        assert single.table.rows <= max(1, memory / (13 * 8))
    assert (single.table.rows == 2**13) == (memory == 1e6)


def only_tour(tour):
    """A table in which this tour costs nothing, and every other at least 1."""
    arcs = TourArcs(np.ones(len(tour)), np.ones((len(tour), len(tour))), np.ones(len(tour)))
    arcs.from_transfer[tour[0]] = arcs.between[tour[:-1], tour[1:]] = arcs.to_depot[tour[-1]] = 0
    return table_of(arcs, may_round=False)


def best_partner(tsp, outer, inner_table, cutoff):
    n = len(outer)
    capacities = other_capacities(tsp.heights, n)
    tables = only_tour(outer), inner_table
    return search_pairs(*tables, tsp.hold.packing, capacities, [], [-1] * n, cutoff, 1, 0, 1, StopToken())


def movable_walls(seed, requests):
    """Three stacks that could each take a part of the little room to spare."""
    problem = from_regions(*np.ones((2, requests + 1, requests + 1)), [])
    hold = [stack.replace(min_capacity=requests // 3) for stack in stacks(None, None, None)]
    return problem.replace(vehicles=[problem.vehicles[0].replace(capacity=requests, compartments=hold)])


@pytest.mark.parametrize("kind", [tight_stacks, one_region, any_hold, movable_walls])
def test_the_counting_the_filter_and_the_packer_pass_exactly_the_pairs_that_load(kind):
    answers = set()
    for seed in range(25):
        tsp, rng = DoubleTsp(kind(seed, 10)), np.random.default_rng(seed)
        outer = rng.permutation(10).tolist()
        for blur in (3, 5, 7, 10) if tsp.loaded(outer, outer, StopToken()) else ():
            inner = [outer[rank] for rank in np.argsort(np.arange(10) + blur * rng.random(10))]
            loads = tsp.loaded(outer, inner, StopToken()) is not None
            found = best_partner(tsp, outer, only_tour(inner), 1)
            assert found.inner_tour == (inner if loads else [])
            if loads:
                assert check(tsp.indexed.problem, tsp.plan_of(TourPair(outer, inner, found.loading))) == []
            answers.add(loads)
    assert answers == {True, False}


@pytest.mark.parametrize("kind", [tight_stacks, any_hold])
def test_the_best_partner_is_found(kind):
    for seed in range(20):
        tsp, arcs, outer = DoubleTsp(kind(seed, 7)), random_arcs(seed, 7), list(range(7))
        if not tsp.loaded(outer, outer, StopToken()):
            continue
        tours, lengths = all_lengths(arcs)
        best = next(
            lengths[i] for i in lengths.argsort() if tsp.loaded(outer, tours[i].tolist(), StopToken())
        )
        table = table_of(arcs)
        table.fill_all(StopToken())
        for cutoff in (best + 1e-6, 1e6):
            assert arcs.length(best_partner(tsp, outer, table, cutoff).inner_tour) == pytest.approx(best)


@pytest.mark.parametrize("seed", range(6))
def test_a_batch_of_outer_tours_keeps_a_pair_just_below_the_cutoff(seed):
    n, tsp = 6, two_stacks(6)
    outer, inner = random_arcs(seed, n), random_arcs(seed + 10, n)

    def best_length(cutoff):
        tables = table_of(outer, may_round=False), table_of(inner, may_round=False)
        found = search_pairs(
            *tables, tsp.hold.packing, [3, 0, 0], [], [-1] * n, cutoff, 1e4, 0, 1, StopToken()
        )
        assert found.loading
        return outer.length(found.outer_tour) + inner.length(found.inner_tour)

    best = best_length(1e4)
    assert best_length(best + 1e-6) == pytest.approx(best)


def with_symmetry(seed):
    """Four items on a symmetric map, or of which some share their places but differ in size or goods."""
    rng = np.random.default_rng(seed)
    pickups, deliveries = (m + m.T if seed % 4 in (0, 3) else m for m in rng.integers(1, 10**7, (2, 5, 5)))
    problem = from_regions(pickups, deliveries, stacks(3, 3))
    places = [*problem.requests[:3], problem.requests[2]] if seed % 4 else problem.requests
    requests = [
        own.replace(pickup=other.pickup, delivery=other.delivery)
        for own, other in zip(problem.requests, places, strict=True)
    ]
    if seed % 4 == 0:
        return problem.replace(vehicles=[problem.vehicles[0].replace(end=None)])
    if seed % 4 == 1:
        requests = [r.replace(size=size) for r, size in zip(requests, (1, 2, 1, 2), strict=True)]
    if seed % 4 == 2:
        requests = [r.replace(goods=goods) for r, goods in zip(requests, "abab", strict=True)]
        return problem.replace(requests=requests, incompatible=[("a", "a"), ("b", "b")])
    return problem.replace(requests=requests)


def test_breaking_symmetry_in_either_tour_loses_no_length():
    orders, ordered = [list(order) for order in itertools.permutations(range(4))], 0
    for seed in range(24):
        tsp = DoubleTsp(with_symmetry(seed))
        pairs = filter(None, (tsp.loaded(*tours, StopToken()) for tours in itertools.product(orders, orders)))
        lengths = [(tsp.length(pair), pair) for pair in pairs]
        rules = [(first, second) for second, first in enumerate(tsp.predecessors) if first >= 0]
        ordered += len(rules)
        for tour in range(2):
            kept = {
                length
                for length, pair in lengths
                if all(pair[tour].index(first) < pair[tour].index(second) for first, second in rules)
            }
            assert kept == {length for length, _ in lengths}
    assert ordered >= 6


def two_stacks(n):
    return DoubleTsp(from_regions(*np.ones((2, n + 1, n + 1)), stacks(n // 2, n // 2)))


def test_the_two_stack_filter_keeps_the_best_partner_among_many_prefixes():
    n, tsp = 18, two_stacks(18)
    for seed in range(6):
        # Costs that differ little leave many prefixes, which then share slots of the filter's hash table.
        costs = np.random.default_rng(seed).uniform(1, 2, (n + 2, n))
        arcs = TourArcs(costs[n], costs[:n], costs[n + 1])
        tables = only_tour(list(range(n))), table_of(arcs)
        tables[1].fill_all(StopToken())

        def partner(capacities, cutoff, tables=tables):
            found = search_pairs(
                *tables, tsp.hold.packing, capacities, [], [-1] * n, cutoff, 1, 0, 1, StopToken()
            )
            assert (found.filter_states > 0) == (len(capacities) == 2)
            return found.inner_tour

        best = partner([n // 2, 0, 0], 1e6)
        assert partner([n // 2, 0], arcs.length(best) + 1e-6) == best


def test_the_two_stack_filter_admits_a_tour_with_too_many_prefixes():
    free = table_of(TourArcs(np.zeros(24), np.zeros((24, 24)), np.zeros(24)))
    assert len(best_partner(two_stacks(24), list(range(24)), free, 1).inner_tour) == 24

"""Each bound and pruning rule of the enumeration of tour pairs, on its own."""

import itertools
import math

import numpy as np
import pytest

from stackroute._core import StopToken
from stackroute._core.double_tsp import CompletionTable, TourCosts, search_pairs
from stackroute.enumeration.double_tour.single_tour import SingleTour
from stackroute.enumeration.double_tour.stack_heights import other_capacities
from stackroute.enumeration.double_tour.tour_pairs import DoubleTsp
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


@pytest.mark.parametrize("kind", [tight_stacks, one_region, any_hold])
def test_the_counting_the_filter_and_the_packer_pass_exactly_the_pairs_that_load(kind):
    answers = set()
    for seed in range(25):
        tsp, rng = DoubleTsp(kind(seed, 10)), np.random.default_rng(seed)
        outer = rng.permutation(10).tolist()
        for blur in (3, 5, 7, 10) if tsp.loaded(outer, outer, StopToken()) else ():
            inner = [outer[rank] for rank in np.argsort(np.arange(10) + blur * rng.random(10))]
            loads = tsp.loaded(outer, inner, StopToken()) is not None
            assert best_partner(tsp, outer, only_tour(inner), 1).inner_tour == (inner if loads else [])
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

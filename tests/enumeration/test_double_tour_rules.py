"""Each bound and pruning rule of the enumeration of tour pairs, on its own."""

import itertools
import math

import numpy as np
import pytest

from stackroute._core import PackingCompartment, PackingItem, PackingProblem, StopToken
from stackroute._core.double_tour import CompletionTable, TourCosts, search_pairs
from stackroute.enumeration.double_tour.pair import Legs, TourPairs
from stackroute.enumeration.double_tour.room import spare_room
from stackroute.enumeration.double_tour.side import Side
from tests.support.double_tours import any_hold, one_region, region, tight_stacks

FILLINGS = {
    "tree bound alone": lambda table, length: None,
    "full": lambda table, length: table.fill_all(StopToken()),
    "hashed": lambda table, length: table.fill_within(length, 10_000, StopToken()),
    "short": lambda table, length: table.fill_within(0.9 * length, 10_000, StopToken()),
    "narrow": lambda table, length: table.fill_within(math.inf, 3, StopToken()),
    "stopped": lambda table, length: table.fill_all(StopToken(0)),
}


def table_of(legs, may_round=True):
    arcs = np.vstack([legs.between, legs.out]).ravel()
    whole = may_round and all(np.all(part == np.rint(part)) for part in legs)
    return CompletionTable(TourCosts(len(legs.out), arcs.tolist(), legs.home.tolist(), whole))


def random_legs(seed, n):
    matrix = region(np.random.default_rng(seed), n)
    return Legs(matrix[0, 1:], matrix[1:, 1:], matrix[1:, 0])


def all_lengths(legs):
    tours = np.array(list(itertools.permutations(range(len(legs.out)))))
    between = legs.between[tours[:, :-1], tours[:, 1:]].sum(axis=1)
    return tours, legs.out[tours[:, 0]] + between + legs.home[tours[:, -1]]


@pytest.mark.parametrize("seed", range(8))
def test_no_table_loses_a_tour(seed):
    n, legs = 7, random_legs(seed, 7)
    lengths = np.sort(all_lengths(legs)[1])
    nothing_fits = PackingProblem(
        [PackingCompartment(0, 0, True, [True] * n)], [PackingItem(1, 0, [False] * n)] * n, n, n, False
    )
    cutoff = lengths[300] + 1e-6
    for name, fill in FILLINGS.items():
        table = table_of(legs)
        fill(table, cutoff)
        floor, tour = table.descend()
        assert floor <= lengths[0] + 1e-9
        if name in ("full", "hashed"):
            assert floor == pytest.approx(legs.length(tour))
            assert table.count_tours(lengths[9] + 1e-6) == pytest.approx(np.sum(lengths < lengths[9] + 1e-6))
        listed = search_pairs(
            table, table, nothing_fits, [0], [], [-1] * n, 1e6, cutoff, 0, 1 + seed % 2, StopToken()
        )
        assert listed.tours == np.sum(lengths < cutoff)


@pytest.mark.parametrize("seed", range(6))
def test_the_tree_bound_is_close(seed):
    table = table_of(random_legs(seed, 13))
    floor = table.descend()[0]
    table.fill_all(StopToken())
    assert 0.9 * table.descend()[0] <= floor <= table.descend()[0]


@pytest.mark.parametrize("seed", range(30))
def test_branching_on_edges_agrees_with_the_full_table(seed):
    legs = random_legs(seed, [1, 2, 3, 13, 13, 13][seed % 6])
    if seed % 5 == 0:
        legs = Legs(*(part // 30 for part in legs))
    table, side = table_of(legs), Side(legs, seed % 5 == 0, 0, StopToken())
    table.fill_all(StopToken())
    side.solve_alone()
    assert sorted(side.tour) == list(range(len(legs.out)))
    assert side.floor == pytest.approx(table.descend()[0]) == legs.length(side.tour)


@pytest.mark.parametrize("memory", [0, 1e4, 1e5, 1e6])
def test_a_table_keeps_to_its_memory(memory):
    side = Side(random_legs(0, 13), False, memory, StopToken())
    for width in (100, 300, 1_000_000):
        side.cover(math.inf, width)
        assert side.table.rows <= max(1, memory / (13 * 8))
    assert (side.table.rows == 2**13) == (memory == 1e6)


def only_tour(tour):
    """A table in which this tour costs nothing, and every other at least 1."""
    legs = Legs(np.ones(len(tour)), np.ones((len(tour), len(tour))), np.ones(len(tour)))
    legs.out[tour[0]] = legs.between[tour[:-1], tour[1:]] = legs.home[tour[-1]] = 0
    return table_of(legs, may_round=False)


def best_partner(pairs, outer, inner_table, cutoff):
    n = len(outer)
    room = spare_room(pairs.piles, n)
    tables = only_tour(outer), inner_table
    return search_pairs(*tables, pairs.hold.packing, room, [], [-1] * n, cutoff, 1, 0, 1, StopToken())


@pytest.mark.parametrize("kind", [tight_stacks, one_region, any_hold])
def test_piles_sieve_and_stacker_pass_exactly_the_pairs_that_load(kind):
    answers = set()
    for seed in range(25):
        pairs, rng = TourPairs(kind(seed, 10)), np.random.default_rng(seed)
        outer = rng.permutation(10).tolist()
        for blur in (3, 5, 7, 10) if pairs.loaded(outer, outer, StopToken()) else ():
            inner = [outer[rank] for rank in np.argsort(np.arange(10) + blur * rng.random(10))]
            loads = pairs.loaded(outer, inner, StopToken()) is not None
            assert best_partner(pairs, outer, only_tour(inner), 1).inner_tour == (inner if loads else [])
            answers.add(loads)
    assert answers == {True, False}


@pytest.mark.parametrize("kind", [tight_stacks, any_hold])
def test_the_best_partner_is_found(kind):
    for seed in range(20):
        pairs, legs, outer = TourPairs(kind(seed, 7)), random_legs(seed, 7), list(range(7))
        if not pairs.loaded(outer, outer, StopToken()):
            continue
        tours, lengths = all_lengths(legs)
        best = next(
            lengths[i] for i in lengths.argsort() if pairs.loaded(outer, tours[i].tolist(), StopToken())
        )
        table = table_of(legs)
        table.fill_all(StopToken())
        for cutoff in (best + 1e-6, 1e6):
            assert legs.length(best_partner(pairs, outer, table, cutoff).inner_tour) == pytest.approx(best)

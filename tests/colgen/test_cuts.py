"""Every cut that a family can make is satisfied by every feasible plan."""

import itertools
import random

import numpy as np
import pytest

from stackroute.colgen.cuts.infeasible_path import infeasible_path_cuts
from stackroute.colgen.cuts.lifo_neighbours import lifo_neighbour_cuts
from stackroute.colgen.cuts.rounded_capacity import rounded_capacity_cuts
from stackroute.colgen.cuts.subset_row import subset_row_cuts
from stackroute.colgen.cuts.two_path import two_path_cuts
from stackroute.colgen.master.paths import arc_flows, start_nodes
from stackroute.colgen.master.rows import row_table
from stackroute.problem.indexed import IndexedProblem
from tests.support.all_routes import context_for, most_in_a_plan, routes_of
from tests.support.fleet_problems import HOLDS, fleet_problem, two_kinds_problem
from tests.support.plans import random_order
from tests.support.random_problems import mixed_problem
from tests.support.ruled_problems import limited_problem

STACKED = [(fleet_problem, seed, "stack", 4, 35) for seed in range(4)]
CASES = [
    *((fleet_problem, seed, hold, 4, 28) for seed, hold in enumerate(HOLDS)),
    *((two_kinds_problem, seed, 4) for seed in range(4)),
    *((mixed_problem, seed, 3) for seed in range(20)),
    *((limited_problem, seed, 3) for seed in range(8)),
]


def small_sets(indexed):
    return [each for size in (2, 3, 4) for each in itertools.combinations(range(indexed.stops), size)]


def capacity(subproblems, routes):
    return rounded_capacity_cuts(subproblems, dict.fromkeys(small_sets(subproblems.indexed), 1.0), 0.05)


def two_path(subproblems, routes):
    return two_path_cuts(subproblems, dict.fromkeys(small_sets(subproblems.indexed), 1.5), 0.05)


def subset_row(subproblems, routes):
    rng = random.Random(0)
    supports = [dict.fromkeys(rng.sample(routes, min(len(routes), 6)), 0.3) for _ in range(3)]
    return [
        cut
        for support, limited in itertools.product(supports, (True, False))
        for cut in subset_row_cuts(subproblems.indexed, support, 0.05, 10, limited=limited)
    ]


def lifo_neighbours(subproblems, routes):
    return lifo_neighbour_cuts(subproblems.indexed, 1 - np.eye(subproblems.indexed.nodes), 0.01)


def unloadable_paths(subproblems, routes):
    """Also checks that a path gets a cut just when the exhaustive search cannot drive it."""
    rng, indexed, cuts = random.Random(0), subproblems.indexed, []
    for _ in range(40):
        order = random_order(rng, range(indexed.requests), eagerness=0.7)
        start = rng.choice(start_nodes(indexed))
        path = (start, *(item + indexed.requests * (not up) for item, up in order), start + 1)
        # Pricing offers no request that the vehicle cannot carry, and no nested path that fails a stack.
        carried = {node for route in routes if route[0] == start for node in route}
        if set(path) - carried or (subproblems.one_stack and is_nested(order)):
            continue
        found = infeasible_path_cuts(subproblems, {path: 1.0}, arc_flows(indexed, {path: 1.0}), 0.01)
        assert len(found) == (path not in routes)
        cuts += found
    return cuts


def is_nested(order):
    stack = []
    for item, is_pickup in order:
        if is_pickup:
            stack.append(item)
        elif stack.pop() != item:
            return False
    return True


@pytest.mark.parametrize(
    ("family", "cases"),
    [
        (capacity, CASES),
        (two_path, CASES),
        (subset_row, CASES),
        (lifo_neighbours, STACKED),
        (unloadable_paths, STACKED),
        (unloadable_paths, CASES),
    ],
)
def test_no_plan_violates_a_cut(family, cases):
    binding = 0
    for arguments in cases:
        problem, routes = routes_of(*arguments)
        if not routes:
            continue
        subproblems = context_for(problem).subproblems
        cuts = list(dict.fromkeys(family(subproblems, routes)))
        columns = row_table(subproblems.indexed, cuts).coefficients(routes)[:, subproblems.indexed.requests :]
        for cut, values in zip(cuts, columns.T.tolist(), strict=True):
            most = most_in_a_plan(subproblems.indexed, routes, values)
            assert most <= cut.upper, (arguments, cut)
            binding += most == cut.upper
    assert binding


@pytest.mark.parametrize("size", [5, 7, 9])
def test_a_ring_of_pairs_gets_a_large_subset_row_that_no_plan_violates(size):
    """Each route of the ring also serves a request outside it, which the row must remember."""
    indexed = IndexedProblem(fleet_problem(0, "free", 2 * size))

    def path(*requests):
        return (indexed.stops, *requests, *(each + indexed.requests for each in requests), indexed.stops + 1)

    support = {path(index, size + index, (index + 1) % size): 0.5 for index in range(size)}
    support |= {path(size + index): 0.5 for index in range(size)}
    cuts = subset_row_cuts(indexed, support, 0.05, 100, limited=True)
    assert max(len(cut.members) for cut in cuts) >= size
    table = row_table(indexed, cuts)

    def sums(paths):
        return table.coefficients(paths)[:, indexed.requests :].sum(axis=0)

    limits = np.array([cut.upper for cut in cuts])
    assert (0.5 * sums(list(support)) > limits + 0.05).all()
    rng, most = random.Random(size), 0
    for _ in range(200):
        order = rng.sample(range(indexed.requests), indexed.requests)
        ends = [0, *sorted(rng.sample(range(1, len(order)), rng.randint(0, 3))), len(order)]
        most = np.maximum(most, sums([path(*order[a:b]) for a, b in itertools.pairwise(ends)]))
    assert (most <= limits).all()
    assert (most == limits).any()

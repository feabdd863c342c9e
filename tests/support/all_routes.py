"""Every route of a small problem, by a search without dominance, and its coefficients by plain counting."""

import functools
from collections import defaultdict
from itertools import pairwise

from stackroute.colgen.context import SearchContext
from stackroute.colgen.heuristic_schedule import HeuristicSchedule
from stackroute.colgen.master.paths import pickups_of, start_nodes
from stackroute.colgen.master.rows import SubsetRow
from stackroute.colgen.objective import Objective
from stackroute.colgen.statistics import SearchStatistics
from stackroute.control import Run, Settings
from stackroute.problem.indexed import IndexedProblem
from tests.support.exhaustive import RouteSearch


def context_for(problem, **settings):
    run, statistics = Run(Settings(**settings)), SearchStatistics()
    objective = Objective(IndexedProblem(problem), run.stop)
    return SearchContext(objective, run, HeuristicSchedule(objective, run, statistics), statistics)


@functools.cache
def routes_of(generator, *arguments, cycles=False):
    problem = generator(*arguments)
    indexed = IndexedProblem(problem)
    return problem, [
        path for kind in range(len(indexed.vehicle_types)) for path in _routes(indexed, kind, cycles)
    ]


def _routes(indexed, kind, cycles):
    """With `cycles` a request may be served again, though not at once. Windows must then end the search."""
    n, start = indexed.requests, start_nodes(indexed)[kind]
    search = RouteSearch(indexed.problem, indexed.vehicle_types[kind].record)

    def walk(path, layer):
        if len(path) > 1 and any(search.finished(layer)):
            yield (*path, start + 1)
        for node in range(2 * n):
            if path[-1] != node + n or node >= n:
                following = search.extended(layer, [(node % n, node < n)])
                if following:
                    yield from walk((*path, node), _forgetful(following) if cycles else following)

    return walk((start,), search.initial)


def _forgetful(layer):
    return {(frozenset(), hold): routes for (_, hold), routes in layer.items()}


def coefficient(indexed, row, path):
    if not isinstance(row, SubsetRow):
        return sum(row.arcs.count(tail * indexed.nodes + head) for tail, head in pairwise(path))
    pairs = count = 0
    for request in pickups_of(indexed, path):
        count = count + (request in row.members) if request in row.remembered else 0
        pairs, count = pairs + count // 2, count % 2
    return pairs


def most_in_a_plan(indexed, routes, values):
    """The greatest sum of `values` over routes that serve each request once, with any number of vehicles."""
    best = defaultdict(lambda: -float("inf"))
    for path, value in zip(routes, values, strict=True):
        served = frozenset(pickups_of(indexed, path))
        best[served] = max(best[served], value)

    @functools.cache
    def most(left):
        if not left:
            return 0
        first = min(left)
        options = (
            value + most(left - each) for each, value in best.items() if first in each and each <= left
        )
        return max(options, default=-float("inf"))

    return most(frozenset(range(indexed.requests)))

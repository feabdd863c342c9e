"""The driver: a first tour, a quick search on plain costs, and then the search on the root LP's prices."""

import time

from stackroute._core import PackingStopped, StopToken
from stackroute._core.hold_search import MAX_WIDTH, Cargo
from stackroute.backends import load_backend
from stackroute.control import Outcome, Run
from stackroute.enumeration.hold_search.bound import Scale, split_costs
from stackroute.enumeration.hold_search.cuts import load_shares
from stackroute.enumeration.hold_search.finder import CutFinder
from stackroute.enumeration.hold_search.root import no_prices, root_prices
from stackroute.enumeration.hold_search.standing import Standing
from stackroute.enumeration.hold_search.sweeps import Sweeps
from stackroute.models.tour_problem import TourProblem
from stackroute.problem import Problem

_DEFAULT_BACKEND = "highs"
_QUICK_WIDTH = 1024
_DEFAULT_MEGABYTES = 3800
_OTHER_MEGABYTES = 150


def search_holds(problem: Problem, run: Run, quick_width: int = _QUICK_WIDTH) -> Outcome:
    """Solve a supported problem with at least one request, starting from `run.start` if there is one."""
    tours = TourProblem(problem, plain=True)
    try:
        tour = _simplest_tour(tours, run.stop) if run.start is None else tours.tour_of(run.start)
    except PackingStopped:
        return Outcome(stopped_by=run.stop.reason())
    if tour is None:
        return Outcome(proved=True)

    graph, hold, settings = tours.graph, tours.hold, run.settings
    standing, shares = Standing(tours, run, tour), load_shares(hold)
    cargo = Cargo(hold.packing, [list(part) for part in shares], problem.pickups_first)
    stowed = hold.is_stack == [True]
    priced = not quick_width
    while not standing.proved and not run.stop.stopped():
        scale, prices, widest = Scale(graph, standing.length), no_prices(graph), quick_width
        if priced:
            started, backend = time.perf_counter(), load_backend(settings.backend or _DEFAULT_BACKEND)
            with backend.create_lp() as lp:
                finder = CutFinder(graph, shares, settings.cuts, settings.seed)
                prices = root_prices(graph, scale.costs, scale.to_beat(standing.length), finder, lp, run.stop)
            standing.backend, widest = backend.name, _widest(graph.requests, settings.memory_limit)
            standing.statistics["root_seconds"] = time.perf_counter() - started
        base, slacks = split_costs(graph, scale.costs, prices)
        standing.statistics["root_bound"] = standing.cost(scale.proved_length(base))
        Sweeps(standing, cargo, scale, base, slacks, run.stop).widen(widest, stowed)
        if scale.resolves(standing.length):
            if priced:
                break
            priced = True
    return standing.outcome(run.stop.reason() or "memory_limit")


def _simplest_tour(tours: TourProblem, stop: StopToken) -> list[int] | None:
    """One item at a time, or else one nest. If that cannot be loaded, no tour can."""
    graph = tours.graph
    if tours.problem.pickups_first:
        order = [*graph.pickups, *reversed(graph.deliveries)]
    else:
        order = [stop for pair in graph.ordered_pairs for stop in pair]
    tour = tours.tour_through(order)
    return None if tours.hold.packing.pack(tour, stop) is None else tour


def _widest(requests: int, megabytes: float | None) -> int:
    """The width at which two tables, the links and the labels of two depths fill the memory."""
    room = 1e6 * max((_DEFAULT_MEGABYTES if megabytes is None else megabytes) - _OTHER_MEGABYTES, 10)
    return int(min(room / (2 * requests * 24 + 224), MAX_WIDTH))

"""The root LP, which finds the cuts and their prices."""

import math
from dataclasses import dataclass

import numpy as np

from stackroute._core import StopToken, Wanted
from stackroute.backends.lp import Column, LinearProgram
from stackroute.backends.model import Row
from stackroute.enumeration.hold_search.cuts import StateCut
from stackroute.enumeration.hold_search.finder import CutFinder
from stackroute.problem.travel import Floats
from stackroute.separation import Graph, Point

_WANTED = Wanted(count=15, violation=0.01)
_MOST_ROUNDS = 150
_IDLE_SEARCHES = 5  # the search for overloaded sets is random, so it gets several tries
_STALL_ROUNDS, _STALL_SHARE = 8, 0.005  # so many rounds must close this part of the gap
_IDLE_ROUNDS = 4  # after which a row without a price leaves the LP


@dataclass(frozen=True)
class Prices:
    """The degree equations and then one row for each cut, with a price for each row.

    Any prices give a valid bound, provided that those of the cuts are not negative.
    """

    rows: list[Row]
    cuts: list[StateCut]
    values: Floats


NO_PRICES = Prices([], [], np.zeros(0))


def _degree_rows(graph: Graph) -> list[Row]:
    stars = [np.flatnonzero(ends == node).tolist() for ends in np.array(graph.arcs).T for node in graph.nodes]
    return [Row(star, [1.0] * len(star), 1, 1) for star in stars if star]


def root_prices(
    graph: Graph, costs: Floats, enough: float, finder: CutFinder, lp: LinearProgram, stop: StopToken
) -> Prices:
    """Those of the last LP that was solved, or the first to reach `enough`. Infinite costs bar their arcs."""
    lp.add_columns([Column(cost) if cost < math.inf else Column(0, upper=0) for cost in costs.tolist()])
    degrees = _degree_rows(graph)
    lp.add_rows(degrees)
    rows: dict[StateCut, Row] = {}
    idle = np.zeros(0, dtype=int)
    prices, gaps = NO_PRICES, []
    for _ in range(_MOST_ROUNDS):
        answer = lp.solve(stop)
        if answer.status != "optimal":
            break
        prices = Prices([*degrees, *rows.values()], list(rows), answer.duals)
        gaps.append(gap := enough - answer.objective)
        if gap <= 0 or (len(gaps) > _STALL_ROUNDS and gap > (1 - _STALL_SHARE) * gaps[-1 - _STALL_ROUNDS]):
            break
        found = _violated(Point(graph, answer.values, _WANTED, stop), finder)
        if not found:
            break
        idle = np.where(answer.duals[len(degrees) :] > 0, 0, idle + 1)
        stale = idle > _IDLE_ROUNDS
        lp.delete_rows((len(degrees) + np.flatnonzero(stale)).tolist())
        rows = {cut: row for (cut, row), gone in zip(rows.items(), stale, strict=True) if not gone}
        found = {cut: row for cut, row in found.items() if cut not in rows}
        lp.add_rows(list(found.values()))
        rows |= found
        idle = np.pad(idle[~stale], (0, len(found)))
    return prices


def _violated(point: Point, finder: CutFinder) -> dict[StateCut, Row]:
    graph, found = point.graph, {}
    for _ in range(_IDLE_SEARCHES):
        for cut in dict.fromkeys(finder(point)):
            blocks, least = cut.blocks(graph), cut.least(graph)
            if sum(point.flow(*block) for block in blocks) < least - point.wanted.violation:
                found[cut] = Row(*graph.at_least(blocks, least), math.inf)
        if found:
            break
    return found

"""The root LP, which finds the cuts and their duals."""

import math
from dataclasses import dataclass

import numpy as np

from stackroute._core import SeparationLimits, StopToken
from stackroute.backends.lp import Column, LinearProgram
from stackroute.backends.model import Row
from stackroute.enumeration.dynamic_programming.cuts import StateCut
from stackroute.enumeration.dynamic_programming.separator import StateCutSeparator
from stackroute.problem.travel import Floats
from stackroute.separation import Graph, Point

_WANTED = SeparationLimits(count=15, violation=0.01)
_MOST_ROUNDS = 150
_IDLE_SEARCHES = 5  # the search for overloaded sets is random, so it gets several tries
_STALL_ROUNDS, _STALL_SHARE = 8, 0.005  # so many rounds must close this part of the gap
_IDLE_ROUNDS = 4  # after which a row whose dual is 0 leaves the LP


@dataclass(frozen=True)
class RootDuals:
    """A dual solution of the root LP. Any values give a valid bound, if those of the cuts are not negative.

    Attributes:
        rows: The degree equations, and then one row for each cut.
        cuts: The cuts.
        values: The dual of each row.
    """

    rows: list[Row]
    cuts: list[StateCut]
    values: Floats


NO_DUALS = RootDuals([], [], np.zeros(0))


def _degree_rows(graph: Graph) -> list[Row]:
    stars = [np.flatnonzero(ends == node).tolist() for ends in np.array(graph.arcs).T for node in graph.nodes]
    return [Row(star, [1.0] * len(star), 1, 1) for star in stars if star]


def solve_root(
    graph: Graph,
    costs: Floats,
    upper_bound: float,
    separator: StateCutSeparator,
    lp: LinearProgram,
    stop: StopToken,
) -> RootDuals:
    """Solve the root LP in rounds of cuts, and return the duals of the last round that was solved.

    Args:
        graph: The graph of the tour.
        costs: The cost of each arc. An infinite one forbids its arc.
        upper_bound: The rounds end once the LP's value reaches this.
        separator: Finds the cuts.
        lp: An empty LP.
        stop: Ends the rounds early.
    """
    lp.add_columns([Column(cost) if cost < math.inf else Column(0, upper=0) for cost in costs.tolist()])
    degrees = _degree_rows(graph)
    lp.add_rows(degrees)
    rows: dict[StateCut, Row] = {}
    idle = np.zeros(0, dtype=int)
    duals, gaps = NO_DUALS, []
    for _ in range(_MOST_ROUNDS):
        answer = lp.solve(stop)
        if answer.status != "optimal":
            break
        duals = RootDuals([*degrees, *rows.values()], list(rows), answer.duals)
        gaps.append(gap := upper_bound - answer.objective)
        if gap <= 0 or (len(gaps) > _STALL_ROUNDS and gap > (1 - _STALL_SHARE) * gaps[-1 - _STALL_ROUNDS]):
            break
        found = _violated(Point(graph, answer.values, _WANTED, stop), separator)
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
    return duals


def _violated(point: Point, separator: StateCutSeparator) -> dict[StateCut, Row]:
    graph, found = point.graph, {}
    for _ in range(_IDLE_SEARCHES):
        for cut in dict.fromkeys(separator(point)):
            blocks, lower = cut.blocks(graph), cut.lower(graph)
            if sum(point.flow(*block) for block in blocks) < lower - point.wanted.violation:
                found[cut] = Row(*graph.at_least(blocks, lower), math.inf)
        if found:
            break
    return found

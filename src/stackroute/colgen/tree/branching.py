"""Branching on the number of vehicles, else on the outflow of a set of stops, else on an arc."""

import math
from typing import NamedTuple

import numpy as np

from stackroute.colgen.cuts.stop_sets import low_outflow_sets
from stackroute.colgen.master.paths import Support, arc_flows, start_nodes
from stackroute.colgen.master.rows import ArcRow, arcs_between, vehicles_row
from stackroute.problem.indexed import IndexedProblem

_LARGEST_SET = 8
_INTEGRALITY_TOLERANCE = 1e-5


class BranchingCandidate(NamedTuple):
    """A row whose flow is an integer in every plan, and its fractional `value` now."""

    row: ArcRow
    value: float

    @property
    def sides(self) -> tuple[ArcRow, ArcRow]:
        """The rows of the two children."""
        return self.row.at_most(math.floor(self.value)), self.row.at_least(math.ceil(self.value))


def is_integral(indexed: IndexedProblem, support: Support) -> bool:
    """Return whether every arc has an integral flow, so that each route is elementary, of value 1."""
    flows = arc_flows(indexed, support)
    return bool(np.abs(flows - np.rint(flows)).max() <= _INTEGRALITY_TOLERANCE)


def branching_candidates(indexed: IndexedProblem, support: Support, most: int) -> list[BranchingCandidate]:
    """Return up to `most` candidates for a fractional solution, the most fractional first."""
    flows = arc_flows(indexed, support)
    for starts in (start_nodes(indexed), *([start] for start in start_nodes(indexed))):
        if _fraction(vehicles := float(flows[starts].sum())) > 0.01:
            return [BranchingCandidate(vehicles_row(indexed, starts), vehicles)]
    stops = indexed.stops
    ties = np.triu(flows[:stops, :stops] + flows[:stops, :stops].T)
    inside: dict[tuple[int, ...], float] = {
        (a, b): float(ties[a, b]) for a, b in np.argwhere(ties > 0).tolist()
    }
    larger = low_outflow_sets(flows, stops).items()
    inside |= {members: len(members) - outflow for members, outflow in larger if len(members) <= _LARGEST_SET}
    chosen: list[tuple[int, ...]] = []
    for members in sorted(inside, key=lambda each: (-round(_fraction(inside[each]), 1), len(each))):
        if len(chosen) == most or _fraction(inside[members]) < 0.01:
            break
        # Sets that share most of their stops give nearly the same children.
        if all(2 * len(set(members) & set(other)) <= min(len(members), len(other)) for other in chosen):
            chosen.append(members)
    if chosen:
        return [
            BranchingCandidate(ArcRow("outflow", arcs_between(indexed, each, each)), inside[each])
            for each in chosen
        ]
    # Types of vehicle may share one sequence of stops, and differ only in the arcs at their depots.
    arc = int(np.abs(flows - np.rint(flows)).argmax())
    return [BranchingCandidate(ArcRow("arc", (arc,)), float(flows.take(arc)))]


def _fraction(value: float) -> float:
    return abs(value - round(value))

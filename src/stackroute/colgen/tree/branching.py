"""How a node is split: on the vehicles, else on the outflow of a set of stops."""

import math
from typing import NamedTuple

import numpy as np

from stackroute.colgen.cuts.stop_sets import tight_sets
from stackroute.colgen.layout import Layout, Support
from stackroute.colgen.master.rows import ArcRow, arcs_between, vehicles_row

_LARGEST_SET = 8
_INTEGRALITY_TOLERANCE = 1e-5


class BranchingCandidate(NamedTuple):
    """The flow on the arcs of `row` is whole in every plan, and `value` now."""

    row: ArcRow
    value: float

    @property
    def sides(self) -> tuple[ArcRow, ArcRow]:
        return self.row.at_most(math.floor(self.value)), self.row.at_least(math.ceil(self.value))


def is_integral(layout: Layout, support: Support) -> bool:
    """If the flow on every arc is whole, the routes are elementary and each is used in full."""
    flows = layout.flows(support)
    return bool(np.abs(flows - np.rint(flows)).max() <= _INTEGRALITY_TOLERANCE)


def branching_candidates(layout: Layout, support: Support, most: int) -> list[BranchingCandidate]:
    """For a solution that is not whole. The most fractional come first."""
    flows = layout.flows(support)
    for starts in (layout.starts, *([start] for start in layout.starts)):
        if _fraction(vehicles := float(flows[starts].sum())) > 0.01:
            return [BranchingCandidate(vehicles_row(layout, starts), vehicles)]
    stops = layout.stops
    ties = np.triu(flows[:stops, :stops] + flows[:stops, :stops].T)
    inside: dict[tuple[int, ...], float] = {
        (a, b): float(ties[a, b]) for a, b in np.argwhere(ties > 0).tolist()
    }
    larger = tight_sets(flows, stops).items()
    inside |= {members: len(members) - outflow for members, outflow in larger if len(members) <= _LARGEST_SET}
    chosen: list[tuple[int, ...]] = []
    for members in sorted(inside, key=lambda each: (-round(_fraction(inside[each]), 1), len(each))):
        if len(chosen) == most or _fraction(inside[members]) < 0.01:
            break
        # Sets that share most of their stops split alike.
        if all(2 * len(set(members) & set(other)) <= min(len(members), len(other)) for other in chosen):
            chosen.append(members)
    if chosen:
        return [
            BranchingCandidate(ArcRow("outflow", arcs_between(layout, each, each)), inside[each])
            for each in chosen
        ]
    # Kinds of vehicle may share one sequence of stops, and differ only in the arcs at their depots.
    arc = int(np.abs(flows - np.rint(flows)).argmax())
    return [BranchingCandidate(ArcRow("arc", (arc,)), float(flows.take(arc)))]


def _fraction(value: float) -> float:
    return abs(value - round(value))

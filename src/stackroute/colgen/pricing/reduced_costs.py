"""The master's duals as the labeling reads them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stackroute.colgen.layout import Flags, Layout
from stackroute.colgen.master.rows import ArcRow, MasterRow, SubsetRow
from stackroute.problem.travel import Floats


@dataclass(frozen=True)
class ReducedCosts:
    """The reduced cost of each arc, and a row of flags and a penalty for each subset row with a dual."""

    arcs: Floats
    members: Flags
    remembered: Flags
    penalties: list[float]
    neighbours: Flags


class DualMapping:
    """Turns duals into reduced_costs, for fixed rows."""

    def __init__(self, layout: Layout, costs: Floats, rows: Sequence[MasterRow], neighbours: Flags) -> None:
        self._costs, self._neighbours = costs, neighbours
        self._requests = n = layout.requests
        arc_rows = [(n + index, row) for index, row in enumerate(rows) if isinstance(row, ArcRow)]
        self._arcs = np.array([arc for _, row in arc_rows for arc in row.arcs], dtype=np.intp)
        self._row_of_arc = np.array([index for index, row in arc_rows for _ in row.arcs], dtype=np.intp)
        subsets = [(n + index, row) for index, row in enumerate(rows) if isinstance(row, SubsetRow)]
        self._subset_rows = np.array([index for index, _ in subsets], dtype=np.intp)
        self._members = np.zeros((len(subsets), n), dtype=bool)
        self._remembered = self._members.copy()
        for place, (_, row) in enumerate(subsets):
            self._members[place, row.members] = self._remembered[place, row.remembered] = True

    def at(self, duals: Floats) -> ReducedCosts:
        arcs = self._costs.copy()
        arcs[: self._requests] -= duals[: self._requests, None]
        np.subtract.at(arcs.reshape(-1), self._arcs, duals[self._row_of_arc])
        penalties = -duals[self._subset_rows]
        # Dominance fails soonest when the infeasibility_bound come first.
        active = np.argsort(-penalties, kind="stable")[: np.count_nonzero(penalties > 0)]
        return ReducedCosts(
            arcs,
            self._members[active],
            self._remembered[active],
            penalties[active].tolist(),
            self._neighbours,
        )

"""The master's duals as the labeling reads them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from stackroute.colgen.master.route_costs import ExtraCost, RouteCosts
from stackroute.colgen.master.rows import ArcRow, MasterRow, SubsetRow
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.travel import Flags, Floats


@dataclass(frozen=True)
class ReducedCosts:
    """The reduced cost of a route, in its parts.

    Attributes:
        arcs: The reduced cost of each arc.
        members: For each subset row with a dual, whether each request is a member.
        remembered: For each of those rows, whether each request is in its memory.
        penalties: For each of those rows, the cost of serving two members.
        neighbours: The ng-neighbourhoods.
        extra: The cost that route rules add, which the labeling leaves out.
        own_arcs: By their start nodes, the vehicle types that have other reduced costs in place of `arcs`.
        extra_scale: The factor by which the extra cost has been scaled, or 0 without one.
    """

    arcs: Floats
    members: Flags
    remembered: Flags
    penalties: list[float]
    neighbours: Flags
    extra: ExtraCost | None
    own_arcs: Mapping[int, Floats]
    extra_scale: float


class DualMapping:
    """The mapping from the duals of some fixed rows to reduced costs."""

    def __init__(
        self, indexed: IndexedProblem, costs: RouteCosts, rows: Sequence[MasterRow], neighbours: Flags
    ) -> None:
        self._costs, self._neighbours = costs, neighbours
        self._requests = n = indexed.requests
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
        """Return the reduced costs under these duals."""

        def reduced(costs: Floats) -> Floats:
            arcs = costs.copy()
            arcs[: self._requests] -= duals[: self._requests, None]
            np.subtract.at(arcs.reshape(-1), self._arcs, duals[self._row_of_arc])
            return arcs

        penalties = -duals[self._subset_rows]
        # Dominance fails soonest when the largest penalties come first.
        active = np.argsort(-penalties, kind="stable")[: np.count_nonzero(penalties > 0)]
        return ReducedCosts(
            reduced(self._costs.arcs),
            self._members[active],
            self._remembered[active],
            penalties[active].tolist(),
            self._neighbours,
            self._costs.extra,
            {start: reduced(arcs) for start, arcs in self._costs.own_arcs.items()},
            self._costs.scale if self._costs.extra else 0.0,
        )

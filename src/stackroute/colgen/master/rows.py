"""The master's rows, other than the one that covers each request."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

from stackroute._core.master import RowTable
from stackroute.problem.indexed import IndexedProblem


@dataclass(frozen=True)
class ArcRow:
    """A row that bounds the flow on some arcs. It is robust: pricing sees only new arc costs.

    Attributes:
        family: Its name in the statistics.
        arcs: The arcs, each as `tail * nodes + head`.
        lower: The least flow on them.
        upper: The most flow.
        optional: Whether it only strengthens the master, and may be dropped.
    """

    family: str
    arcs: tuple[int, ...]
    lower: float = -math.inf
    upper: float = math.inf
    optional: bool = False

    def at_most(self, upper: float) -> "ArcRow":
        """Return the row with this upper side."""
        return replace(self, upper=upper)

    def at_least(self, lower: float) -> "ArcRow":
        """Return the row with this lower side."""
        return replace(self, lower=lower)


@dataclass(frozen=True)
class SubsetRow:
    """A subset-row cut with limited memory.

    It counts each second pickup among `members`, and starts anew at a pickup that is not `remembered`.
    """

    members: tuple[int, ...]
    remembered: tuple[int, ...]
    family = "subset-row"
    lower = -math.inf
    optional = True

    @property
    def upper(self) -> float:
        """The most pairs of members that a plan can serve on common routes."""
        return len(self.members) // 2


MasterRow = ArcRow | SubsetRow


def identity(row: MasterRow) -> object:
    """Return a key for a row, which stays the same when a subset row's memory grows."""
    return row.members if isinstance(row, SubsetRow) else row


def row_table(indexed: IndexedProblem, rows: Iterable[MasterRow]) -> RowTable:
    """Return the table of the rows that cover the requests, followed by `rows`."""
    table = RowTable(indexed.requests, indexed.nodes)
    for row in rows:
        if isinstance(row, ArcRow):
            table.add_arc_row(row.arcs)
        else:
            table.add_subset_row(row.members, row.remembered)
    return table


def arcs_between(indexed: IndexedProblem, tails: Iterable[int], heads: Iterable[int]) -> tuple[int, ...]:
    """Return all arcs from one set of nodes to another."""
    ends = sorted(heads)
    return tuple(tail * indexed.nodes + head for tail in sorted(tails) for head in ends if head != tail)


def arcs_along(indexed: IndexedProblem, path: Iterable[int]) -> tuple[int, ...]:
    """Return the arcs of a path."""
    return tuple(tail * indexed.nodes + head for tail, head in pairwise(path))


def vehicles_row(indexed: IndexedProblem, starts: Iterable[int]) -> ArcRow:
    """Return a row, as yet without sides, that counts the routes from these start nodes."""
    return ArcRow("vehicles", arcs_between(indexed, starts, range(indexed.requests)))


def fleet_rows(indexed: IndexedProblem) -> list[MasterRow]:
    """Return the rows that limit the number of vehicles of each type."""
    limited = (vehicle for vehicle in indexed.vehicle_types if vehicle.count < indexed.requests)
    return [vehicles_row(indexed, [vehicle.start]).at_most(vehicle.count) for vehicle in limited]


def outflow_cut(family: str, indexed: IndexedProblem, stops: tuple[int, ...], outflow: int) -> ArcRow:
    """Return a cut that asks for a least outflow from some stops.

    Each stop is left once, so it is written as a greatest flow inside the set, which has fewer arcs.
    """
    return ArcRow(family, arcs_between(indexed, stops, stops), upper=len(stops) - outflow, optional=True)

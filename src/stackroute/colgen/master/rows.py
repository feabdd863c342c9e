"""The master's rows, other than the one that covers each request."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

from stackroute._core.master import RowTable
from stackroute.colgen.layout import Layout


@dataclass(frozen=True)
class ArcRow:
    """A row that bounds the flow on some arcs, each given as `tail * nodes + head`."""

    family: str
    arcs: tuple[int, ...]
    lower: float = -math.inf
    upper: float = math.inf
    optional: bool = False
    """It only strengthens the master, and may be dropped."""

    def at_most(self, upper: float) -> "ArcRow":
        return replace(self, upper=upper)

    def at_least(self, lower: float) -> "ArcRow":
        return replace(self, lower=lower)


@dataclass(frozen=True)
class SubsetRow:
    """Counts each second pickup among `members`, and starts anew at a pickup that is not `remembered`."""

    members: tuple[int, ...]
    remembered: tuple[int, ...]
    family = "subset-row"
    lower = -math.inf
    optional = True

    @property
    def upper(self) -> float:
        return len(self.members) // 2


MasterRow = ArcRow | SubsetRow


def identity(row: MasterRow) -> object:
    """A subset row stays the same row when its memory grows."""
    return row.members if isinstance(row, SubsetRow) else row


def row_table(layout: Layout, rows: Iterable[MasterRow]) -> RowTable:
    """For the rows that cover the requests, then `rows`."""
    table = RowTable(layout.requests, layout.nodes)
    for row in rows:
        if isinstance(row, ArcRow):
            table.add_arc_row(row.arcs)
        else:
            table.add_subset_row(row.members, row.remembered)
    return table


def arcs_between(layout: Layout, tails: Iterable[int], heads: Iterable[int]) -> tuple[int, ...]:
    ends = sorted(heads)
    return tuple(tail * layout.nodes + head for tail in sorted(tails) for head in ends if head != tail)


def arcs_along(layout: Layout, path: Iterable[int]) -> tuple[int, ...]:
    return tuple(tail * layout.nodes + head for tail, head in pairwise(path))


def vehicles_row(layout: Layout, starts: Iterable[int]) -> ArcRow:
    return ArcRow("vehicles", arcs_between(layout, starts, range(layout.requests)))


def fleet_rows(layout: Layout) -> list[MasterRow]:
    limited = zip(layout.starts, layout.counts, strict=True)
    return [
        vehicles_row(layout, [start]).at_most(count) for start, count in limited if count < layout.requests
    ]


def outflow_cut(family: str, layout: Layout, stops: tuple[int, ...], outflow: int) -> ArcRow:
    """Each stop is left once, so a least outflow is a greatest flow inside, which has fewer arcs."""
    return ArcRow(family, arcs_between(layout, stops, stops), upper=len(stops) - outflow, optional=True)

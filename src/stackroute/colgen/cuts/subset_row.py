"""Subset-row cuts: at most one route serves two of any three requests."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from stackroute.colgen.layout import Indices, Layout, Support
from stackroute.colgen.rows import SubsetRow
from stackroute.problem.travel import Floats

_CANDIDATES = 2000
_CUTS_FOR_A_REQUEST = 6
_SPAN_AVERSION = 0.5


def subset_row_cuts(
    layout: Layout, support: Support, violation: float, most: int, *, limited: bool
) -> list[SubsetRow]:
    """With `limited` memory a cut remembers only the pickups that it needs to stay as violated."""
    fractional = {path: value for path, value in support.items() if value < 1 - 1e-6}
    orders, values = [layout.pickups(path) for path in fractional], np.array(list(fractional.values()))
    places = np.full((len(orders), layout.requests), -1)
    for place, order in zip(places, orders, strict=True):
        place[order] = np.arange(len(order))
    triples, merit = _violated_triples((places >= 0).astype(float), values, violation)
    if limited:
        # A cut with a short memory hardly slows the labeling.
        served = places[:, triples]
        last = served.max(axis=2)
        spans = last - np.where(served < 0, last[..., None], served).min(axis=2)
        merit = merit / (1 + values @ spans) ** _SPAN_AVERSION
    cuts: list[SubsetRow] = []
    uses: Counter[int] = Counter()
    everything = tuple(range(layout.requests))
    for members in map(tuple, triples[np.argsort(-merit, kind="stable")].tolist()):
        if len(cuts) == most:
            break
        if all(uses[member] < _CUTS_FOR_A_REQUEST for member in members):
            uses.update(members)
            cuts.append(SubsetRow(members, _memory(places[:, members], orders) if limited else everything))
    return cuts


def _violated_triples(serves: Floats, values: Floats, violation: float) -> tuple[Indices, Floats]:
    weighted = serves * values[:, None]
    pairs = serves.T @ weighted
    triples, excess = [np.zeros((0, 3), dtype=np.intp)], [np.zeros(0)]
    for first in range(serves.shape[1]):
        # In a violated triple each two requests share a route, and none always do.
        shared = pairs[first, first + 1 :]
        others = first + 1 + np.flatnonzero((shared > 1e-6) & (shared < 1 - 1e-6))
        if len(others) < 2:
            continue
        own = serves[:, first] > 0
        all_three = serves[own][:, others].T @ weighted[own][:, others]
        with_first = pairs[first, others]
        above = with_first[:, None] + with_first + pairs[others][:, others] - 2 * all_three - 1
        second, third = np.nonzero(above > violation)
        second, third = second[second < third], third[second < third]
        triples.append(np.column_stack((np.full(len(second), first), others[second], others[third])))
        excess.append(above[second, third])
    all_triples, all_excess = np.concatenate(triples), np.concatenate(excess)
    best = np.argsort(-all_excess, kind="stable")[:_CANDIDATES]
    return all_triples[best], all_excess[best]


def _memory(member_places: Indices, orders: Sequence[list[int]]) -> tuple[int, ...]:
    """The pickups between the two members that are closest on each route."""
    remembered: set[int] = set()
    for (first, second, third), order in zip(np.sort(member_places).tolist(), orders, strict=True):
        if first >= 0 and second - first < third - second:
            remembered.update(order[first : second + 1], [order[third]])
        elif second >= 0:
            remembered.update(order[second : third + 1], [order[first]] if first >= 0 else [])
    return tuple(sorted(remembered))

"""Subset-row cuts, (4.52) of Cherkesly's thesis with the multiplier 1/2.

Of a set of 2k + 1 requests, the routes together serve at most k disjoint pairs, each pair on one route.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from stackroute.colgen.cuts.odd_sets import violated_sets
from stackroute.colgen.master.paths import Support, pickups_of
from stackroute.colgen.master.rows import SubsetRow
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.travel import Indices

_CUTS_FOR_A_REQUEST = 12
_SPAN_AVERSION = 1.5
_LARGEST_SET = 9


def subset_row_cuts(
    indexed: IndexedProblem, support: Support, violation: float, most: int, *, limited: bool
) -> list[SubsetRow]:
    """Return up to `most` cuts that the support violates by more than `violation`.

    With `limited` memory a cut remembers only the pickups that it needs to stay as violated. Larger sets than
    triples are affordable only then.
    """
    fractional = {path: value for path, value in support.items() if value < 1 - 1e-6}
    orders, values = [pickups_of(indexed, path) for path in fractional], np.array(list(fractional.values()))
    if np.isfinite(indexed.penalty).any():
        # The search takes each request to be served once in all, so being left out counts as a route.
        left_out = np.ones(indexed.requests)
        for path, value in support.items():
            np.subtract.at(left_out, pickups_of(indexed, path), value)
        partly = np.flatnonzero((left_out > 1e-6) & (left_out < 1 - 1e-6))
        orders, values = orders + partly[:, None].tolist(), np.append(values, left_out[partly])
    places = np.full((len(orders), indexed.requests), -1)
    for place, order in zip(places, orders, strict=True):
        place[order] = np.arange(len(order))
    merits: dict[tuple[int, ...], float] = {}
    for sets, merit in violated_sets(places >= 0, values, violation, _LARGEST_SET if limited else 3):
        if limited:
            # A cut with a short memory hardly slows the labeling, and is hard to evade.
            served = places[:, sets]
            last = served.max(axis=2)
            spans = last - np.where(served < 0, last[..., None], served).min(axis=2)
            merit = merit / (1 + values @ spans) ** _SPAN_AVERSION
        merits.update(zip(map(tuple, sets.tolist()), merit.tolist(), strict=True))
    cuts: list[SubsetRow] = []
    uses: Counter[int] = Counter()
    everything = tuple(range(indexed.requests))
    for members in sorted(merits, key=merits.__getitem__, reverse=True):
        if len(cuts) == most:
            break
        if all(uses[member] < _CUTS_FOR_A_REQUEST for member in members):
            uses.update(members)
            remembered = {*members, *_between_pairs(places[:, members], orders)} if limited else everything
            cuts.append(SubsetRow(members, tuple(sorted(remembered))))
    return cuts


def _between_pairs(member_places: Indices, orders: Sequence[list[int]]) -> set[int]:
    """The pickups between the members on each route, paired off as closely as can be."""
    between: set[int] = set()
    paired = np.flatnonzero((member_places >= 0).sum(axis=1) > 1)
    for route, row in zip(paired.tolist(), np.sort(member_places[paired]).tolist(), strict=True):
        places = row[row.count(-1) :]
        if len(places) % 2:
            options = (places[:odd] + places[odd + 1 :] for odd in range(0, len(places), 2))
            places = min(options, key=lambda even: sum(even[1::2]) - sum(even[::2]))
        for first, second in zip(places[::2], places[1::2], strict=True):
            between.update(orders[route][first:second])
    return between

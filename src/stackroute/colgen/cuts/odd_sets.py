"""Finding the sets of violated subset-row cuts.

Each request is served once in all. So the cut of an odd set is violated by (1 - y) / 2, where y is the total
value of the routes that serve an odd number of its members.
"""

from collections.abc import Iterator

import numpy as np

from stackroute.problem.travel import Flags, Floats, Indices

_CANDIDATES, _SEEDS = 1500, 300
_SWAP_PASSES = 2


def violated_sets(
    serves: Flags, values: Floats, violation: float, largest: int
) -> Iterator[tuple[Indices, Floats]]:
    """Yield, for each odd size up to `largest`, sorted sets of requests and their violations.

    They are the best triples, and what local search makes of them. `serves` says which requests each route
    serves, and `values` are the routes' values.
    """
    sets, excess = _best_triples(serves.astype(float), values)
    yield sets[excess > violation], excess[excess > violation]
    sets = sets[:: max(1, len(sets) // _SEEDS)]
    for _ in range(5, min(largest, serves.shape[1]) + 1, 2):
        if not len(sets):
            return
        sets, excess = _grown(sets, serves, values)
        yield sets[excess > violation], excess[excess > violation]


def _best_triples(serves: Floats, values: Floats) -> tuple[Indices, Floats]:
    weighted = serves * values[:, None]
    pairs = serves.T @ weighted
    # In a violated triple every pair of requests shares some route, but no pair shares all.
    linked = np.triu((pairs > 1e-6) & (pairs < 1 - 1e-6), 1)
    triples, excess = [np.zeros((0, 3), dtype=np.intp)], [np.zeros(0)]
    for first in np.flatnonzero(linked.sum(axis=1) > 1):
        others, own = np.flatnonzero(linked[first]), serves[:, first] > 0
        all_three = serves[own][:, others].T @ weighted[own][:, others]
        second, third = np.nonzero(linked[others][:, others])
        triple = np.column_stack((np.full(len(second), first), others[second], others[third]))
        triples.append(triple)
        excess.append(
            pairs[triple, np.roll(triple, 1, axis=1)].sum(axis=1) - 2 * all_three[second, third] - 1
        )
    all_triples, all_excess = np.concatenate(triples), np.concatenate(excess)
    best = np.argsort(-all_excess, kind="stable")[:_CANDIDATES]
    return all_triples[best], all_excess[best]


def _grown(sets: Indices, serves: Flags, values: Floats) -> tuple[Indices, Floats]:
    """Add two members to each set, then swap its members for better ones in turn."""
    by_request, weighted = serves.T.copy(), serves * values[:, None]
    # Requests that ride together throughout would cancel, and give a smaller set's cut again.
    alike = weighted.T @ serves > weighted.sum(axis=0) - 1e-6
    odd = np.logical_xor.reduce(by_request[sets], axis=1)

    def best_addition(members: Indices, odd: Flags) -> Indices:
        change = (1.0 - 2.0 * odd) @ weighted
        change[alike[members].any(axis=1)] = np.inf
        return np.asarray(change.argmin(axis=1))

    for step in range(2 + _SWAP_PASSES * (sets.shape[1] + 2)):
        if step >= 2:
            odd ^= by_request[sets[:, 0]]
            sets = sets[:, 1:]
        added = best_addition(sets, odd)
        odd ^= by_request[added]
        sets = np.column_stack((sets, added))
    sets, first = np.unique(np.sort(sets, axis=1), axis=0, return_index=True)
    distinct = (np.diff(sets, axis=1) > 0).all(axis=1)
    return sets[distinct], (1 - odd[first[distinct]] @ values) / 2

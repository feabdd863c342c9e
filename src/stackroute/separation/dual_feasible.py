"""Dual-feasible functions of bin packing, which round the items' sizes to strengthen capacity cuts.

Items of sizes 10, 10 and 8 sum to two stacks of 14, yet need three. Counting each item above half a stack as
a whole stack shows that.
"""

import math
from collections.abc import Iterator

# Each function costs one more search at every point.
_MOST_FUNCTIONS = 2
_MARGIN = 1e-9


def dual_feasible_sizes(sizes: list[float], capacity: float) -> list[list[float]]:
    """Return a few lists of other sizes, such that whatever fits in `capacity` sums to at most 1.

    A list is kept if it raises some item's share of the capacity, and does not lose much of the whole load.
    """
    if not 0 < max(sizes) <= capacity < math.inf:
        return []
    shares = [size / capacity for size in sizes]
    kept: list[list[float]] = []
    for rounded in sorted(_all_functions(shares), key=sum, reverse=True):
        if all(
            any(new > old + 1e-6 for new, old in zip(rounded, known, strict=True))
            for known in [shares, *kept]
        ):
            kept.append(rounded)
    return [rounded for rounded in kept if sum(rounded) > 0.8 * sum(shares)][:_MOST_FUNCTIONS]


def _all_functions(shares: list[float]) -> Iterator[list[float]]:
    # At most k items exceed 1 / (k + 1) of a stack, and larger ones count for several of them.
    for k in (1, 2, 3, 4):
        yield [max(math.ceil(share * (k + 1) - _MARGIN) - 1, 0) / k for share in shares]
    # An item that leaves less than `small` free shares its stack only with items below that, which count 0.
    for small in sorted({share for share in shares if 0 < share <= 0.5}):
        yield [1.0 if share > 1 - small + _MARGIN else 0.0 if share < small else share for share in shares]

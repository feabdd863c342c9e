"""Ways to measure items so that a plain sum shows what does not pack into the stacks.

Three items of 10, 10 and 8 sum to two stacks of 14, yet need three. Counting each item above half a stack
as a whole one shows that. These are the dual-feasible functions of bin packing.
"""

import math
from collections.abc import Iterator

# Each measure costs one more search at every point.
_MOST_MEASURES = 2
_MARGIN = 1e-9


def stack_measures(sizes: list[float], capacity: float) -> list[list[float]]:
    """For each measure, a number for each item; whatever fits in `capacity` sums to at most 1.

    A measure is worth a search if it raises some item, and does not lose much of the whole load.
    """
    if not 0 < max(sizes) <= capacity < math.inf:
        return []
    shares = [size / capacity for size in sizes]
    kept: list[list[float]] = []
    for measure in sorted(_all_measures(shares), key=sum, reverse=True):
        if all(
            any(new > old + 1e-6 for new, old in zip(measure, known, strict=True))
            for known in [shares, *kept]
        ):
            kept.append(measure)
    return [measure for measure in kept if sum(measure) > 0.8 * sum(shares)][:_MOST_MEASURES]


def _all_measures(shares: list[float]) -> Iterator[list[float]]:
    # At most k items exceed 1 / (k + 1) of a stack, and larger ones count for several of them.
    for k in (1, 2, 3, 4):
        yield [max(math.ceil(share * (k + 1) - _MARGIN) - 1, 0) / k for share in shares]
    # An item that leaves less than `small` free shares its stack only with items below that, which count 0.
    for small in sorted({share for share in shares if 0 < share <= 0.5}):
        yield [1.0 if share > 1 - small + _MARGIN else 0.0 if share < small else share for share in shares]

"""The hold as piles that take so many items each: a relaxation that is cheap to test."""

from bisect import bisect_right
from itertools import accumulate, compress

from stackroute.separation.hold import Hold

# Sums in another order may round differently, and a relaxation must err on the generous side.
_ROUNDING = 1 + 1e-12


def spare_room(hold: Hold) -> list[int]:
    """Entry k: at most how many items fit in the other piles, once any k + 1 piles are barred.

    A stack is one pile. A compartment with free access is as many piles as it takes items.
    """
    piles = []
    for capacity, is_stack, accepts in zip(hold.capacities, hold.is_stack, hold.accepts, strict=True):
        loads = list(accumulate(sorted(compress(hold.sizes, accepts))))
        if most := bisect_right(loads, capacity * _ROUNDING):
            piles += [most] if is_stack else [1] * most
    piles.sort()
    n = len(hold.sizes)
    return [min(sum(piles[barred:]), n) for barred in range(1, min(len(piles), n) + 1)]

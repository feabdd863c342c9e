"""The hold as piles that take so many items each: a relaxation that is cheap to test."""

from bisect import bisect_right
from itertools import accumulate, compress

from stackroute.separation.hold import Hold

# Sums in another order may round differently, and a relaxation must err on the generous side.
_ROUNDING = 1 + 1e-12


def piles(hold: Hold) -> list[int]:
    """At most how many items each pile takes, from the least up.

    A stack is one pile. A compartment with free access is as many piles as it takes items.
    """
    counts = []
    for capacity, is_stack, accepts in zip(hold.capacities, hold.is_stack, hold.accepts, strict=True):
        loads = list(accumulate(sorted(compress(hold.sizes, accepts))))
        if most := bisect_right(loads, capacity * _ROUNDING):
            counts += [most] if is_stack else [1] * most
    return sorted(counts)


def spare_room(counts: list[int], items: int) -> list[int]:
    """Entry k: at most how many of the items fit in the other piles, once any k + 1 piles are barred."""
    room = [sum(counts[barred:]) for barred in range(1, min(len(counts), items) + 1)]
    # A chain of k + 1 items leaves no more than the other items to find room for.
    binding = [pile for pile, spare in enumerate(room) if spare < items - pile - 1]
    return [min(spare, items) for spare in room[: max(binding, default=-1) + 1]]

"""The hold as stacks that take so many items each: a relaxation that is cheap to test."""

from bisect import bisect_right
from itertools import accumulate, compress

from stackroute.separation.hold import HoldConstraints

# Sums in another order may round differently, and a relaxation must err on the generous side.
_ROUNDING = 1 + 1e-12


def stack_heights(hold: HoldConstraints) -> list[int]:
    """Return at most how many items each stack takes, from the least up.

    A compartment that allows any order of deliveries counts as one stack of height 1 for each item it takes.
    """
    heights = []
    for capacity, is_stack, accepts in zip(hold.capacities, hold.is_stack, hold.accepts, strict=True):
        loads = list(accumulate(sorted(compress(hold.sizes, accepts))))
        if most := bisect_right(loads, capacity * _ROUNDING):
            heights += [most] if is_stack else [1] * most
    return sorted(heights)


def other_capacities(heights: list[int], items: int) -> list[int]:
    """Return, as entry k, at most how many items fit in the other stacks once any k + 1 are left out.

    Trailing entries that can never bind are omitted.
    """
    others = [sum(heights[left_out:]) for left_out in range(1, min(len(heights), items) + 1)]
    # With one item in each of k + 1 stacks, only the remaining items need a place in the others.
    binding = [k for k, capacity in enumerate(others) if capacity < items - k - 1]
    return [min(capacity, items) for capacity in others[: max(binding, default=-1) + 1]]

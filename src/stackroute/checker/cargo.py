"""A route's items as bit sets, for the search. An item's bit is the position of its delivery."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator

from stackroute.checker.calls import Call
from stackroute.checker.replay import Clashes
from stackroute.checker.units import units


def first_out(items: int) -> int:
    """The item of a set that is delivered first."""
    return (items & -items).bit_length() - 1


def members(items: int) -> Iterator[int]:
    while items:
        yield first_out(items)
        items &= items - 1


class Cargo:
    """What a route carries, wherever it is stowed."""

    def __init__(self, calls: list[Call], clashes: Clashes) -> None:
        self.calls = calls
        self.sizes = [units(call.request.size) for call in calls]
        self.item_of: dict[str, int] = {}
        # The items on board on the way to each call.
        self.aboard = [0]
        # For each call, the position of the first pickup from there on.
        self.next_pickup = [len(calls)] * (len(calls) + 1)
        self.peak = load = 0
        by_goods: defaultdict[str, int] = defaultdict(int)
        for call in calls:
            aboard = self.aboard[-1]
            if call.partner is not None and call.is_pickup:
                self.item_of[call.request.id] = call.partner
                aboard |= 1 << call.partner
                load += self.sizes[call.position]
                self.peak = max(self.peak, load)
                by_goods[call.request.goods or ""] |= 1 << call.partner
            elif call.partner is not None:
                aboard ^= 1 << call.position
                load -= self.sizes[call.position]
            self.aboard.append(aboard)
        for call in reversed(calls):
            at = call.position
            self.next_pickup[at] = at if call.is_pickup else self.next_pickup[at + 1]
        # For each kind of goods, the items that may not ride with it.
        self.clashing = {goods: sum(by_goods[other] for other in clashes[goods]) for goods in clashes}

    def size(self, items: int) -> int:
        return sum(self.sizes[item] for item in members(items))

    def most_crossing(self, items: int) -> int:
        """The largest number of these items that leave in the order they came. No two can share a stack."""
        tails: list[int] = []
        for item in members(items):
            pickup = self.calls[item].partner or 0
            length = bisect(tails, pickup)
            tails[length : length + 1] = [pickup]
        return len(tails)

    def names(self, items: int) -> tuple[str, ...]:
        return tuple(self.calls[item].request.id for item in members(items))

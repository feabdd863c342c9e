"""A route's items as bit sets, for the search.

An item's bit is the position of its delivery. The items that stay on board have bits past the last stop.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator

from stackroute.checker.replay import Incompatibilities
from stackroute.checker.stops import ResolvedStop
from stackroute.checker.units import units


def first_out(items: int) -> int:
    """Return the item of a set that is delivered first."""
    return (items & -items).bit_length() - 1


def members(items: int) -> Iterator[int]:
    """Yield the items of a set, in the order of their deliveries."""
    while items:
        yield first_out(items)
        items &= items - 1


class ItemSets:
    """The items of a route as bit sets: those on board at each stop, and those that some goods bar."""

    def __init__(self, stops: list[ResolvedStop], incompatible: Incompatibilities) -> None:
        self.stops = stops
        self.sizes = [units(stop.request.size) for stop in stops] * 2
        self.delivered = (1 << len(stops)) - 1
        # The loads at the start whose place in the order of loading is open.
        self.unordered = sum(1 << (stop.partner or 0) for stop in stops if stop.is_unordered)
        self.item_of: dict[str, int] = {}
        # The items on board on the way to each stop.
        self.aboard = [0]
        # For each stop, the position of the first pickup from there on.
        self.next_pickup = [len(stops)] * (len(stops) + 1)
        self.peak = load = 0
        by_goods: defaultdict[str, int] = defaultdict(int)
        for stop in stops:
            aboard = self.aboard[-1]
            if stop.partner is not None and stop.is_pickup:
                self.item_of[stop.request.id] = stop.partner
                aboard |= 1 << stop.partner
                load += self.sizes[stop.position]
                self.peak = max(self.peak, load)
                by_goods[stop.request.goods or ""] |= 1 << stop.partner
            elif stop.partner is not None:
                aboard ^= 1 << stop.position
                load -= self.sizes[stop.position]
            self.aboard.append(aboard)
        for stop in reversed(stops):
            at = stop.position
            self.next_pickup[at] = at if stop.is_pickup else self.next_pickup[at + 1]
        # For each kind of goods, the items that may not ride with it.
        self.clashing = {
            goods: sum(by_goods[other] for other in incompatible[goods]) for goods in incompatible
        }

    def size(self, items: int) -> int:
        """Return the total size of a set of items."""
        return sum(self.sizes[item] for item in members(items))

    def most_crossing(self, items: int) -> int:
        """Return the most of these items that leave in the order they came. No two such can share a stack."""
        tails: list[int] = []
        for item in members(items & self.delivered & ~self.unordered):
            pickup = self.stops[item].partner or 0
            length = bisect(tails, pickup)
            tails[length : length + 1] = [pickup]
        return len(tails)

    def names(self, items: int) -> tuple[str, ...]:
        """Return the ids of a set of items."""
        return tuple(self.stops[item % len(self.stops)].request.id for item in members(items))

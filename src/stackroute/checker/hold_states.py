"""The states of a hold during the search, and which of them are equivalent."""

import math
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from stackroute.checker.item_sets import ItemSets, first_out
from stackroute.checker.replay import Loading
from stackroute.checker.schedule import Schedule
from stackroute.checker.units import room, units
from stackroute.problem import Compartment


class CompartmentState(NamedTuple):
    """The contents of a compartment. `levels` run from the bottom up, and are kept only if they matter.

    `unordered` has the loads at the start that have not been moved, and whose order is still open. Those
    that lie together share a level, and any of them may turn out to lie above another.
    """

    items: int
    load: int
    size: float
    levels: tuple[int, ...]
    unordered: int = 0


HoldState = tuple[CompartmentState, ...]


class CompartmentRules(NamedTuple):
    """The rules of a compartment, without those that cannot bind on this route."""

    compartment: Compartment
    # Compartments of one kind can trade places.
    kind: int
    room: float
    largest: float
    has_levels: bool


class HoldStates:
    """The states of the hold on one route, with signatures by which equivalent states are recognised."""

    def __init__(
        self, schedule: Schedule, item_sets: ItemSets, stated: Loading, *, rehandling_counts: bool
    ) -> None:
        self.item_sets = item_sets
        self.total_room = room(schedule.vehicle.capacity)
        levels_matter = rehandling_counts or any(
            names is not None
            for stop, names in zip(schedule.stops, stated.rehandled, strict=True)
            if not stop.is_pickup
        )
        named = set(stated.compartments)
        kinds: dict[Hashable, int] = {}
        self.rules = []
        for index, part in enumerate(schedule.vehicle.hold):
            accepts = None if part.accepts is None else frozenset(part.accepts)
            traits = index if index in named else (part.capacity, part.min_capacity, part.access, accepts)
            self.rules.append(
                CompartmentRules(
                    part,
                    kind=kinds.setdefault(traits, index),
                    room=room(part.capacity) if room(part.capacity) < item_sets.peak else math.inf,
                    largest=item_sets.peak
                    if part.capacity is None
                    else min(item_sets.peak, units(part.capacity)),
                    has_levels=levels_matter and part.rehandles,
                )
            )
        self.empty = tuple(
            CompartmentState(0, 0, units(part.min_capacity), ()) for part in schedule.vehicle.hold
        )
        widest = sum(max(rule.largest, at.size) for rule, at in zip(self.rules, self.empty, strict=True))
        self.has_walls = widest > self.total_room
        self.has_levels = any(rule.has_levels for rule in self.rules)

    def signature(
        self, position: int, rule: CompartmentRules, content: CompartmentState
    ) -> tuple[object, ...]:
        """Return all that matters of a compartment to the stops from `position` on."""
        size = content.size if self.has_walls else 0
        if rule.has_levels:
            return rule.kind, size, content.levels, content.unordered
        if rule.compartment.is_queue:
            # Only what leaves after all of these may join them.
            last_out = min(content.items.bit_length(), len(self.item_sets.stops) + 1)
            return rule.kind, size, last_out, *self._batches(position, rule, content)
        return rule.kind, size, *self._batches(position, rule, content)

    def hold_signature(self, position: int, hold: HoldState) -> Hashable:
        """Return all that matters of the hold to the stops from `position` on."""
        pairs = zip(self.rules, hold, strict=True)
        return tuple(sorted(self.signature(position, rule, content) for rule, content in pairs))

    def _batches(
        self, position: int, rule: CompartmentRules, content: CompartmentState
    ) -> Iterator[tuple[object, ...]]:
        """Yield a summary of each group of items that leave between the same two pickups.

        A later pickup depends only on their load, their goods, and whether it would bury the first of them.
        """
        item_sets = self.item_sets
        counts_load = self.has_walls or rule.room < math.inf
        items, load_left = content.items, content.load
        while items:
            first = first_out(items)
            stays = first >= len(item_sets.stops)
            gone_by = len(item_sets.sizes) if stays else item_sets.next_pickup[first]
            batch = items & ((1 << gone_by) - 1)
            items ^= batch
            load = (item_sets.size(batch) if items else load_left) if counts_load else 0
            load_left -= load
            is_stack = rule.compartment.is_stack and not stays
            barred = item_sets.aboard[first] & ~item_sets.aboard[position] if is_stack else 0
            incompatible = [bool(batch & others) for others in item_sets.clashing.values()]
            if load or barred or any(incompatible):
                # `barred` holds the later items that may not go on top of this batch. Such sets are nested,
                # so their sizes tell them apart.
                yield gone_by, load, barred.bit_count(), *incompatible

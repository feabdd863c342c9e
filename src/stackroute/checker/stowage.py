"""The states of a hold during the search, and which of them have the same future."""

import math
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from stackroute.checker.cargo import Cargo, first_out
from stackroute.checker.replay import Loading
from stackroute.checker.trip import Trip
from stackroute.checker.units import room, units
from stackroute.problem import Compartment


class Content(NamedTuple):
    """One compartment. `levels` run from the bottom up, and are kept only where they matter."""

    items: int
    load: int
    size: float
    levels: tuple[int, ...]


Hold = tuple[Content, ...]


class Bay(NamedTuple):
    """A compartment's rules, less those that cannot bind on this route."""

    compartment: Compartment
    # Compartments of one kind can trade places.
    kind: int
    room: float
    largest: float
    has_levels: bool


class Stowage:
    def __init__(self, trip: Trip, cargo: Cargo, stated: Loading, *, timed: bool) -> None:
        self.cargo = cargo
        self.total_room = room(trip.vehicle.capacity)
        levels_matter = timed or any(
            names is not None
            for call, names in zip(trip.calls, stated.rehandled, strict=True)
            if not call.is_pickup
        )
        named = set(stated.compartments)
        kinds: dict[Hashable, int] = {}
        self.bays = []
        for index, part in enumerate(trip.vehicle.hold):
            accepts = None if part.accepts is None else frozenset(part.accepts)
            traits = index if index in named else (part.capacity, part.min_capacity, part.access, accepts)
            self.bays.append(
                Bay(
                    part,
                    kind=kinds.setdefault(traits, index),
                    room=room(part.capacity) if room(part.capacity) < cargo.peak else math.inf,
                    largest=cargo.peak if part.capacity is None else min(cargo.peak, units(part.capacity)),
                    has_levels=levels_matter and part.access in ("rehandle", "rehandle-preventive"),
                )
            )
        self.empty = tuple(Content(0, 0, units(part.min_capacity), ()) for part in trip.vehicle.hold)
        widest = sum(max(bay.largest, at.size) for bay, at in zip(self.bays, self.empty, strict=True))
        self.has_walls = widest > self.total_room
        self.has_levels = any(bay.has_levels for bay in self.bays)

    def outlook(self, position: int, bay: Bay, content: Content) -> tuple[object, ...]:
        """All that the calls from `position` on can notice of a compartment."""
        size = content.size if self.has_walls else 0
        if bay.has_levels:
            return bay.kind, size, content.levels
        return bay.kind, size, *self._batches(position, bay, content)

    def hold_outlook(self, position: int, hold: Hold) -> Hashable:
        pairs = zip(self.bays, hold, strict=True)
        return tuple(sorted(self.outlook(position, bay, content) for bay, content in pairs))

    def _batches(self, position: int, bay: Bay, content: Content) -> Iterator[tuple[object, ...]]:
        """Items that leave between the same two pickups act as one, so it matters little which they are.

        A later pickup sees only their load, their goods, and whether it would bury the first of them.
        """
        cargo = self.cargo
        counts_load = self.has_walls or bay.room < math.inf
        items, load_left = content.items, content.load
        while items:
            first = first_out(items)
            gone_by = cargo.next_pickup[first]
            batch = items & ((1 << gone_by) - 1)
            items ^= batch
            load = (cargo.size(batch) if items else load_left) if counts_load else 0
            load_left -= load
            is_stack = bay.compartment.access == "lifo"
            barred = cargo.aboard[first] & ~cargo.aboard[position] if is_stack else 0
            clashes = [bool(batch & others) for others in cargo.clashing.values()]
            if load or barred or any(clashes):
                # Within a batch the barred sets are nested, so their number tells them apart.
                yield gone_by, load, barred.bit_count(), *clashes

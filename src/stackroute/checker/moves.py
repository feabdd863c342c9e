"""The ways to make one call, and the earlier choices that rule out the other ways."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from stackroute.checker.calls import Call
from stackroute.checker.cargo import Cargo, first_out, members
from stackroute.checker.deadlines import Deadlines
from stackroute.checker.replay import Clashes, Loading
from stackroute.checker.stowage import Content, Hold, Stowage
from stackroute.checker.trip import Trip
from stackroute.problem import Compartment

# A set of choices has a bit for each call, at the position of its partner. So a set of items is
# also the set of choices made at their pickups.
EVERY_CHOICE = -1


class Move(NamedTuple):
    """A way to make a call, with the hold after it and the start of the next call."""

    compartment: int | None
    rehandled: int
    hold: Hold
    next_start: float


class Refusal(NamedTuple):
    """A way that is barred as long as the choices in `blame` stand. `item` fills the `{}` in `reason`."""

    blame: int
    reason: str = ""
    compartment: Compartment | None = None
    item: int | None = None


class Moves:
    def __init__(self, trip: Trip, stated: Loading, clashes: Clashes, *, timed: bool) -> None:
        self.trip, self.stated = trip, stated
        self.cargo = Cargo(trip.calls, clashes)
        self.deadlines = Deadlines(trip)
        rehandles = any(part.access in ("rehandle", "rehandle-preventive") for part in trip.vehicle.hold)
        self.timed = timed and rehandles and self.deadlines.can_bind
        self.stowage = Stowage(trip, self.cargo, stated, timed=self.timed)

    def at(self, call: Call, hold: Hold, start: float) -> Iterator[Move | Refusal]:
        if call.partner is None:
            return iter([self._finish(call, start, None, 0, hold)])
        if call.is_pickup:
            return self._pickups(call, call.partner, hold, start)
        return self._deliveries(call, hold, start)

    def _finish(self, call: Call, start: float, index: int | None, moved: int, hold: Hold) -> Move | Refusal:
        if not self.timed:
            return Move(index, moved, hold, 0.0)
        departure = self._departure(call, start, moved)
        if self.deadlines.is_late(call.position, departure):
            return Refusal(EVERY_CHOICE, f"rehandling makes {self.deadlines.most_urgent(call.position)} late")
        return Move(index, moved, hold, self.deadlines.start(call.position + 1, departure))

    def _departure(self, call: Call, start: float, moved: int) -> float:
        return start + call.visit.service + self.trip.rehandling_time(self.cargo.names(moved))

    def _pickups(self, call: Call, item: int, hold: Hold, start: float) -> Iterator[Move | Refusal]:
        def misfit(index: int) -> tuple[bool, int]:
            # Best is right on top of the item that leaves soonest after this one.
            top = first_out(hold[index].items) if hold[index].items else len(self.trip.calls)
            return top < item, abs(top - item)

        stated, stowage = self.stated.compartments[call.position], self.stowage
        tried: list[int] = []
        for index in sorted(range(len(hold)), key=misfit) if stated is None else [stated]:
            bay, content = stowage.bays[index], hold[index]
            load = content.load + self.cargo.sizes[item]
            size = max(content.size, min(load, bay.largest))
            levels = (*content.levels, 1 << item) if bay.has_levels else ()
            after = _with(hold, index, Content(content.items | 1 << item, load, size, levels))
            refusal = self._refusal(call, item, index, content, after)
            if refusal:
                yield refusal
            elif (twin := self._twin(call.position, hold, index, tried)) is not None:
                yield Refusal(content.items | hold[twin].items)
            else:
                tried.append(index)
                yield self._finish(call, start, index, 0, after)

    def _refusal(self, call: Call, item: int, index: int, before: Content, after: Hold) -> Refusal | None:
        bay, goods = self.stowage.bays[index], call.request.goods
        part = bay.compartment
        if part.accepts is not None and goods not in part.accepts:
            return Refusal(0, "does not accept its goods", part)
        if self.stated.rehandled[item] and not bay.has_levels:
            return Refusal(0, "does not allow the rehandling stated at its delivery", part)
        if self.cargo.sizes[item] > bay.room:
            return Refusal(0, "is too small for it", part)
        if part.access == "lifo" and (buried := before.items & ((1 << item) - 1)):
            # The deepest of them came on board first, so blaming it lets the search jump furthest back.
            other = buried.bit_length() - 1
            return Refusal(1 << other, "holds {}, which must come out before it", part, other)
        if clashing := before.items & self.cargo.clashing.get(goods or "", 0):
            other = first_out(clashing)
            return Refusal(1 << other, "holds {}, whose goods are incompatible", part, other)
        if after[index].load > bay.room:
            return Refusal(before.items, "has no room left", part)
        if self.stowage.has_walls and sum(content.size for content in after) > self.stowage.total_room:
            return Refusal(EVERY_CHOICE, "cannot grow within the vehicle's capacity", part)
        return None

    def _twin(self, position: int, hold: Hold, index: int, tried: list[int]) -> int | None:
        """A compartment that has been tried already, and has the same future as this one."""
        bays, outlook = self.stowage.bays, self.stowage.outlook
        alike = [other for other in tried if bays[other].kind == bays[index].kind]
        own = outlook(position, bays[index], hold[index]) if alike else None
        return next((other for other in alike if outlook(position, bays[other], hold[other]) == own), None)

    def _deliveries(self, call: Call, hold: Hold, start: float) -> Iterator[Move | Refusal]:
        bit = 1 << call.position
        index = next(index for index, content in enumerate(hold) if content.items & bit)
        bay, content = self.stowage.bays[index], hold[index]
        items, load = content.items ^ bit, content.load - self.cargo.sizes[call.position]
        if not bay.has_levels:
            yield self._finish(
                call, start, index, 0, _with(hold, index, Content(items, load, content.size, ()))
            )
            return

        def has_time(moved: int) -> bool:
            return not (
                self.timed and self.deadlines.is_late(call.position, self._departure(call, start, moved))
            )

        height = next(h for h in reversed(range(len(content.levels))) if content.levels[h] & bit)
        above = sum(content.levels[height + 1 :])
        lower = (*content.levels[:height], content.levels[height] ^ bit)
        diggable = lower if bay.compartment.access == "rehandle-preventive" else ()
        names = self.stated.rehandled[call.position]
        if names is None:
            choices = _rehandling_choices(above, diggable, has_time)
        else:
            moved = sum(1 << self.cargo.item_of[name] for name in names)
            if not _can_rehandle(moved, above, diggable):
                yield Refusal(EVERY_CHOICE, "does not allow the stated rehandling", bay.compartment)
                return
            choices = iter([moved])
        for moved in choices:
            kept = lower if moved == above else (level & ~moved for level in lower)
            levels = tuple(filter(None, (*kept, moved)))
            after = _with(hold, index, Content(items, load, content.size, levels))
            yield self._finish(call, start, index, moved, after)
        # Which choices there were depends on all that went before.
        yield Refusal(EVERY_CHOICE)


def _with(hold: Hold, index: int, content: Content) -> Hold:
    return (*hold[:index], content, *hold[index + 1 :])


def _rehandling_choices(
    above: int, diggable: tuple[int, ...], has_time: Callable[[int], bool]
) -> Iterator[int]:
    """The items above; then with them whole levels from the top down and a part of the next one."""
    yield above
    for level in reversed(diggable):
        if not has_time(above):
            return
        pending = [(above, level)]
        while pending:
            moved, candidates = pending.pop()
            for item in members(candidates):
                candidates ^= 1 << item
                if has_time(moved | 1 << item):
                    yield moved | 1 << item
                    pending.append((moved | 1 << item, candidates))
        above |= level


def _can_rehandle(moved: int, above: int, diggable: tuple[int, ...]) -> bool:
    if above & ~moved:
        return False
    extra = moved ^ above
    for level in reversed(diggable):
        if level & ~extra:
            return not extra & ~level
        extra ^= level
    return not extra

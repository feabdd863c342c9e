"""The ways to make one stop, and the earlier choices that rule out the other ways."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from stackroute.checker.hold_states import CompartmentState, HoldState, HoldStates
from stackroute.checker.item_sets import ItemSets, first_out, members
from stackroute.checker.rehandling import Progress, RehandlingEffects
from stackroute.checker.replay import Incompatibilities, Loading
from stackroute.checker.schedule import Schedule
from stackroute.checker.stops import ResolvedStop
from stackroute.problem import Compartment

# A conflict set holds the earlier stops whose choices cause a failure. A stop's bit is the position of the
# other stop of its request. So a set of items is also the conflict set of their pickups.
EVERY_CHOICE = -1


class Move(NamedTuple):
    """One way to load or unload at a stop, with the hold, the times and the cost after it."""

    compartment: int | None
    rehandled: int
    hold: HoldState
    progress: Progress


class Refusal(NamedTuple):
    """A move that is barred as long as the choices in `conflict_set` stand.

    `item` fills the `{}` in `reason`.
    """

    conflict_set: int
    reason: str = ""
    compartment: Compartment | None = None
    item: int | None = None


class Moves:
    """The generator of the moves at each stop of a route.

    `shortest` is the route's least duration with only the stated rehandling, or `None` to disregard time and
    cost because the route has no schedule anyway.
    """

    def __init__(
        self, schedule: Schedule, stated: Loading, incompatible: Incompatibilities, shortest: float | None
    ) -> None:
        self.schedule, self.stated = schedule, stated
        self.item_sets = ItemSets(schedule.stops, incompatible)
        self.effects = RehandlingEffects(schedule, self.item_sets, shortest)
        self.states = HoldStates(schedule, self.item_sets, stated, rehandling_counts=self.effects.count)
        loaded = schedule.stops[: len(schedule.vehicle.on_board)]
        self._on_board = sum(1 << (stop.partner or 0) for stop in loaded)

    def at(self, stop: ResolvedStop, hold: HoldState, progress: Progress) -> Iterator[Move | Refusal]:
        """Yield the moves at a stop, and a refusal for each that is barred."""
        if stop.partner is None:
            return iter([self._finish(stop, progress, None, 0, hold)])
        if stop.is_pickup:
            return self._pickups(stop, stop.partner, hold, progress)
        return self._deliveries(stop, hold, progress)

    def _finish(
        self, stop: ResolvedStop, progress: Progress, index: int | None, moved: int, hold: HoldState
    ) -> Move | Refusal:
        after = self.effects.after(stop, progress, moved, hold) if self.effects.count else progress
        return Refusal(EVERY_CHOICE, after) if isinstance(after, str) else Move(index, moved, hold, after)

    def _pickups(
        self, stop: ResolvedStop, item: int, hold: HoldState, progress: Progress
    ) -> Iterator[Move | Refusal]:
        def preference(index: int) -> tuple[bool, int]:
            # Best is right on top of the item that leaves soonest after this one.
            top = first_out(hold[index].items) if hold[index].items else len(self.item_sets.sizes)
            return top < item, abs(top - item)

        stated, states = self.stated.compartments[stop.position], self.states
        tried: list[int] = []
        for index in sorted(range(len(hold)), key=preference) if stated is None else [stated]:
            rule, content = states.rules[index], hold[index]
            load = content.load + self.item_sets.sizes[item]
            size = max(content.size, min(load, rule.largest))
            levels = (*content.levels, 1 << item) if rule.has_levels else ()
            filled = CompartmentState(content.items | 1 << item, load, size, levels, content.unordered)
            after = _with(hold, index, filled)
            refusal = self._refusal(stop, item, index, content, after)
            if refusal:
                yield refusal
            elif (equivalent := self._symmetric_to(stop.position, hold, index, tried)) is not None:
                yield Refusal(content.items | hold[equivalent].items)
            else:
                tried.append(index)
                if not (stop.is_unordered and rule.has_levels):
                    yield self._finish(stop, progress, index, 0, after)
                    continue
                for levels in self._places_among(content, 1 << item):
                    placed = filled._replace(levels=levels, unordered=content.unordered | 1 << item)
                    yield self._finish(stop, progress, index, 0, _with(hold, index, placed))

    def _places_among(self, content: CompartmentState, bit: int) -> Iterator[tuple[int, ...]]:
        """Yield the levels for each place of an unordered load among the loads that the plan lists."""
        levels, unordered = content.levels, content.unordered
        for height in range(len(levels), (content.items & self._on_board).bit_count() - 1, -1):
            if height and levels[height - 1] & unordered:
                yield (*levels[: height - 1], levels[height - 1] | bit, *levels[height:])
            elif height == len(levels) or not levels[height] & unordered:
                yield (*levels[:height], bit, *levels[height:])

    def _refusal(
        self, stop: ResolvedStop, item: int, index: int, before: CompartmentState, after: HoldState
    ) -> Refusal | None:
        rule, goods = self.states.rules[index], stop.request.goods
        part = rule.compartment
        if part.accepts is not None and goods not in part.accepts:
            return Refusal(0, "does not accept its goods", part)
        if self.item_sets.delivered >> item & 1 and self.stated.rehandled[item] and not rule.has_levels:
            return Refusal(0, "does not allow the rehandling stated at its delivery", part)
        if self.item_sets.sizes[item] > rule.room:
            return Refusal(0, "is too small for it", part)
        # An unordered load can go anywhere among the others, except under the goods on board.
        earlier = before.items & self._on_board if stop.is_unordered else before.items
        if part.is_queue and self.item_sets.delivered >> item & 1 and earlier >> item:
            other = earlier.bit_length() - 1
            return Refusal(1 << other, "holds {}, which came first and does not leave before it", part, other)
        if part.is_stack and (buried := earlier & self.item_sets.delivered & ((1 << item) - 1)):
            # The deepest of them came on board first, so blaming it lets the search jump furthest back.
            other = buried.bit_length() - 1
            return Refusal(1 << other, "holds {}, which must come out before it", part, other)
        if clashing := before.items & self.item_sets.clashing.get(goods or "", 0):
            other = first_out(clashing)
            return Refusal(1 << other, "holds {}, whose goods are incompatible", part, other)
        if after[index].load > rule.room:
            return Refusal(before.items, "has no room left", part)
        if self.states.has_walls and sum(content.size for content in after) > self.states.total_room:
            return Refusal(EVERY_CHOICE, "cannot grow within the vehicle's capacity", part)
        return None

    def _symmetric_to(self, position: int, hold: HoldState, index: int, tried: list[int]) -> int | None:
        """Return a compartment that has been tried already and is equivalent to this one, if any."""
        rules, signature = self.states.rules, self.states.signature
        alike = [other for other in tried if rules[other].kind == rules[index].kind]
        own = signature(position, rules[index], hold[index]) if alike else None
        return next((other for other in alike if signature(position, rules[other], hold[other]) == own), None)

    def _deliveries(
        self, stop: ResolvedStop, hold: HoldState, progress: Progress
    ) -> Iterator[Move | Refusal]:
        bit = 1 << stop.position
        index = next(index for index, content in enumerate(hold) if content.items & bit)
        rule, content = self.states.rules[index], hold[index]
        items, load = content.items ^ bit, content.load - self.item_sets.sizes[stop.position]
        if not rule.has_levels:
            yield self._finish(
                stop, progress, index, 0, _with(hold, index, CompartmentState(items, load, content.size, ()))
            )
            return

        height = next(h for h in reversed(range(len(content.levels))) if content.levels[h] & bit)
        above = sum(content.levels[height + 1 :])
        lower = (*content.levels[:height], content.levels[height] ^ bit)
        optional_levels = lower[-1:] if bit & content.unordered else ()
        if rule.compartment.rehandles_preventively:
            optional_levels = lower
        names = self.stated.rehandled[stop.position]
        if names is None:
            choices = _rehandling_choices(above, optional_levels, partial(self.effects.allow, stop, progress))
        else:
            moved = sum(1 << self.item_sets.item_of[name] for name in names)
            if not _can_rehandle(moved, above, optional_levels):
                yield Refusal(EVERY_CHOICE, "does not allow the stated rehandling", rule.compartment)
                return
            choices = iter([moved])
        for moved in choices:
            kept = lower if moved == above else (level & ~moved for level in lower)
            levels = tuple(filter(None, (*kept, moved)))
            unordered = content.unordered & items & ~moved
            after = _with(hold, index, CompartmentState(items, load, content.size, levels, unordered))
            yield self._finish(stop, progress, index, moved, after)
        # Which choices there were depends on all that went before.
        yield Refusal(EVERY_CHOICE)


def _with(hold: HoldState, index: int, content: CompartmentState) -> HoldState:
    return (*hold[:index], content, *hold[index + 1 :])


def _rehandling_choices(
    above: int, optional_levels: tuple[int, ...], is_allowed: Callable[[int], bool]
) -> Iterator[int]:
    """Yield the sets to rehandle: the items above, then also whole lower levels and a part of one."""
    yield above
    for level in reversed(optional_levels):
        if not is_allowed(above):
            return
        pending = [(above, level)]
        while pending:
            moved, candidates = pending.pop()
            for item in members(candidates):
                candidates ^= 1 << item
                if is_allowed(moved | 1 << item):
                    yield moved | 1 << item
                    pending.append((moved | 1 << item, candidates))
        above |= level


def _can_rehandle(moved: int, above: int, optional_levels: tuple[int, ...]) -> bool:
    if above & ~moved:
        return False
    extra = moved ^ above
    for level in reversed(optional_levels):
        if level & ~extra:
            return not extra & ~level
        extra ^= level
    return not extra

"""Loading and unloading a hold stop by stop, once each item's compartment is known."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from stackroute.checker.schedule import Schedule
from stackroute.checker.stops import ResolvedStop
from stackroute.checker.units import amount_text, room, units
from stackroute.checker.violation import Violation, figure, listed
from stackroute.problem import Compartment

Incompatibilities = Mapping[str, Sequence[str]]
"""For each kind of goods, those that may not share a compartment with it."""


@dataclass
class Loading:
    """The compartment and the rehandled items of each stop. `None` is not decided yet.

    `heights` orders the loads at the start, as `loading_order` describes.
    """

    compartments: list[int | None]
    rehandled: list[tuple[str, ...] | None]
    heights: dict[int, tuple[int, ...]] = field(default_factory=dict)


class _LoadedCompartment:
    """One compartment and what is in it."""

    def __init__(self, compartment: Compartment, incompatible: Incompatibilities) -> None:
        self.compartment, self.incompatible = compartment, incompatible
        self.name = f"compartment {compartment.id!r}"
        self.room = room(compartment.capacity)
        self.load = 0
        self.size: float = units(compartment.min_capacity)
        # An item's level is the position of the stop that last handled it. The top item comes last.
        self.levels: dict[str, int] = {}
        self.by_goods: defaultdict[str | None, dict[str, None]] = defaultdict(dict)

    def put(self, stop: ResolvedStop) -> Iterator[Violation]:
        """Load an item, and yield the rules that this breaks."""
        request, accepts, capacity = stop.request, self.compartment.accepts, self.compartment.capacity
        if accepts is not None and request.goods not in accepts:
            goods = "an item without goods" if request.goods is None else repr(request.goods)
            yield stop.violation("accepts", f"{self.name} does not accept {goods}")
        for goods in self.incompatible.get(request.goods or "", ()):
            if self.by_goods[goods]:
                other = next(iter(self.by_goods[goods]))
                complaint = f"{request.goods!r} may not share {self.name} with {other!r}, which is {goods!r}"
                yield stop.violation("incompatible", complaint)
        self.load += units(request.size)
        self.size = max(self.size, self.load if capacity is None else min(self.load, units(capacity)))
        if capacity is not None and self.load > self.room and request.size:
            complaint = f"{self.name} holds {amount_text(self.load)}, over its capacity of {figure(capacity)}"
            yield stop.violation("compartment_capacity", complaint)
        self.levels[request.id] = stop.position
        self.by_goods[request.goods][request.id] = None

    def take(
        self, stop: ResolvedStop, stated: tuple[str, ...] | None
    ) -> tuple[tuple[str, ...], list[Violation]]:
        """Unload an item. Return what is rehandled, as stated or as needed, and the rules broken."""
        request, access = stop.request, self.compartment.access
        top = next(reversed(self.levels))
        oldest = next(iter(self.levels)) if access == "fifo" else request.id
        # Unlike `pop`, `popitem` leaves no gap for the next look at the top to step over.
        level = self.levels.popitem()[1] if top == request.id else self.levels.pop(request.id)
        self.load -= units(request.size)
        del self.by_goods[request.goods][request.id]
        if not self.compartment.rehandles:
            violations = []
            if self.compartment.is_stack and top != request.id:
                violations.append(stop.violation("lifo", f"it lies under {top!r} in {self.name}"))
            if oldest != request.id:
                violations.append(stop.violation("fifo", f"{oldest!r} has been in {self.name} for longer"))
            if stated:
                complaint = f"rehandles {listed(stated)}, but the access to {self.name} is {access}"
                violations.append(stop.violation("rehandled", complaint))
            return (), violations
        moved = tuple(self._above(level)) if stated is None else stated
        complaints = [] if stated is None else list(self._faults(level, stated))
        for name in moved:
            if self.levels.pop(name, None) is not None:
                self.levels[name] = stop.position
        return moved, [stop.violation("rehandled", complaint) for complaint in complaints]

    def _above(self, level: int) -> list[str]:
        return list(takewhile(lambda name: self.levels[name] > level, reversed(self.levels)))

    def _faults(self, level: int, stated: tuple[str, ...]) -> Iterator[str]:
        if elsewhere := [name for name in stated if name not in self.levels]:
            yield f"rehandles {listed(elsewhere)}, not in {self.name}"
        moved = {name: self.levels[name] for name in stated if name in self.levels}
        if self.compartment.rehandles_preventively:
            level = min([level, *moved.values()])
        elif needless := [name for name in moved if moved[name] <= level]:
            yield f"rehandles {listed(needless)}, not above it in {self.name}"
        if in_the_way := [name for name in self._above(level) if name not in moved]:
            yield f"must also rehandle {listed(in_the_way)}, in the way in {self.name}"


def replay(
    schedule: Schedule, loading: Loading, incompatible: Incompatibilities
) -> tuple[list[tuple[str, ...]], list[Violation]]:
    """Return what each stop rehandles, and the rules of the hold that the loading breaks."""
    spaces = [_LoadedCompartment(compartment, incompatible) for compartment in schedule.vehicle.hold]
    capacity = schedule.vehicle.capacity
    total, total_room = sum(space.size for space in spaces), room(capacity)
    rehandled: list[tuple[str, ...]] = [()] * len(schedule.stops)
    violations: list[Violation] = []
    for stop, index, stated in zip(schedule.stops, loading.compartments, loading.rehandled, strict=True):
        if index is None:
            continue
        space = spaces[index]
        if not stop.is_pickup:
            rehandled[stop.position], found = space.take(stop, stated)
            violations += found
            continue
        before = space.size
        violations += space.put(stop)
        total += space.size - before
        # With one compartment there are no walls, and `capacity_violations` checks the load on board.
        if capacity is not None and len(spaces) > 1 and space.size > before and total > total_room:
            complaint = (
                f"{space.name} must grow to {amount_text(space.size)}, so the compartments' sizes sum to "
                f"{amount_text(total)}, over the vehicle's capacity of {figure(capacity)}"
            )
            violations.append(stop.violation("capacity", complaint))
    return rehandled, violations

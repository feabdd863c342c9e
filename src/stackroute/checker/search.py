"""The exact search for the cheapest legal loading: depth first, with backjumping, nogoods and a bound."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

from stackroute.checker.item_sets import members
from stackroute.checker.moves import EVERY_CHOICE, Move, Moves, Refusal
from stackroute.checker.rehandling import Progress
from stackroute.checker.replay import Incompatibilities, Loading
from stackroute.checker.schedule import Schedule
from stackroute.checker.stops import ResolvedStop
from stackroute.checker.violation import Violation
from stackroute.errors import StackrouteError

MAX_DEAD_ENDS = 1_000_000


class SearchLimitError(StackrouteError):
    """The search for a route's loading gave up, so the plan is neither accepted nor rejected."""


@dataclass(slots=True)
class _Frame:
    """One stop on the current path."""

    stop: ResolvedStop
    arrived_by: Move
    options: Iterator[Move | Refusal]
    signature: Hashable = None
    # The earlier choices that the failures here depend on.
    conflict_set: int = 0
    refusals: list[Refusal] = field(default_factory=list)


def find_loading(
    schedule: Schedule,
    stated: Loading,
    incompatible: Incompatibilities,
    shortest: float | None,
    max_dead_ends: int | None = None,
) -> Loading | Violation:
    """Return the cheapest legal loading that keeps to what is stated, or the stop that no loading gets past.

    Args:
        schedule: The route.
        stated: What the plan states of the loading.
        incompatible: The goods that may not share a compartment.
        shortest: The route's least duration with only the stated rehandling. With `None`, for a route that
            has no schedule anyway, time and cost are disregarded.
        max_dead_ends: When to give up, by default after `MAX_DEAD_ENDS`.
    """
    moves = Moves(schedule, stated, incompatible, shortest)
    return _LoadingSearch(moves, MAX_DEAD_ENDS if max_dead_ends is None else max_dead_ends).run()


class _LoadingSearch:
    def __init__(self, moves: Moves, max_dead_ends: int) -> None:
        self.moves, self.states, self.stops = moves, moves.states, moves.schedule.stops
        self.path: list[_Frame] = []
        # For each position, the states that led to nothing better there, with their times and costs.
        self.failed: defaultdict[int, dict[Hashable, list[Progress]]] = defaultdict(dict)
        self.dead_ends, self.max_dead_ends = 0, max_dead_ends

    def run(self) -> Loading | Violation:
        path, effects = self.path, self.moves.effects
        self._enter(Move(None, 0, self.states.empty, effects.initial()))
        furthest, best = path[0], None
        while path:
            frame = path[-1]
            option = next(frame.options, None)
            if option is None:
                if frame is furthest and self._lacks_stacks(frame.stop):
                    break
                self._jump_back()
            elif isinstance(option, Refusal):
                frame.conflict_set |= option.conflict_set
                frame.refusals.append(option)
                if effects.count:
                    self._count_dead_end()
            elif len(path) == len(self.stops):
                best = [*(step.arrived_by for step in path[1:]), option]
                if effects.record(option.progress):
                    break
                frame.conflict_set = EVERY_CHOICE
            else:
                self._enter(option)
                if path[-1].stop.position > furthest.stop.position:
                    furthest = path[-1]
        return self._loading(best) if best else self._explain(furthest)

    def _enter(self, move: Move) -> None:
        """Go on to the next stop, unless the state is known to fail there."""
        position = len(self.path)
        signature = None
        if position in self.failed:
            signature = self.states.hold_signature(position, move.hold)
            if any(known.dominates(move.progress) for known in self.failed[position].get(signature, ())):
                has_history = self.states.has_walls or self.states.has_levels
                self.path[-1].conflict_set |= (
                    EVERY_CHOICE if has_history else self.moves.item_sets.aboard[position]
                )
                self._count_dead_end()
                return
        stop = self.stops[position]
        self.path.append(_Frame(stop, move, self.moves.at(stop, move.hold, move.progress), signature))

    def _jump_back(self) -> None:
        """Backjump from a stop that has no move left to the latest choice in its conflict set."""
        frame = self.path.pop()
        self._count_dead_end()
        position, hold = frame.stop.position, frame.arrived_by.hold
        signature = frame.signature or self.states.hold_signature(position, hold)
        progress, known = frame.arrived_by.progress, self.failed[position].get(signature, ())
        self.failed[position][signature] = [progress, *(old for old in known if not progress.dominates(old))]
        while self.path:
            choice = self.path[-1].stop.partner
            if choice is not None and frame.conflict_set >> choice & 1:
                self.path[-1].conflict_set |= frame.conflict_set & ~(1 << choice)
                return
            self.path.pop()
            self._count_dead_end()

    def _lacks_stacks(self, stop: ResolvedStop) -> bool:
        """Return whether more items cross at this stop than there are stacks, which ends the search early."""
        rules, item_sets = self.states.rules, self.moves.item_sets
        all_stacks = all(rule.compartment.is_stack for rule in rules)
        return all_stacks and item_sets.most_crossing(item_sets.aboard[stop.position + 1]) > len(rules)

    def _count_dead_end(self) -> None:
        self.dead_ends += 1
        if self.dead_ends > self.max_dead_ends + len(self.stops):
            raise SearchLimitError(
                f"route {(self.stops[0].route or 0) + 1} could not be decided: the search for a loading of "
                f"vehicle {self.moves.schedule.vehicle.id!r} gave up after {self.max_dead_ends:,} dead ends; "
                "state the order of loading, the compartments and the rehandled items in the plan"
            )

    def _loading(self, made: list[Move]) -> Loading:
        rehandled = list(self.moves.stated.rehandled)
        for position, move in enumerate(made):
            has_levels = move.compartment is not None and self.states.rules[move.compartment].has_levels
            if has_levels and rehandled[position] is None:
                rehandled[position] = self.moves.item_sets.names(move.rehandled)
        return Loading([move.compartment for move in made], rehandled, self._heights(made))

    def _heights(self, made: list[Move]) -> dict[int, tuple[int, ...]]:
        """Return keys for the loads at the start. Within a level, what is moved sooner lies higher."""
        if not self.moves.item_sets.unordered:
            return {}
        first_moved: dict[int, tuple[int, int]] = {}
        for stop, move in zip(self.stops, made, strict=True):
            for item in members(move.rehandled):
                first_moved.setdefault(item, (-stop.position, 1))
        heights: dict[int, tuple[int, ...]] = {}
        loads = self.stops[: self.moves.schedule.start_loads]
        positions = {stop.partner: stop.position for stop in loads}
        for content in made[len(loads) - 1].hold:
            for height, level in enumerate(content.levels):
                for item in members(level):
                    heights[positions[item]] = (height, *first_moved.get(item, (-item, 0)), -item)
        return heights

    def _explain(self, frame: _Frame) -> Violation:
        reasons = []
        for _, reason, compartment, item in frame.refusals:
            if item is not None:
                reason = reason.format(repr(self.moves.item_sets.names(1 << item)[0]))
            if reason:
                reasons.append(f"compartment {compartment.id!r} {reason}" if compartment else reason)
        details = "; ".join(sorted(set(reasons)))
        return frame.stop.violation(
            "no_loading", f"no loading gets past this stop; in one that gets here, {details}"
        )

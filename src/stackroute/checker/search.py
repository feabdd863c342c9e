"""The exact search for a legal loading: depth first, with backjumping and a memory of failed states."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

from stackroute.checker.calls import Call
from stackroute.checker.moves import EVERY_CHOICE, Move, Moves, Refusal
from stackroute.checker.replay import Clashes, Loading
from stackroute.checker.trip import Trip
from stackroute.checker.violation import Violation
from stackroute.errors import StackrouteError

MAX_DEAD_ENDS = 1_000_000


class SearchLimitError(StackrouteError):
    """The search for a route's loading gave up, so the plan is neither accepted nor rejected."""


@dataclass(slots=True)
class _Frame:
    """One call on the current path."""

    call: Call
    arrived_by: Move
    options: Iterator[Move | Refusal]
    outlook: Hashable = None
    # The earlier choices that the failures here depend on.
    blame: int = 0
    refusals: list[Refusal] = field(default_factory=list)


def find_loading(trip: Trip, stated: Loading, clashes: Clashes, *, timed: bool) -> Loading | Violation:
    """A legal loading that keeps to what is stated, or else the first call that no loading gets past."""
    return _Search(Moves(trip, stated, clashes, timed=timed)).run()


class _Search:
    def __init__(self, moves: Moves) -> None:
        self.moves, self.stowage, self.calls = moves, moves.stowage, moves.trip.calls
        self.path: list[_Frame] = []
        # For each position, the states that failed there, with the earliest start at which they did.
        self.failed: defaultdict[int, dict[Hashable, float]] = defaultdict(dict)
        self.dead_ends = 0

    def run(self) -> Loading | Violation:
        moves, path = self.moves, self.path
        self._enter(Move(None, 0, self.stowage.empty, moves.deadlines.start(0, moves.trip.leaves)))
        furthest = path[0]
        while path:
            frame = path[-1]
            option = next(frame.options, None)
            if option is None:
                if frame is furthest and self._lacks_stacks(frame.call):
                    break
                self._jump_back()
            elif isinstance(option, Refusal):
                frame.blame |= option.blame
                frame.refusals.append(option)
            elif len(path) == len(self.calls):
                return self._loading([*(step.arrived_by for step in path[1:]), option])
            else:
                self._enter(option)
                if path[-1].call.position > furthest.call.position:
                    furthest = path[-1]
        return self._explain(furthest)

    def _enter(self, move: Move) -> None:
        """Go on to the next call, unless the state is known to fail there."""
        position = len(self.path)
        outlook = None
        if position in self.failed:
            outlook = self.stowage.hold_outlook(position, move.hold)
            if self.failed[position].get(outlook, math.inf) <= move.next_start:
                has_history = self.stowage.has_walls or self.stowage.has_levels
                self.path[-1].blame |= EVERY_CHOICE if has_history else self.moves.cargo.aboard[position]
                self._count_dead_end()
                return
        call = self.calls[position]
        self.path.append(_Frame(call, move, self.moves.at(call, move.hold, move.next_start), outlook))

    def _jump_back(self) -> None:
        """Leave a call that has no way left, for the latest choice that had a part in that."""
        frame = self.path.pop()
        self._count_dead_end()
        position, hold = frame.call.position, frame.arrived_by.hold
        outlook = frame.outlook or self.stowage.hold_outlook(position, hold)
        self.failed[position][outlook] = frame.arrived_by.next_start
        while self.path:
            choice = self.path[-1].call.partner
            if choice is not None and frame.blame >> choice & 1:
                self.path[-1].blame |= frame.blame & ~(1 << choice)
                return
            self.path.pop()
            self._count_dead_end()

    def _lacks_stacks(self, call: Call) -> bool:
        """A proof that no loading gets past a call, which spares trying all that get to it."""
        bays, cargo = self.stowage.bays, self.moves.cargo
        all_stacks = all(bay.compartment.access == "lifo" for bay in bays)
        return all_stacks and cargo.most_crossing(cargo.aboard[call.position + 1]) > len(bays)

    def _count_dead_end(self) -> None:
        self.dead_ends += 1
        if self.dead_ends > MAX_DEAD_ENDS + len(self.calls):
            raise SearchLimitError(
                f"route {self.calls[0].route + 1} could not be decided: the search for a loading of vehicle "
                f"{self.moves.trip.vehicle.id!r} gave up after {MAX_DEAD_ENDS:,} dead ends; "
                "state the compartments and the rehandled items in the plan"
            )

    def _loading(self, made: list[Move]) -> Loading:
        rehandled = list(self.moves.stated.rehandled)
        for position, move in enumerate(made):
            has_levels = move.compartment is not None and self.stowage.bays[move.compartment].has_levels
            if has_levels and rehandled[position] is None:
                rehandled[position] = self.moves.cargo.names(move.rehandled)
        return Loading([move.compartment for move in made], rehandled)

    def _explain(self, frame: _Frame) -> Violation:
        reasons = []
        for _, reason, compartment, item in frame.refusals:
            if item is not None:
                reason = reason.format(repr(self.calls[item].request.id))
            if reason:
                reasons.append(f"compartment {compartment.id!r} {reason}" if compartment else reason)
        details = "; ".join(sorted(set(reasons)))
        return frame.call.violation(
            "no_loading", f"no loading gets past this stop; in one that gets here, {details}"
        )

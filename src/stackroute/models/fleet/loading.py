"""Finding a compartment for each item of a path, by trying them all."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from stackroute.control import StopToken
from stackroute.control.polling import poll
from stackroute.models.fleet.graph import VehicleArcs
from stackroute.problem import Problem, with_tolerance


class _Contents(NamedTuple):
    items: tuple[int, ...]
    size: float


class CompartmentAssigner:
    """An exhaustive search for the compartment of each item, for one kind of vehicle.

    Leaving items out never makes a path unloadable, so a piece that fails does so on every route.
    """

    def __init__(self, problem: Problem, kind: VehicleArcs, stop: StopToken) -> None:
        vehicle, self._weight_limit = kind.vehicle, kind.weight_limit
        self._requests, self._vehicle, self._stop = problem.requests, vehicle, stop
        self._incompatible = {(a, b) for pair in problem.incompatible for a, b in (pair, pair[::-1])}
        self._traits = [(c.capacity, c.min_capacity, c.access, c.accepts) for c in vehicle.hold]
        # Kept so that a plan can still be written out after a limit has come.
        self._loadable: dict[tuple[int, ...], dict[int, int]] = {}

    def load(self, stops: Sequence[int]) -> dict[int, int] | None:
        """Return the compartment of each item picked up in `stops`, or `None` if there is no loading."""
        key = tuple(stops)
        if key not in self._loadable:
            found = self._search(stops)
            if found is None:
                return None
            self._loadable[key] = found
        return self._loadable[key]

    def _search(self, stops: Sequence[int]) -> dict[int, int] | None:
        empty = tuple(_Contents((), compartment.min_capacity) for compartment in self._vehicle.hold)
        pending: list[tuple[int, tuple[_Contents, ...], dict[int, int]]] = [(0, empty, {})]
        seen = set()
        while pending:
            position, hold, chosen = pending.pop()
            if position == len(stops):
                return chosen
            poll(self._stop)
            if (position, hold) in seen:
                continue
            seen.add((position, hold))
            item = stops[position] % len(self._requests)
            if item == stops[position]:
                pending += [(position + 1, after, chosen | {item: at}) for at, after in self._put(item, hold)]
            elif item not in chosen:
                pending.append((position + 1, hold, chosen))
            elif after := self._taken(item, chosen[item], hold):
                pending.append((position + 1, after, chosen))
        return None

    def _put(self, item: int, hold: tuple[_Contents, ...]) -> list[tuple[int, tuple[_Contents, ...]]]:
        vehicle, requests, goods = self._vehicle, self._requests, self._requests[item].goods
        aboard = [item, *(other for contents in hold for other in contents.items)]
        if math.fsum(requests[other].weight for other in aboard) > with_tolerance(self._weight_limit):
            return []
        # Equal compartments with equal contents count as one.
        options: dict[object, tuple[int, tuple[_Contents, ...]]] = {}
        for at, (compartment, contents) in enumerate(zip(vehicle.hold, hold, strict=True)):
            load = math.fsum(requests[other].size for other in (item, *contents.items))
            size = max(
                contents.size, min(load, math.inf if compartment.capacity is None else compartment.capacity)
            )
            after = (*hold[:at], _Contents((*contents.items, item), size), *hold[at + 1 :])
            if (
                load <= with_tolerance(compartment.capacity)
                and math.fsum(each.size for each in after) <= with_tolerance(vehicle.capacity)
                and (compartment.accepts is None or goods in compartment.accepts)
                and not any((goods, requests[other].goods) in self._incompatible for other in contents.items)
            ):
                options.setdefault((self._traits[at], contents), (at, after))
        return list(reversed(options.values()))

    def _taken(self, item: int, at: int, hold: tuple[_Contents, ...]) -> tuple[_Contents, ...] | None:
        items, size = hold[at]
        if self._vehicle.hold[at].is_stack and items[-1] != item:
            return None
        return (
            *hold[:at],
            _Contents(tuple(other for other in items if other != item), size),
            *hold[at + 1 :],
        )

"""The requests that are loaded before the departure: the goods on board, and others without a pickup."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from stackroute.checker.stops import ResolvedStop
from stackroute.checker.violation import Violation
from stackroute.problem import Request, Stop, Vehicle

# A partner that `renumbered` has yet to work out.
_PAIRED = -1


def with_start_loads(
    route: int | None, stops: list[ResolvedStop], vehicle: Vehicle, requests: Mapping[str, Request]
) -> tuple[list[ResolvedStop], list[Violation]]:
    """Return a route's stops with every load at the start in front, and the rules on goods on board broken.

    The goods on board come first, then the loads that the plan lists, and last those that it leaves out.
    """
    if not vehicle.on_board and all(stop.request.pickup is not None for stop in stops):
        return stops, []
    rank = {item.request: place for place, item in enumerate(vehicle.on_board)}
    listed = [stop for stop in stops if stop.visit is None]
    violations = list(_misplaced(listed, rank))
    visits = [
        dataclasses.replace(stop, partner=_PAIRED) if stop.lacks_load else stop
        for stop in stops
        if stop.visit is not None
    ]
    deliveries = {stop.request.id: stop for stop in visits if not stop.is_pickup and stop.partner is not None}

    def implied(name: str) -> ResolvedStop:
        return ResolvedStop(route, None, 0, Stop(name, "pickup"), requests[name], None, True, _PAIRED)

    loads, by_name = [], {stop.request.id: stop for stop in reversed(listed)}
    for item in vehicle.on_board:
        stop = by_name.get(item.request) or implied(item.request)
        if stop.given.compartment not in (None, item.compartment):
            complaint = (
                f"is put in compartment {stop.given.compartment!r}, but it lies in {item.compartment!r}"
            )
            violations.append(stop.violation("on_board", complaint))
        if stop.request.delivery is not None and item.request not in deliveries:
            message = (
                f"request {item.request!r} is on board of vehicle {vehicle.id!r}, which never delivers it"
            )
            violations.append(Violation("on_board", message, route, stop.index, item.request))
        given = stop.given.replace(compartment=item.compartment)
        loads.append(dataclasses.replace(stop, given=given, partner=_PAIRED))
    loads += [stop for stop in listed if stop.request.id not in rank]
    loads += [
        dataclasses.replace(implied(name), is_unordered=True)
        for name, stop in reversed(deliveries.items())
        if stop.lacks_load and name not in rank
    ]
    return renumbered([*loads, *visits]), violations


def _misplaced(listed: list[ResolvedStop], rank: Mapping[str, int]) -> Iterator[Violation]:
    for before, stop in pairwise(listed):
        if rank.get(stop.request.id, len(rank)) < rank.get(before.request.id, len(rank)):
            yield stop.violation(
                "on_board", f"follows {before.request.id!r}, but it was on board before that"
            )


def renumbered(stops: Sequence[ResolvedStop]) -> list[ResolvedStop]:
    """Return copies of the stops, with the positions and partners that they have in this order."""
    ends = {(s.request.id, s.is_pickup): at for at, s in enumerate(stops) if s.partner is not None}
    return [
        dataclasses.replace(
            stop,
            position=at,
            partner=None
            if stop.partner is None
            else ends.get((stop.request.id, not stop.is_pickup), len(stops) + at),
        )
        for at, stop in enumerate(stops)
    ]


def loading_order(
    stops: list[ResolvedStop],
    vehicle: Vehicle,
    compartments: Sequence[int | None],
    heights: Mapping[int, tuple[int, ...]],
) -> list[int]:
    """Return the positions of the stops, with each load that the plan leaves out moved to its place.

    Args:
        stops: The stops.
        vehicle: Their vehicle.
        compartments: The compartment of each stop.
        heights: For the loads whose order a search has chosen, by position, keys that rise towards the top.
            The others lie so that they come out without hindrance, as far as that can be.
    """

    def height(stop: ResolvedStop) -> tuple[int, ...]:
        index, leaves = compartments[stop.position], min(stop.partner or 0, len(stops))
        is_queue = index is not None and vehicle.hold[index].is_queue
        return heights.get(stop.position, (leaves if is_queue else -leaves,))

    listed = [stop for stop in stops[len(vehicle.on_board) :] if stop.visit is None and not stop.is_unordered]
    unordered = [stop for stop in stops if stop.is_unordered]
    keys: list[tuple[int, int, tuple[int, ...]]] = [(stop.position, 1, ()) for stop in stops]
    for stop in unordered:
        above = (
            other.position
            for other in listed
            if compartments[other.position] == compartments[stop.position] and height(other) > height(stop)
        )
        keys[stop.position] = next(above, unordered[0].position), 0, height(stop)
    return sorted(range(len(stops)), key=keys.__getitem__)


def loading_orders(stops: list[ResolvedStop], on_board: int) -> Iterator[list[ResolvedStop]]:
    """Yield the stops in each order that the loads left out of the plan can give them."""
    at = next((stop.position for stop in stops if stop.is_unordered), None)
    if at is None:
        yield stops
        return
    load = dataclasses.replace(stops[at], is_unordered=False)
    for place in range(at, on_board - 1, -1):
        order = [*stops[:place], load, *stops[place:at], *stops[at + 1 :]]
        yield from loading_orders(renumbered(order), on_board)

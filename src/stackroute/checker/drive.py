"""Judging one route on one kind of vehicle."""

import math
from dataclasses import dataclass

from stackroute.checker.calls import Call
from stackroute.checker.limits import apply_route_rules, capacity_violations, limit_violations
from stackroute.checker.replay import Clashes, Loading, replay
from stackroute.checker.search import find_loading
from stackroute.checker.trip import Trip
from stackroute.checker.units import amount, room, units
from stackroute.checker.violation import Violation
from stackroute.problem import Route, Stop

_ORDER_OR_TIME = {"rehandled", "window", "start_time", "vehicle_window"}


@dataclass
class Drive:
    """A trip with its loading and its start times worked out."""

    trip: Trip
    loading: Loading
    starts: list[float]
    violations: list[Violation]
    extra_cost: float = 0.0

    @property
    def cost(self) -> float:
        return self.trip.distance + self.trip.vehicle.fixed_cost + self.extra_cost

    def route(self) -> Route:
        return Route(self.trip.vehicle.id, tuple(map(self._stop, self.trip.calls)), self._compartment_sizes())

    def _stop(self, call: Call) -> Stop:
        index, moved = self.loading.compartments[call.position], self.loading.rehandled[call.position]
        compartment = None if index is None else self.trip.vehicle.hold[index].id
        delay = math.nan if moved is None else self.trip.rehandling_time(moved)
        start, known_delay = self.starts[call.position], delay if math.isfinite(delay) else None
        return Stop(call.request.id, call.stop.action, compartment, start, moved, known_delay)

    def _compartment_sizes(self) -> dict[str, float] | None:
        """None when an item has no compartment, or a size is beyond floating point."""
        hold = self.trip.vehicle.hold
        loads, peaks = [0] * len(hold), [0] * len(hold)
        for call, index in zip(self.trip.calls, self.loading.compartments, strict=True):
            if index is None:
                return None
            loads[index] += units(call.request.size) * (1 if call.is_pickup else -1)
            peaks[index] = max(peaks[index], loads[index])
        sizes = {}
        for part, peak in zip(hold, peaks, strict=True):
            size = max(part.min_capacity, amount(peak))
            # 0.1 + 0.2 fills a compartment of 0.3, and does not move its wall.
            fits = part.capacity is not None and peak <= room(part.capacity)
            sizes[part.id] = min(size, part.capacity or 0.0) if fits else size
        return sizes if all(map(math.isfinite, sizes.values())) else None


def drive(trip: Trip, clashes: Clashes) -> Drive:
    """Complete what the route leaves open, legally if that can be done, and name every violation."""
    stated, violations = _stated_loading(trip)
    extra_cost, forbidden = apply_route_rules(trip)
    violations += [*limit_violations(trip), *forbidden]
    overloads = list(capacity_violations(trip))
    result = _complete(trip, stated, clashes, overloaded=bool(overloads))
    named = {found.stop for found in result.violations if found.kind in ("capacity", "compartment_capacity")}
    result.violations += violations + [found for found in overloads if found.stop not in named]
    result.extra_cost = extra_cost
    return result


def _follow(trip: Trip, loading: Loading, clashes: Clashes) -> Drive:
    rehandled, violations = replay(trip, loading, clashes)
    starts, late = trip.schedule(rehandled)
    return Drive(trip, Loading(loading.compartments, list(rehandled)), starts, violations + late)


def _complete(trip: Trip, stated: Loading, clashes: Clashes, *, overloaded: bool) -> Drive:
    # Lateness that no choice of loading can avoid.
    starts, late = trip.schedule([names or () for names in stated.rehandled])
    misstated: list[Violation] = []
    if all(stated.compartments[call.position] is not None for call in trip.calls if call.partner is not None):
        compulsory = _follow(trip, stated, clashes)
        if not compulsory.violations or not _may_prevent(trip, stated):
            return compulsory
        if late or overloaded or any(found.kind not in _ORDER_OR_TIME for found in compulsory.violations):
            in_hold = replay(trip, stated, clashes)[1]
            return Drive(trip, compulsory.loading, starts, in_hold + late)
        misstated = [found for found in compulsory.violations if found.kind == "rehandled"]
    if overloaded:
        return Drive(trip, stated, starts, late)
    found = find_loading(trip, stated, clashes, timed=not late)
    if isinstance(found, Violation):
        plainer = [violation for violation in misstated if violation.stop == found.stop]
        return Drive(trip, stated, starts, late + (plainer or [found]))
    loaded = _follow(trip, found, clashes)
    # A route that is late anyway was loaded without regard to time: blame no delay on that.
    return Drive(trip, loaded.loading, starts, late) if late else loaded


def _may_prevent(trip: Trip, stated: Loading) -> bool:
    """Whether some delivery is still free to rehandle more than it must."""
    return any(
        trip.vehicle.hold[index].rehandles_preventively
        for call, index, names in zip(trip.calls, stated.compartments, stated.rehandled, strict=True)
        if index is not None and not call.is_pickup and names is None
    )


def _stated_loading(trip: Trip) -> tuple[Loading, list[Violation]]:
    """A compartment stated at either end of a request holds for both."""
    vehicle, calls = trip.vehicle, trip.calls
    known = {compartment.id: index for index, compartment in enumerate(vehicle.hold)}
    compartments: list[int | None] = [None] * len(calls)
    violations = []
    for call in calls:
        name = call.stop.compartment
        if name is not None and name not in known:
            complaint = f"vehicle {vehicle.id!r} has no compartment {name!r}"
            violations.append(call.violation("unknown_compartment", complaint))
        if call.is_pickup or call.partner is None:
            continue
        named = [known[end] for end in (calls[call.partner].stop.compartment, name) if end in known]
        if len(set(named)) > 1:
            complaint = f"is from compartment {name!r}, but it was put in {vehicle.hold[named[0]].id!r}"
            violations.append(call.violation("changed_compartment", complaint))
        if named or len(known) == 1:
            compartments[call.position] = compartments[call.partner] = named[0] if named else 0
    return Loading(compartments, [call.rehandled for call in calls]), violations

"""Judging one route on one kind of vehicle."""

import math
from dataclasses import dataclass

from stackroute.checker.limits import apply_route_rules, capacity_violations, limit_violations
from stackroute.checker.replay import Incompatibilities, Loading, replay
from stackroute.checker.schedule import Schedule
from stackroute.checker.search import find_loading
from stackroute.checker.stops import ResolvedStop
from stackroute.checker.units import amount, room, units
from stackroute.checker.violation import Violation
from stackroute.problem import Route, Stop

_ORDER_OR_TIME = {"rehandled", "window", "start_time", "vehicle_window"}


@dataclass
class RouteEvaluation:
    """A route on one type of vehicle, with its loading, its start times and its violations."""

    schedule: Schedule
    loading: Loading
    starts: list[float]
    violations: list[Violation]
    extra_cost: float = 0.0

    @property
    def cost(self) -> float:
        """The distance, the fixed cost and what the route rules add."""
        return self.schedule.distance + self.schedule.vehicle.fixed_cost + self.extra_cost

    def route(self) -> Route:
        """Return the route with every field filled in."""
        return Route(
            self.schedule.vehicle.id, tuple(map(self._stop, self.schedule.stops)), self._compartment_sizes()
        )

    def _stop(self, stop: ResolvedStop) -> Stop:
        index, moved = self.loading.compartments[stop.position], self.loading.rehandled[stop.position]
        compartment = None if index is None else self.schedule.vehicle.hold[index].id
        delay = math.nan if moved is None else self.schedule.rehandling_time(moved)
        start, known_delay = self.starts[stop.position], delay if math.isfinite(delay) else None
        return Stop(stop.request.id, stop.given.action, compartment, start, moved, known_delay)

    def _compartment_sizes(self) -> dict[str, float] | None:
        """Return where the walls stand, or `None` if an item has no compartment or a size overflows."""
        hold = self.schedule.vehicle.hold
        loads, peaks = [0] * len(hold), [0] * len(hold)
        for stop, index in zip(self.schedule.stops, self.loading.compartments, strict=True):
            if index is None:
                return None
            loads[index] += units(stop.request.size) * (1 if stop.is_pickup else -1)
            peaks[index] = max(peaks[index], loads[index])
        sizes = {}
        for part, peak in zip(hold, peaks, strict=True):
            size = max(part.min_capacity, amount(peak))
            # 0.1 + 0.2 fills a compartment of 0.3, and does not move its wall.
            fits = part.capacity is not None and peak <= room(part.capacity)
            sizes[part.id] = min(size, part.capacity or 0.0) if fits else size
        return sizes if all(map(math.isfinite, sizes.values())) else None


def evaluate_route(schedule: Schedule, incompatible: Incompatibilities) -> RouteEvaluation:
    """Complete what the route leaves open, legally if that can be done, and name every violation."""
    stated, violations = _stated_loading(schedule)
    extra_cost, forbidden = apply_route_rules(schedule)
    violations += [*limit_violations(schedule), *forbidden]
    overloads = list(capacity_violations(schedule))
    result = _complete(schedule, stated, incompatible, overloaded=bool(overloads))
    named = {found.stop for found in result.violations if found.kind in ("capacity", "compartment_capacity")}
    result.violations += violations + [found for found in overloads if found.stop not in named]
    result.extra_cost = extra_cost
    return result


def _follow(schedule: Schedule, loading: Loading, incompatible: Incompatibilities) -> RouteEvaluation:
    rehandled, violations = replay(schedule, loading, incompatible)
    starts, late = schedule.start_times(rehandled)
    return RouteEvaluation(
        schedule, Loading(loading.compartments, list(rehandled)), starts, violations + late
    )


def _complete(
    schedule: Schedule, stated: Loading, incompatible: Incompatibilities, *, overloaded: bool
) -> RouteEvaluation:
    # Lateness that no choice of loading can avoid.
    starts, late = schedule.start_times([names or () for names in stated.rehandled])
    misstated: list[Violation] = []
    if all(
        stated.compartments[stop.position] is not None for stop in schedule.stops if stop.partner is not None
    ):
        compulsory = _follow(schedule, stated, incompatible)
        if not compulsory.violations or not _may_prevent(schedule, stated):
            return compulsory
        if late or overloaded or any(found.kind not in _ORDER_OR_TIME for found in compulsory.violations):
            in_hold = replay(schedule, stated, incompatible)[1]
            return RouteEvaluation(schedule, compulsory.loading, starts, in_hold + late)
        misstated = [found for found in compulsory.violations if found.kind == "rehandled"]
    if overloaded:
        return RouteEvaluation(schedule, stated, starts, late)
    found = find_loading(schedule, stated, incompatible, timed=not late)
    if isinstance(found, Violation):
        plainer = [violation for violation in misstated if violation.stop == found.stop]
        return RouteEvaluation(schedule, stated, starts, late + (plainer or [found]))
    loaded = _follow(schedule, found, incompatible)
    # A route that is late anyway was loaded without regard to time, so its delays are not reported.
    return RouteEvaluation(schedule, loaded.loading, starts, late) if late else loaded


def _may_prevent(schedule: Schedule, stated: Loading) -> bool:
    """Whether some delivery may rehandle preventively, and does not state what it rehandles."""
    return any(
        schedule.vehicle.hold[index].rehandles_preventively
        for stop, index, names in zip(schedule.stops, stated.compartments, stated.rehandled, strict=True)
        if index is not None and not stop.is_pickup and names is None
    )


def _stated_loading(schedule: Schedule) -> tuple[Loading, list[Violation]]:
    """Return the stated loading. A compartment stated at one end of a request holds for both."""
    vehicle, stops = schedule.vehicle, schedule.stops
    known = {compartment.id: index for index, compartment in enumerate(vehicle.hold)}
    compartments: list[int | None] = [None] * len(stops)
    violations = []
    for stop in stops:
        name = stop.given.compartment
        if name is not None and name not in known:
            complaint = f"vehicle {vehicle.id!r} has no compartment {name!r}"
            violations.append(stop.violation("unknown_compartment", complaint))
        if stop.is_pickup or stop.partner is None:
            continue
        named = [known[end] for end in (stops[stop.partner].given.compartment, name) if end in known]
        if len(set(named)) > 1:
            complaint = f"is from compartment {name!r}, but it was put in {vehicle.hold[named[0]].id!r}"
            violations.append(stop.violation("changed_compartment", complaint))
        if named or len(known) == 1:
            compartments[stop.position] = compartments[stop.partner] = named[0] if named else 0
    return Loading(compartments, [stop.rehandled for stop in stops]), violations

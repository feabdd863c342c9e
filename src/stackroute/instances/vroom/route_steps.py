"""A timed route as VROOM sees it: steps from a start to an end, with the breaks among them."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from stackroute.instances.vroom import labels
from stackroute.problem import Problem, Request, Route, Stop, Vehicle, with_tolerance
from stackroute.problem.travel import Floats, Lookup


class Units:
    """How a problem's times, distances and amounts are stated in VROOM's output.

    Attributes:
        are_whole: Whether the problem came from VROOM, whose numbers are all whole.
        measures: What each entry of a load is: a name in `amounts`, or else the size or the weight.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        requests, vehicles = problem.requests, problem.vehicles
        self.are_whole = all(labels.members(vehicle.notes) for vehicle in vehicles)
        self._metres = 1000 if problem.distances is None and not problem.geometry.planar else 1
        named = dict.fromkeys(name for vehicle in vehicles for name in vehicle.limits or ())
        weighs = any(v.max_weight is not None for v in vehicles) or any(r.weight for r in requests)
        sizes = weighs or any(v.capacity is not None for v in vehicles) or any(r.size for r in requests)
        entries = max(sizes + weighs, labels.dimensions(vehicles[0]))
        self.measures = list({**dict.fromkeys(map(labels.measure, range(entries))), **named})
        self._plain = [at < 2 and name not in named for at, name in enumerate(self.measures)]

    def amount(self, request: Request) -> Floats:
        """Return what a request adds to the load."""
        own, amounts = (request.size, request.weight), request.amounts or {}
        entries = [
            own[at] if self._plain[at] else amounts.get(name, 0) for at, name in enumerate(self.measures)
        ]
        return np.array(entries, dtype=np.float64)

    def named(self, amounts: Mapping[str, float] | None, default: float) -> Floats:
        """Return amounts that are given by name, in the order of a load."""
        return np.array([(amounts or {}).get(name, default) for name in self.measures], dtype=np.float64)

    def total(self, loads: Sequence[Floats]) -> list[float]:
        """Return the sum of some loads."""
        return [self.tidy(sum(load[at] for load in loads)) for at in range(len(self.measures))]

    def time(self, value: float) -> float:
        """Return a moment or a duration in seconds, if its unit is known. VROOM cuts off fractions."""
        seconds = value * 60 if self._problem.clock else value
        return math.floor(seconds + 1e-4) if self.are_whole else self.tidy(seconds)

    def length(self, value: float) -> float:
        """Return a distance in metres, if its unit is known."""
        return round(value) if self.are_whole else self.tidy(value * self._metres)

    def metres(self, vehicle: Vehicle) -> Lookup | None:
        """Return the vehicle's true distances, or `None` if its VROOM file gave none."""
        if labels.DISTANCE_UNIT not in (vehicle.notes or {}):
            return self._problem.travel(vehicle).distance
        name = labels.metres_profile(vehicle.profile)
        if any(profile.id == name for profile in self._problem.profiles):
            return self._problem.travel(vehicle.replace(profile=name)).distance
        return None

    @staticmethod
    def tidy(value: float) -> float:
        """Return a number without the noise of its sums, and as an integer if it is whole."""
        rounded = round(float(value), 6)
        return int(rounded) if rounded.is_integer() else rounded


@dataclasses.dataclass(frozen=True)
class Step:
    """One step, in the problem's units.

    Attributes:
        type: VROOM's word for it.
        location: The id of its place. A break has none.
        arrival: When the vehicle is ready for it.
        start: When it begins.
        distance: The distance up to here, on which the cost rests.
        metres: The true distance up to here.
        driving: The travel time up to here.
        load: What is on board after it.
        loaded: What comes on board.
        unloaded: What leaves.
        setup: Its setup time.
        service: Its service time, with any rehandling.
        stop: The stop that it is, if any.
        break_index: The vehicle's break that it is, if any.
    """

    type: str
    location: str | None
    arrival: float
    start: float
    distance: float
    metres: float
    driving: float
    load: Floats
    loaded: Floats
    unloaded: Floats
    setup: float = 0.0
    service: float = 0.0
    stop: Stop | None = None
    break_index: int | None = None


def route_steps(
    problem: Problem, requests: Mapping[str, Request], vehicle: Vehicle, route: Route, units: Units
) -> list[Step]:
    """Return the steps of a route whose stops have times. The vehicle drives as early as it can."""
    return _Walk(problem, requests, vehicle, route, units).steps


def _close_to_departure(vehicle: Vehicle, given: Sequence[float], departure: float) -> list[float]:
    """Return the starts of the breaks, with those before the departure as late as they can be."""
    starts, deadline = list(given), departure
    for index, rest in reversed(list(enumerate(vehicle.breaks[: len(starts)]))):
        if starts[index] < departure:
            latest = deadline - rest.duration
            fitting = (min(late, latest) for early, late in rest.all_windows if early <= latest)
            deadline = starts[index] = max([starts[index], *fitting])
    return starts


class _Walk:
    """The steps of a route, gathered from its start to its end."""

    def __init__(
        self, problem: Problem, requests: Mapping[str, Request], vehicle: Vehicle, route: Route, units: Units
    ) -> None:
        self._problem, self._vehicle, self._units = problem, vehicle, units
        self._travel, self._metres = problem.travel(vehicle), units.metres(vehicle)
        departure = (vehicle.window or (0, 0))[0] if route.departure is None else route.departure
        end = math.inf if route.end is None else route.end
        # In VROOM all breaks lie between the start and the end, which therefore move to enclose them.
        self._breaks = [
            (index, start)
            for index, start in enumerate(_close_to_departure(vehicle, route.breaks or (), departure))
            if units.are_whole or (departure <= with_tolerance(start) and start < end)
        ]
        stops = [stop for stop in route.stops if getattr(requests[stop.request], stop.action)]
        nothing = units.named(None, 0)
        at_start = (requests[s.request] for s in route.stops if not getattr(requests[s.request], s.action))
        load = sum(map(units.amount, at_start), nothing)
        leaves = min([departure, *(start for _, start in self._breaks)])
        self._step = partial(Step, loaded=nothing, unloaded=nothing)
        self._place = vehicle.start
        self.steps = [Step("start", vehicle.start, leaves, leaves, 0, 0, 0, load, load, nothing)]
        for stop in stops:
            self._serve(requests[stop.request], stop)
        there = self._travel_to(vehicle.end, math.inf, math.inf)
        self.steps.append(dataclasses.replace(there, type="end", location=self._place))
        if vehicle.start == labels.ANYWHERE and stops:
            first = next(step for step in self.steps if step.stop)
            self.steps[0] = dataclasses.replace(self.steps[0], location=first.location)

    def _serve(self, request: Request, stop: Stop) -> None:
        visit, name, start = getattr(request, stop.action), self._vehicle.id, stop.start or 0.0
        setup = 0.0 if visit.location == self._place else visit.setup_for(name)
        service = visit.service_for(name) + (stop.rehandle_time or 0)
        there = self._travel_to(visit.location, start, start + setup + service)
        amount = self._units.amount(request)
        is_pickup = stop.action == "pickup"
        loaded = amount if is_pickup else self._units.named(request.returns, 0)
        unloaded = there.unloaded if is_pickup else amount
        self.steps.append(
            dataclasses.replace(
                there,
                type=labels.step_type(request, stop.action),
                arrival=min(there.arrival, start),
                start=start,
                load=there.load + loaded - unloaded,
                loaded=loaded,
                unloaded=unloaded,
                setup=setup,
                service=service,
                stop=stop,
            )
        )

    def _travel_to(self, target: str | None, start: float, done: float) -> Step:
        """Add the breaks before a stop that lasts from `start` to `done`, and return the arrival there."""
        origin = self.steps[-1]
        leg = [self._problem.location_index[name] for name in (self._place, target) if name]
        lookups = (self._travel.distance, self._metres, self._travel.duration)
        distance, metres, time = (float(find(*leg)) if find and target else 0.0 for find in lookups)
        free, driven = origin.start + origin.setup + origin.service, 0.0
        while self._breaks:
            index, begins = self._breaks[0]
            rest = self._vehicle.breaks[index]
            # Where neither takes any time, only the load tells whether the break precedes the stop.
            must_wait = done <= with_tolerance(begins) and any(
                origin.load > self._units.named(rest.limits, math.inf)
            )
            if begins + rest.duration > with_tolerance(start) or must_wait:
                break
            del self._breaks[0]
            drives = max(min(time - driven, begins - free), 0)
            driven += drives
            share = driven / time if time else 0
            so_far = (
                origin.distance + share * distance,
                origin.metres + share * metres,
                origin.driving + driven,
            )
            step = self._step("break", None, min(free + drives, begins), begins, *so_far, origin.load)
            self.steps.append(dataclasses.replace(step, service=rest.duration, break_index=index))
            free = begins + rest.duration
        self._place = target or self._place
        arrival = free + time - driven
        so_far = (origin.distance + distance, origin.metres + metres, origin.driving + time)
        return self._step("", target, arrival, arrival, *so_far, origin.load)

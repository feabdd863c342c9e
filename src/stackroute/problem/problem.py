"""The problem: places, requests, vehicles and the rules between them."""

import dataclasses
import math
import sys
from collections.abc import Iterable, Mapping
from functools import cached_property, partial
from itertools import chain
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BeforeValidator, Field
from pydantic.json_schema import SkipJsonSchema

from stackroute.errors import InputError
from stackroute.input_limits import MAX_COMPARTMENTS, MAX_LOCATIONS, MAX_REQUESTS, MAX_VEHICLES
from stackroute.problem.clock import Clock
from stackroute.problem.consistency import require_consistent
from stackroute.problem.plan import Plan
from stackroute.problem.record import Name, Record, at_most, record, require_unique_ids
from stackroute.problem.request import Location, Request
from stackroute.problem.rounding import rounded_text
from stackroute.problem.route_rules import RouteRule
from stackroute.problem.travel import Floats, Geometry, Matrix, Profile, Speed, Travel, have_equal_fields
from stackroute.problem.vehicle import Vehicle

Objective = Literal["cost", "vehicles-then-cost"]

_NO_PROFILE = Profile("none")


def _from_names(profiles: Any) -> Any:
    if not isinstance(profiles, Mapping):
        return profiles
    return [
        {"id": name, **given} if isinstance(given, Mapping) else given for name, given in profiles.items()
    ]


@record
class Problem(Record):
    """A pickup-and-delivery problem.

    Attributes:
        locations: The places.
        requests: The items to carry.
        vehicles: The types of vehicle.
        objective: `cost` is distance plus fixed costs; `vehicles-then-cost` takes the fewest vehicles first.
        distances: A square matrix in the order of `locations`, row = from. By default, distances are
            Euclidean on x and y, or great-circle kilometres on latitude and longitude.
        durations: A matrix of travel times. By default, travel takes the distance over `speed`.
        incompatible: Pairs of goods that are never in one compartment at the same time.
        pickups_first: Whether each route makes all its pickups before its first delivery.
        name: A label for people. No method reads it.
        speed: Distance per unit of time, or per hour if there is a clock. By default it is 1.
        clock: With one, times and durations are minutes, and are shown as clock times.
        warnings: The doubts that reading the problem raised. Results repeat them, and `==` ignores them.
        route_rules: Functions that forbid a route or add to its cost. A file cannot hold them.
        profiles: Other distances and durations for some vehicles, as a list or as a mapping from their ids.
        remarks: What the reader of a plan should know about the problem, such as how orders were split.
            Results repeat them.
        starting_plan: Routes from which `solve` starts unless it is given others. Illegal ones get a warning.

    Raises:
        InputError: If a field is not valid. The message names it.
    """

    locations: Annotated[tuple[Location, ...], at_most(MAX_LOCATIONS)]
    requests: Annotated[tuple[Request, ...], at_most(MAX_REQUESTS)]
    vehicles: Annotated[tuple[Vehicle, ...], at_most(MAX_VEHICLES)]
    objective: Objective = "cost"
    distances: Matrix | None = None
    durations: Matrix | None = None
    incompatible: tuple[tuple[Name, Name], ...] = ()
    pickups_first: Annotated[bool, Field(strict=True)] = False
    name: str = ""
    speed: Speed | None = None
    clock: Clock | None = None
    warnings: tuple[str, ...] = dataclasses.field(default=(), compare=False)
    route_rules: SkipJsonSchema[tuple[RouteRule, ...] | None] = None
    profiles: Annotated[tuple[Profile, ...], BeforeValidator(_from_names)] = ()
    remarks: tuple[str, ...] = ()
    starting_plan: Plan | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "route_rules", self.route_rules or None)
        for field in ("locations", "requests", "vehicles", "profiles"):
            require_unique_ids(field, getattr(self, field))
        if not self.vehicles:
            raise InputError("must list at least one vehicle", path=("vehicles",))
        if sum(len(vehicle.compartments) for vehicle in self.vehicles) > MAX_COMPARTMENTS:
            raise InputError(f"may have at most {MAX_COMPARTMENTS:,} compartments in all", path=("vehicles",))
        require_consistent(self)
        if self.speed is not None and self.durations is not None:
            raise InputError("cannot be given together with durations", path=("speed",))
        if self.distances is None:
            _ = self.geometry

    def __eq__(self, other: object) -> bool:
        return have_equal_fields(self, other) if isinstance(other, Problem) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.locations, self.requests, self.vehicles))

    @cached_property
    def location_index(self) -> dict[str, int]:
        """The position of each location id in `locations` and in the matrices."""
        return {location.id: index for index, location in enumerate(self.locations)}

    @cached_property
    def geometry(self) -> Geometry:
        """The coordinates that distances come from when there is no matrix."""
        return Geometry(self.locations)

    @cached_property
    def available_vehicles(self) -> tuple[Vehicle, ...]:
        """The types of vehicle whose count is not 0."""
        return tuple(vehicle for vehicle in self.vehicles if vehicle.count != 0)

    @cached_property
    def used_profiles(self) -> tuple[Profile, ...]:
        """The profiles by which some vehicle travels."""
        names = {vehicle.profile for vehicle in self.vehicles}
        return tuple(profile for profile in self.profiles if profile.id in names)

    @cached_property
    def required_requests(self) -> tuple[Request, ...]:
        """The requests that a plan must serve: those without a penalty, and those that are on board."""
        on_board = {item.request for vehicle in self.vehicles for item in vehicle.on_board}
        return tuple(
            request for request in self.requests if request.penalty is None or request.id in on_board
        )

    @cached_property
    def has_deadlines(self) -> bool:
        """Whether the window of any request or vehicle closes."""
        return self.has_deadlines_for(self.vehicles)

    def has_deadlines_for(self, vehicles: Iterable[Vehicle]) -> bool:
        """Return whether the window of any stop, or of any of these vehicles, closes."""
        spans = (visit.span for request in self.requests for visit in request.visits)
        windows = chain((vehicle.window for vehicle in vehicles), spans)
        return any(window and window[1] < math.inf for window in windows)

    def distance(self, origins: ArrayLike, targets: ArrayLike) -> Floats:
        """Return the distances between location indices, which broadcast as in NumPy."""
        rows, columns = np.asarray(origins, dtype=np.intp), np.asarray(targets, dtype=np.intp)
        if self.distances is None:
            return self.geometry.between(rows, columns)
        return self.distances[rows, columns]

    def duration(self, origins: ArrayLike, targets: ArrayLike) -> Floats:
        """Return the travel times between location indices, which broadcast as in NumPy."""
        if self.durations is None:
            return self._time_for(self.distance(origins, targets))
        return _entries(self.durations, origins, targets)

    def travel(self, vehicle: Vehicle) -> Travel:
        """Return the distances and travel times of a vehicle, by its profile and its speed factor."""
        profile = next((profile for profile in self.profiles if profile.id == vehicle.profile), _NO_PROFILE)
        distance = self.distance if profile.distances is None else partial(_entries, profile.distances)

        def duration(origins: ArrayLike, targets: ArrayLike) -> Floats:
            if profile.durations is not None:
                times = _entries(profile.durations, origins, targets)
            elif profile.distances is not None:
                times = self._time_for(distance(origins, targets))
            else:
                times = self.duration(origins, targets)
            return times if vehicle.speed_factor == 1 else _divided(times, 1, vehicle.speed_factor)

        return Travel(distance, duration)

    def _time_for(self, distances: Floats) -> Floats:
        return distances if self.speed is None else _divided(distances, 60 if self.clock else 1, self.speed)

    def time_text(self, value: float) -> str:
        """Return a moment in the form in which the times were given. The open end of a window is empty."""
        if not math.isfinite(value):
            return ""
        return self.clock.text(value) if self.clock else rounded_text(value)


def _entries(matrix: Floats, origins: ArrayLike, targets: ArrayLike) -> Floats:
    return matrix[np.asarray(origins, dtype=np.intp), np.asarray(targets, dtype=np.intp)]


def _divided(values: Floats, factor: float, divisor: float) -> Floats:
    # A road that a huge number forbids stays finite.
    with np.errstate(over="ignore"):
        return np.asarray(np.minimum(values * factor / divisor, sys.float_info.max))

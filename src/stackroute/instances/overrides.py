"""The flags that override parts of a problem, and so turn it into one of its variants."""

import dataclasses
import datetime as dt
from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field

from stackroute.errors import InputError
from stackroute.input_limits import MAX_COMPARTMENTS, MAX_STACKS
from stackroute.input_warnings import warn
from stackroute.instances.amount_spelling import spelt_as_in, warn_of_unmatched_amounts
from stackroute.instances.splitting import with_split_requests
from stackroute.orders.breaks import breaks_of_flag, with_breaks
from stackroute.orders.options import Switch
from stackroute.orders.unit_scales import MEASURES, ProblemUnits
from stackroute.problem import Access, Compartment, Objective, Problem, Request, Vehicle
from stackroute.problem.record import Amount, Count, Name, Record, record
from stackroute.problem.subset import with_requests
from stackroute.problem.travel import Speed

Positive = Annotated[Count, Field(ge=1)]
StackCount = Annotated[Positive, Field(le=MAX_STACKS)]
_VEHICLE_FIELDS = {field.name for field in dataclasses.fields(Vehicle)}


def _pairs(given: Any) -> Any:
    """Return pairs of goods, each of which may be written as `frozen,hot`."""
    pairs = [given] if isinstance(given, str) else given
    if isinstance(pairs, list | tuple):
        pairs = [
            [name.strip() for name in pair.split(",")] if isinstance(pair, str) else pair for pair in pairs
        ]
        if all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs):
            return pairs
    raise ValueError("must be pairs of goods, such as frozen,hot")


def _limits(given: Any) -> Any:
    """Return the limits on amounts, each of which may be written as `volume=12`."""
    if not isinstance(given, str | list | tuple):
        return given
    pairs = [str(pair).rpartition("=") for pair in ([given] if isinstance(given, str) else given)]
    if not all(name.strip() and limit.strip() for name, _, limit in pairs):
        raise ValueError("must be NAME=LIMIT, as in volume=12")
    return {name.strip(): limit.strip() for name, _, limit in pairs}


def _split(given: Any) -> Any:
    if isinstance(given, int | float) and (isinstance(given, bool) or 0 < given < 1e300):
        return given
    raise ValueError("must be true, false or the largest size of a part, above 0")


@record
class Overrides(Record):
    """The keywords of `read` that change a problem. `None` leaves that part of it as it is.

    Attributes:
        vehicle: The keywords that just set the field of their name on every vehicle.
        with_units: The keywords given as text, such as `24t`, until `in_units` makes numbers of them.
    """

    requests: Positive | None = None
    stacks: StackCount | None = None
    stack_capacity: Amount | None = None
    loading: Access | None = None
    capacity: Amount | None = None
    delivery_delay: Amount | None = None
    max_vehicles: Positive | None = None
    open_routes: Switch | None = None
    speed: Speed | None = None
    objective: Objective | None = None
    pickups_first: Switch | None = None
    incompatible: Annotated[tuple[tuple[Name, Name], ...], BeforeValidator(_pairs)] | None = None
    penalty: Amount | None = None
    max_ride_time: Amount | None = None
    breaks: Annotated[tuple[dict[str, Any], ...], BeforeValidator(breaks_of_flag)] | None = None
    limits: Annotated[dict[Name, Any], BeforeValidator(_limits)] | None = None
    split: Annotated[Any, BeforeValidator(_split)] | None = None
    vehicle: dict[str, Any] = dataclasses.field(default_factory=dict)
    with_units: dict[str, Any] = dataclasses.field(default_factory=dict)

    @classmethod
    def from_keywords(cls, keywords: Mapping[str, Any]) -> Self:
        """Return the overrides among the keywords of `read`. Raises `InputError` for a bad value."""
        given = {name: value for name, value in keywords.items() if value is not None}
        with_units = {
            name: value
            for name, value in given.items()
            if (name in MEASURES and isinstance(value, str))
            or (MEASURES.get(name) == "time" and isinstance(value, dt.timedelta))
        }
        plain = {name: value for name, value in given.items() if name not in with_units}
        own = {field.name: plain.pop(field.name) for field in dataclasses.fields(cls) if field.name in plain}
        vehicle = {name: value for name, value in plain.items() if name in _VEHICLE_FIELDS}
        try:
            Vehicle("any", "depot", **vehicle)
        except InputError as error:
            raise InputError(error.reason.removeprefix("vehicle 'any': "), path=error.path) from None
        return cls(**own, vehicle=vehicle, with_units=with_units)

    @property
    def given(self) -> dict[str, Any]:
        """The value of each keyword that is set."""
        own = self._given(*(field.name for field in dataclasses.fields(self)))
        del own["vehicle"], own["with_units"]
        return own | self.vehicle | self.with_units

    def in_units(self, units: ProblemUnits) -> Self:
        """Return these overrides as plain numbers in a problem's units, and warn where that is in doubt."""

        def error_at(name: str, reason: str) -> InputError:
            return InputError(f"--{name.replace('_', '-')} {reason}", path=(name,))

        given = {
            name: units.convert(name, value, partial(error_at, name)) for name, value in self.given.items()
        }
        return self.from_keywords(
            given | {"limits": units.convert_limits(self.limits, partial(error_at, "limit"))}
        )

    def apply(self, problem: Problem, splits: Mapping[str, bool | float] | None = None) -> Problem:
        """Return the problem with these overrides.

        Args:
            problem: The problem.
            splits: For single requests, by their ids, what to take in place of `split`.

        Raises:
            InputError: If an override does not fit the problem.
        """
        if self.limits:
            limits = spelt_as_in(problem, self.limits)
            vehicles = [v.replace(limits=(v.limits or {}) | limits) for v in problem.vehicles]
            problem = problem.replace(vehicles=vehicles)
        warn_of_unmatched_amounts(problem, self.limits or ())
        if self == Overrides() and not splits:
            return problem
        if self.stacks and self.stacks * len(problem.vehicles) > MAX_COMPARTMENTS:
            raise InputError(
                f"{self.stacks:,} stacks in each of {len(problem.vehicles):,} kinds of vehicle are too many; "
                f"the limit is {MAX_COMPARTMENTS:,} compartments in all",
                path=("stacks",),
            )
        if self.requests is not None:
            problem = _first_requests(problem, self.requests)
        problem = problem.replace(
            requests=[self._changed(request) for request in problem.requests],
            vehicles=[self._refitted(vehicle) for vehicle in problem.vehicles],
            incompatible=(*problem.incompatible, *(self.incompatible or ())),
            **self._given("speed", "objective", "pickups_first"),
        )
        if self.breaks is not None:
            problem = with_breaks(problem, self.breaks)
        if self.split or splits:
            problem = with_split_requests(problem, self.split or False, splits or {})
        return problem if self.max_vehicles is None else _limit_fleet(problem, self.max_vehicles)

    def _given(self, *fields: str) -> dict[str, Any]:
        return {field: value for field in fields if (value := getattr(self, field)) is not None}

    def _changed(self, request: Request) -> Request:
        changes, delivery = self._given("penalty"), request.delivery
        if delivery is not None:
            changes |= self._given("max_ride_time")
            if self.delivery_delay and (delivery.window or delivery.windows):
                windows = [[time + self.delivery_delay for time in window] for window in delivery.all_windows]
                changes["delivery"] = delivery.replace(window=None, windows=windows)
        return request.replace(**changes) if changes else request

    def _refitted(self, vehicle: Vehicle) -> Vehicle:
        capacity = vehicle.capacity if self.capacity is None else self.capacity
        compartments = self._compartments(vehicle, capacity)
        if self.stack_capacity is not None and self.capacity is None:
            capacity = len(compartments) * self.stack_capacity
        end = None if self.open_routes else vehicle.end
        on_board = [item.replace(compartment="1") if self.stacks == 1 else item for item in vehicle.on_board]
        for item in on_board if self.stacks else ():
            if all(part.id != item.compartment for part in compartments):
                raise InputError(
                    f"--stacks replaces compartment {item.compartment!r} of vehicle {vehicle.id!r}, in which "
                    f"{item.request!r} is on board; the stacks are called 1 to {self.stacks}",
                    path=("stacks",),
                )
        return vehicle.replace(
            capacity=capacity, compartments=compartments, end=end, on_board=on_board, **self.vehicle
        )

    def _compartments(self, vehicle: Vehicle, capacity: float | None) -> list[Compartment]:
        if self.stacks is not None:
            if any(part.accepts is not None for part in vehicle.compartments):
                warn(
                    f"--stacks replaces the compartments of vehicle {vehicle.id!r}, which then takes all "
                    "goods; to keep what it accepts, state its stacks in a file or give --loading alone"
                )
            share = None if capacity is None else capacity / self.stacks
            size = share if self.stack_capacity is None else self.stack_capacity
            access = self.loading or "lifo"
            return [Compartment(str(index + 1), size, access=access) for index in range(self.stacks)]
        changes: dict[str, Any] = {"access": self.loading} if self.loading else {}
        if self.stack_capacity is not None:
            if not vehicle.compartments:
                raise InputError(
                    f"a stack capacity needs a number of stacks too (--stacks): vehicle {vehicle.id!r} "
                    "has no compartments",
                    path=("stack_capacity",),
                )
            changes["capacity"] = self.stack_capacity
        existing = vehicle.compartments if self.loading in (None, "free") else vehicle.hold
        return [compartment.replace(**changes) for compartment in existing]


def _first_requests(problem: Problem, count: int) -> Problem:
    if count > len(problem.requests):
        raise InputError(
            f"{count} requests were asked for, but the problem has only {len(problem.requests)}",
            path=("requests",),
        )
    return with_requests(problem, problem.requests[:count])


def _limit_fleet(problem: Problem, limit: int) -> Problem:
    # No plan uses more vehicles than there are requests.
    unlimited = len(problem.requests)
    counts = [unlimited if vehicle.count is None else vehicle.count for vehicle in problem.vehicles]
    if sum(vehicle.count != 0 for vehicle in problem.vehicles) > 1 and min(sum(counts), unlimited) > limit:
        raise InputError(
            f"a limit of {limit} on the vehicles cannot be shared among several kinds of vehicle; "
            "set the count of each kind in the problem instead",
            path=("max_vehicles",),
        )
    return problem.replace(
        vehicles=[
            vehicle.replace(count=limit) if vehicle.count is None or vehicle.count > limit else vehicle
            for vehicle in problem.vehicles
        ]
    )

"""The flags that override parts of a problem, and so turn it into one of its variants."""

import dataclasses
from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field

from stackroute.errors import InputError
from stackroute.input_limits import MAX_COMPARTMENTS, MAX_STACKS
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
    vehicle: dict[str, Any] = dataclasses.field(default_factory=dict)
    with_units: dict[str, str] = dataclasses.field(default_factory=dict)

    @classmethod
    def from_keywords(cls, keywords: Mapping[str, Any]) -> Self:
        """Return the overrides among the keywords of `read`. Raises `InputError` for a bad value."""
        given = {name: value for name, value in keywords.items() if value is not None}
        with_units = {
            name: value for name, value in given.items() if name in MEASURES and isinstance(value, str)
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

        return self.from_keywords(
            {name: units.convert(name, value, partial(error_at, name)) for name, value in self.given.items()}
        )

    def apply(self, problem: Problem) -> Problem:
        """Return the problem with these overrides. Raises `InputError` if one does not fit it."""
        if self == Overrides():
            return problem
        if self.stacks and self.stacks * len(problem.vehicles) > MAX_COMPARTMENTS:
            raise InputError(
                f"{self.stacks:,} stacks in each of {len(problem.vehicles):,} kinds of vehicle are too many; "
                f"the limit is {MAX_COMPARTMENTS:,} compartments in all",
                path=("stacks",),
            )
        if self.requests is not None:
            problem = _first_requests(problem, self.requests)
        if self.max_vehicles is not None:
            problem = _limit_fleet(problem, self.max_vehicles)
        return problem.replace(
            requests=[self._delayed(request) for request in problem.requests],
            vehicles=[self._refitted(vehicle) for vehicle in problem.vehicles],
            incompatible=(*problem.incompatible, *(self.incompatible or ())),
            **self._given("speed", "objective", "pickups_first"),
        )

    def _given(self, *fields: str) -> dict[str, Any]:
        return {field: value for field in fields if (value := getattr(self, field)) is not None}

    def _delayed(self, request: Request) -> Request:
        if not self.delivery_delay or request.delivery.window is None:
            return request
        window = [time + self.delivery_delay for time in request.delivery.window]
        return request.replace(delivery=request.delivery.replace(window=window))

    def _refitted(self, vehicle: Vehicle) -> Vehicle:
        capacity = vehicle.capacity if self.capacity is None else self.capacity
        compartments = self._compartments(vehicle, capacity)
        if self.stack_capacity is not None and self.capacity is None:
            capacity = len(compartments) * self.stack_capacity
        end = None if self.open_routes else vehicle.end
        return vehicle.replace(capacity=capacity, compartments=compartments, end=end, **self.vehicle)

    def _compartments(self, vehicle: Vehicle, capacity: float | None) -> list[Compartment]:
        if self.stacks is not None:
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

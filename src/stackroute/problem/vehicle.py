"""Vehicles and the compartments of their holds."""

import math
from functools import cached_property
from typing import Annotated, Literal, assert_never

from pydantic import Field

from stackroute.errors import InputError
from stackroute.input_limits import MAX_COMPARTMENTS
from stackroute.problem.record import Amount, Count, Name, Record, Window, at_most, record, require_unique_ids
from stackroute.problem.tolerance import with_tolerance

Access = Literal["free", "lifo", "rehandle", "rehandle-preventive"]

# `end=None` is an open route, so "not given" needs a value of its own. No location has an empty id.
_END_AT_START = ""


@record
class Compartment(Record):
    """A part of a vehicle's hold. An item stays in one compartment from its pickup to its delivery.

    Attributes:
        id: Its name, unique within the vehicle.
        capacity: The most size that it holds, or `None` for no limit.
        min_capacity: The room that it takes from the vehicle's capacity even when it is empty.
        access: Which items can come out: any (`free`), the top one (`lifo`), any once those above it are
            rehandled (`rehandle`), or that with further items rehandled at will (`rehandle-preventive`).
        accepts: The goods that it takes, or `None` for all.
    """

    id: Name
    capacity: Amount | None = None
    min_capacity: Amount = 0.0
    access: Access = "free"
    accepts: tuple[Name, ...] | None = None

    def __post_init__(self) -> None:
        if self.min_capacity > with_tolerance(self.capacity):
            raise InputError(f"exceeds the capacity of {self.capacity:g}", path=("min_capacity",))

    @property
    def is_stack(self) -> bool:
        """Whether only the top item can come out. Any other compartment allows every order of deliveries."""
        match self.access:
            case "lifo":
                return True
            case "free" | "rehandle" | "rehandle-preventive":
                return False
            case _:
                assert_never(self.access)

    @property
    def rehandles(self) -> bool:
        """Whether a delivery takes out the items above its own, and puts them back."""
        match self.access:
            case "rehandle" | "rehandle-preventive":
                return True
            case "free" | "lifo":
                return False
            case _:
                assert_never(self.access)

    @property
    def rehandles_preventively(self) -> bool:
        """Whether a delivery may also rehandle items that are not in its way."""
        match self.access:
            case "rehandle-preventive":
                return True
            case "free" | "lifo" | "rehandle":
                return False
            case _:
                assert_never(self.access)


@record
class Vehicle(Record):
    """A type of vehicle, of which the fleet has `count`. For every limit, `None` means that there is none.

    Attributes:
        id: Its name.
        start: The id of the location where its routes begin.
        end: The id of the location where they end: by default `start`, and `None` for open routes.
        count: How many there are.
        window: The earliest departure and the latest end of a route.
        fixed_cost: The cost of using one, in units of distance.
        capacity: The most that the sizes of its compartments sum to.
        max_weight: The most weight on board at any moment.
        rehandle_time: The time to take out and put back one unit of size.
        compartments: The parts of its hold. Without any, it has one with free access.
        max_distance: The longest distance of a route.
        max_stops: The most pickups and deliveries on a route. Each counts, even where several share a place.
    """

    id: Name
    start: Name
    end: str | None = _END_AT_START
    count: Count | None = None
    window: Window | None = None
    fixed_cost: Amount = 0.0
    capacity: Amount | None = None
    max_weight: Amount | None = None
    rehandle_time: Amount = 0.0
    compartments: Annotated[tuple[Compartment, ...], at_most(MAX_COMPARTMENTS)] = ()
    max_distance: Amount | None = None
    max_stops: Annotated[Count, Field(le=2**64)] | None = None

    def __post_init__(self) -> None:
        if self.end == _END_AT_START:
            object.__setattr__(self, "end", self.start)
        require_unique_ids("compartments", self.compartments)
        reserved = sum(compartment.min_capacity for compartment in self.compartments)
        if reserved > with_tolerance(self.capacity):
            raise InputError(
                f"is less than the compartments' min_capacity, which sums to {reserved:g}", path=("capacity",)
            )

    @cached_property
    def hold(self) -> tuple[Compartment, ...]:
        """The compartments, or a single one with free access when none is given."""
        return self.compartments or (Compartment("hold"),)

    @property
    def has_movable_walls(self) -> bool:
        """Whether several compartments compete for the vehicle's capacity, since not all can be full."""
        together = sum(math.inf if part.capacity is None else part.capacity for part in self.hold)
        return len(self.hold) > 1 and together > with_tolerance(self.capacity)

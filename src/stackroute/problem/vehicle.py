"""Vehicles and the compartments of their holds."""

from functools import cached_property
from typing import Annotated, Literal

from stackroute.errors import InputError
from stackroute.input_limits import MAX_COMPARTMENTS
from stackroute.problem.record import Amount, Count, Name, Record, Window, at_most, record, require_unique_ids
from stackroute.problem.tolerance import with_tolerance

Access = Literal["free", "lifo", "rehandle", "rehandle-preventive"]

# `end=None` is an open route, so "not given" needs a value of its own. No location has an empty id.
_END_AT_START = ""


@record
class Compartment(Record):
    """A part of the hold. `capacity=None` is unlimited; `accepts=None` takes all goods."""

    id: Name
    capacity: Amount | None = None
    min_capacity: Amount = 0.0
    access: Access = "free"
    accepts: tuple[Name, ...] | None = None

    def __post_init__(self) -> None:
        if self.min_capacity > with_tolerance(self.capacity):
            raise InputError(f"exceeds the capacity of {self.capacity:g}", path=("min_capacity",))


@record
class Vehicle(Record):
    """`count` equal vehicles. `None` is unlimited for every limit, and an open route for `end`."""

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
        """The compartments, or the single free one that stands in when none is given."""
        return self.compartments or (Compartment("hold"),)

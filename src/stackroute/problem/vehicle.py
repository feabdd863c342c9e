"""Vehicles and the compartments of their holds."""

import math
from functools import cached_property
from typing import Annotated, Any, Literal, Self, assert_never

from pydantic import BeforeValidator, Field

from stackroute.errors import InputError
from stackroute.input_limits import MAX_COMPARTMENTS
from stackroute.problem.record import (
    Amount,
    Amounts,
    Count,
    Name,
    Notes,
    Number,
    Record,
    Window,
    Windows,
    at_most,
    mapping_field,
    record,
    require_unique_ids,
)
from stackroute.problem.tolerance import with_tolerance
from stackroute.problem.windows import HasWindows

Access = Literal["free", "lifo", "rehandle", "rehandle-preventive", "fifo"]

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
            rehandled (`rehandle`), that with further items rehandled at will (`rehandle-preventive`), or the
            one that has been there longest (`fifo`).
            The two kinds of rehandling are Veenstra's policies 1 and 2.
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
        """Whether only the top item can come out."""
        match self.access:
            case "lifo":
                return True
            case "free" | "rehandle" | "rehandle-preventive" | "fifo":
                return False
            case _:
                assert_never(self.access)

    @property
    def is_queue(self) -> bool:
        """Whether only the item that has been there longest can come out."""
        match self.access:
            case "fifo":
                return True
            case "free" | "lifo" | "rehandle" | "rehandle-preventive":
                return False
            case _:
                assert_never(self.access)

    @property
    def rehandles(self) -> bool:
        """Whether a delivery takes out the items above its own, and puts them back."""
        match self.access:
            case "rehandle" | "rehandle-preventive":
                return True
            case "free" | "lifo" | "fifo":
                return False
            case _:
                assert_never(self.access)

    @property
    def rehandles_preventively(self) -> bool:
        """Whether a delivery may also rehandle items that are not in its way."""
        match self.access:
            case "rehandle-preventive":
                return True
            case "free" | "lifo" | "rehandle" | "fifo":
                return False
            case _:
                assert_never(self.access)


@record
class Break(HasWindows):
    """A rest of the driver. It may interrupt driving or waiting, but never a service.

    It may also lie wholly before the departure or after the end of the route, and then counts for nothing.

    Attributes:
        window: The earliest and the latest start. For a night's rest, both are the same.
        duration: How long it lasts.
        windows: Several windows, in place of `window`.
        limits: The most of each of the requests' `amounts` that may be on board during the break. Before
            the departure that is the load at the departure, and after the end what stays on board.
        notes: Text for people and for other programs.
    """

    window: Window | None = None
    duration: Amount = 0.0
    windows: Windows | None = None
    limits: Amounts = mapping_field()
    notes: Notes = mapping_field()


def _from_request_id(item: Any) -> Any:
    return {"request": item} if isinstance(item, str) else item


@record
class LoadedItem(Record):
    """A request that is on board before the route begins.

    Attributes:
        request: The id of a request without a pickup.
        compartment: The id of the compartment that holds it. A vehicle with only one need not name it.
    """

    request: Name
    compartment: Name | None = None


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
        on_board: What is loaded already, in the order of loading. The vehicle's count is then 1, and it is
            always used.
        max_duration: The longest time from the departure to the end, with waiting and breaks. The departure
            may be any time in the window.
        max_driving: The most that the travel times of a route sum to.
        breaks: The driver's breaks, which are taken in this order.
        speed_factor: Its travel times are divided by this.
        cost_per_distance: The cost of a unit of distance.
        cost_per_driving: The cost of a unit of travel time.
        cost_per_duration: The cost of a unit of time from the departure to the end.
        rehandle_cost: The cost of rehandling a unit of size.
        profile: The id of the problem's profile by which it travels, or `None` for the problem's own travel.
        limits: The most of each of the requests' `amounts` on board at any moment.
        cost_per_service: The cost of a unit of setup or service time.
        notes: Text for people and for other programs.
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
    on_board: tuple[Annotated[LoadedItem, BeforeValidator(_from_request_id)], ...] = ()
    max_duration: Amount | None = None
    max_driving: Amount | None = None
    breaks: tuple[Break, ...] = ()
    speed_factor: Annotated[Number, Field(ge=1e-9)] = 1.0
    cost_per_distance: Amount = 1.0
    cost_per_driving: Amount = 0.0
    cost_per_duration: Amount = 0.0
    rehandle_cost: Amount = 0.0
    profile: Name | None = None
    limits: Amounts = mapping_field()
    cost_per_service: Amount = 0.0
    notes: Notes = mapping_field()

    def __post_init__(self) -> None:
        if self.end == _END_AT_START:
            object.__setattr__(self, "end", self.start)
        require_unique_ids("compartments", self.compartments)
        reserved = sum(compartment.min_capacity for compartment in self.compartments)
        if reserved > with_tolerance(self.capacity):
            raise InputError(
                f"is less than the compartments' min_capacity, which sums to {reserved:g}", path=("capacity",)
            )
        if self.on_board:
            self._settle_on_board()
        self._require_possible_breaks()

    def _settle_on_board(self) -> None:
        """Fill in the count and the compartments that `on_board` implies."""
        if self.count not in (None, 1):
            raise InputError(
                f"must be 1 for a vehicle with goods on board (got {self.count})", path=("count",)
            )
        names = [part.id for part in self.hold]
        for index, item in enumerate(self.on_board):
            if item.compartment not in (names if len(names) > 1 else [*names, None]):
                got = "is missing" if item.compartment is None else f"names the unknown {item.compartment!r}"
                reason = f"{got}; the compartments are {', '.join(map(repr, names))}"
                raise InputError(reason, path=("on_board", index, "compartment"))
        items = tuple(
            item if item.compartment else item.replace(compartment=names[0]) for item in self.on_board
        )
        object.__setattr__(self, "on_board", items)
        object.__setattr__(self, "count", 1)

    def _require_possible_breaks(self) -> None:
        opens, closes = self.window or (0.0, math.inf)
        free_from = 0.0
        for index, rest in enumerate(self.breaks):
            if rest.duration > with_tolerance(closes - opens):
                reason = f"is {rest.duration:g}, longer than the vehicle's whole window of {closes - opens:g}"
                raise InputError(reason, path=("breaks", index, "duration"))
            starts = (
                max(free_from, early) for early, late in rest.all_windows if free_from <= with_tolerance(late)
            )
            if (start := next(starts, None)) is None:
                reason = "closes before the break before it can end; breaks are taken in the order given"
                raise InputError(reason, path=("breaks", index, "window"))
            free_from = start + rest.duration

    def with_costs(self, fixed: float, *, per_distance: float = 0.0) -> Self:
        """Return this vehicle with a fixed cost and a cost per distance, and no other costs."""
        rates = dict.fromkeys(
            ("cost_per_driving", "cost_per_duration", "cost_per_service", "rehandle_cost"), 0.0
        )
        return self.replace(fixed_cost=fixed, cost_per_distance=per_distance, **rates)

    @cached_property
    def hold(self) -> tuple[Compartment, ...]:
        """The compartments, or a single one with free access when none is given."""
        return self.compartments or (Compartment("hold"),)

    @property
    def has_movable_walls(self) -> bool:
        """Whether several compartments compete for the vehicle's capacity, since not all can be full."""
        together = sum(math.inf if part.capacity is None else part.capacity for part in self.hold)
        return len(self.hold) > 1 and together > with_tolerance(self.capacity)

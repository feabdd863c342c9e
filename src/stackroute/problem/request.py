"""What is to be carried, from where to where."""

from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from stackroute.errors import InputError
from stackroute.problem.record import (
    Amount,
    Amounts,
    Name,
    Notes,
    Number,
    Record,
    Window,
    Windows,
    mapping_field,
    record,
)
from stackroute.problem.windows import HasWindows


@record
class Location(Record):
    """A place. It needs coordinates only when the problem has no distance matrix.

    Attributes:
        id: Its name.
        x: Its first coordinate in the plane.
        y: Its second coordinate in the plane.
        lat: Its latitude, in degrees.
        lon: Its longitude, in degrees.
    """

    id: Name
    x: Number | None = None
    y: Number | None = None
    lat: Annotated[Number, Field(ge=-90, le=90)] | None = None
    lon: Annotated[Number, Field(ge=-180, le=360)] | None = None

    def __post_init__(self) -> None:
        for given, other in (("x", "y"), ("y", "x"), ("lat", "lon"), ("lon", "lat")):
            if getattr(self, given) is not None and getattr(self, other) is None:
                raise InputError(f"is missing, but {given} is given", path=(other,))


@record
class Visit(HasWindows):
    """The pickup or the delivery of a request.

    Attributes:
        location: The id of the place.
        window: The earliest and the latest start. Waiting is free.
        service: How long service takes.
        windows: Several windows that do not overlap, in place of `window`. The stop starts in one of them.
        setup: Time added before the service when the vehicle comes from another location. The window applies
            to the start of the setup.
        notes: Text for people, such as a phone number, which every output carries.
        service_by_vehicle: For some vehicles, by id, another `service`.
        setup_by_vehicle: For some vehicles, by id, another `setup`.
    """

    location: Name
    window: Window | None = None
    service: Amount = 0.0
    windows: Windows | None = None
    setup: Amount = 0.0
    notes: Notes = mapping_field()
    service_by_vehicle: Amounts = mapping_field()
    setup_by_vehicle: Amounts = mapping_field()

    def service_for(self, vehicle: str) -> float:
        """Return the service time for the vehicle with this id."""
        return (self.service_by_vehicle or {}).get(vehicle, self.service)

    def setup_for(self, vehicle: str) -> float:
        """Return the setup time for the vehicle with this id."""
        return (self.setup_by_vehicle or {}).get(vehicle, self.setup)


def _from_location_id(visit: Any) -> Any:
    return {"location": visit} if isinstance(visit, str) else visit


@record
class Request(Record):
    """One item to carry.

    Attributes:
        id: Its name.
        pickup: Where and when it is loaded. A bare location id stands for a visit with no window. With
            `None`, it is loaded where its vehicle starts, before the departure and in no time.
        delivery: Where and when it is unloaded, likewise. With `None`, it stays on board to the route's end.
        size: The room that it takes in a compartment.
        weight: Its weight.
        goods: Its kind of goods, for the rules on what may ride where and with what.
        vehicles: The ids of the vehicles that may carry it, or `None` for all.
        penalty: The cost of leaving it out, or `None` if it must be served.
        max_ride_time: The longest time from the end of the pickup's service, or from the departure if it has
            no pickup, to the start of the delivery.
        amounts: Further measures of it, such as `{"volume": 3}`, which a vehicle's `limits` bound.
        notes: Text for people, which every output carries.
        returns: Amounts that come on board at its delivery, such as empties, and stay to the route's end.
            They count against `limits`, and take no room in a compartment.
    """

    id: Name
    pickup: Annotated[Visit | None, BeforeValidator(_from_location_id)] = None
    delivery: Annotated[Visit | None, BeforeValidator(_from_location_id)] = None
    size: Amount = 1.0
    weight: Amount = 0.0
    goods: Name | None = None
    vehicles: tuple[Name, ...] | None = None
    penalty: Amount | None = None
    max_ride_time: Amount | None = None
    amounts: Amounts = mapping_field()
    notes: Notes = mapping_field()
    returns: Amounts = mapping_field()

    def __post_init__(self) -> None:
        for field in ("max_ride_time", "returns"):
            if self.delivery is None and getattr(self, field) is not None:
                raise InputError("needs a delivery", path=(field,))

    @property
    def visits(self) -> tuple[Visit, ...]:
        """The pickup and the delivery, as far as it has them."""
        return tuple(visit for visit in (self.pickup, self.delivery) if visit is not None)


def notes_by_request(requests: Iterable[Request]) -> dict[str, dict[str, str]]:
    """Return the notes of the requests and of their stops, in the form of a result's `notes`."""
    notes: dict[str, dict[str, str]] = {}
    for request in requests:
        for label, owner in (("", request), ("pickup.", request.pickup), ("delivery.", request.delivery)):
            if owner and owner.notes:
                notes.setdefault(request.id, {}).update((label + k, text) for k, text in owner.notes.items())
    return notes

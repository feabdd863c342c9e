"""What is to be carried, from where to where."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from stackroute.errors import InputError
from stackroute.problem.record import Amount, Name, Number, Record, Window, record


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
class Visit(Record):
    """The pickup or the delivery of a request.

    Attributes:
        location: The id of the place.
        window: The earliest and the latest start of service. Waiting is free.
        service: How long service takes.
    """

    location: Name
    window: Window | None = None
    service: Amount = 0.0


def _from_location_id(visit: Any) -> Any:
    return {"location": visit} if isinstance(visit, str) else visit


@record
class Request(Record):
    """One item to carry from a pickup to a delivery.

    Attributes:
        id: Its name.
        pickup: Where and when it is loaded. A bare location id stands for a visit with no window.
        delivery: Where and when it is unloaded, likewise.
        size: The room that it takes in a compartment.
        weight: Its weight.
        goods: Its kind of goods, for the rules on what may ride where and with what.
    """

    id: Name
    pickup: Annotated[Visit, BeforeValidator(_from_location_id)]
    delivery: Annotated[Visit, BeforeValidator(_from_location_id)]
    size: Amount = 1.0
    weight: Amount = 0.0
    goods: Name | None = None

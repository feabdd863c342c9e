"""A plan: who serves which stops in what order, and how the hold is loaded."""

import dataclasses
from typing import Literal

from stackroute.problem.record import Amount, Name, Number, Record, record

Action = Literal["pickup", "delivery"]


@record
class Stop(Record):
    """One pickup or delivery of a route. The checker works out the fields that are left `None`.

    Attributes:
        request: The id of the request.
        action: `pickup` or `delivery`.
        compartment: The id of the compartment that holds the item.
        start: When service starts.
        rehandled: The ids of the requests that come out and go back here.
        rehandle_time: How long that takes. The checker always works it out anew, and `==` ignores it.
    """

    request: Name
    action: Action
    compartment: Name | None = None
    start: Number | None = None
    rehandled: tuple[Name, ...] | None = None
    rehandle_time: Amount | None = dataclasses.field(default=None, compare=False)


@record
class Route(Record):
    """The stops of one vehicle.

    Attributes:
        vehicle: The id of its type. With `None`, the checker looks for one that can drive the route.
        stops: The pickups and deliveries, in order. The requests that have no pickup of their own come first,
            as pickups in the order of loading. A request that has no delivery has no stop for it.
        compartment_sizes: Where the walls stand. The checker always works it out anew, and `==` ignores it.
        departure: When the vehicle leaves its start. `==` ignores this and the next two.
        end: When the route ends.
        breaks: The start of each of the vehicle's breaks, also of those that lie outside the route.
    """

    vehicle: Name | None = None
    stops: tuple[Stop, ...] = ()
    compartment_sizes: dict[Name, Amount] | None = dataclasses.field(default=None, compare=False)
    departure: Number | None = dataclasses.field(default=None, compare=False)
    end: Number | None = dataclasses.field(default=None, compare=False)
    breaks: tuple[Number, ...] | None = dataclasses.field(default=None, compare=False)


@record
class Plan(Record):
    """A route for each vehicle used.

    Attributes:
        routes: The routes. One without stops uses no vehicle.
        unserved: The ids of the requests that a partial plan leaves out.
    """

    routes: tuple[Route, ...] = ()
    unserved: tuple[Name, ...] = ()

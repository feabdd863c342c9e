"""A plan: who serves which stops in what order, and how the hold is loaded."""

import dataclasses
from typing import Literal

from stackroute.problem.record import Amount, Name, Number, Record, record

Action = Literal["pickup", "delivery"]


@record
class Stop(Record):
    """One pickup or delivery. What is left `None` the checker works out.

    `start` is when service starts; `rehandled` names the requests that come out and go back here.
    `rehandle_time` is how long that takes. The checker always works it out anew, and `==` ignores it.
    """

    request: Name
    action: Action
    compartment: Name | None = None
    start: Number | None = None
    rehandled: tuple[Name, ...] | None = None
    rehandle_time: Amount | None = dataclasses.field(default=None, compare=False)


@record
class Route(Record):
    """The stops of one vehicle. With `vehicle=None` the checker looks for one that can drive it.

    `compartment_sizes` says where the walls stand. The checker always works it out anew, and `==` ignores it.
    """

    vehicle: Name | None = None
    stops: tuple[Stop, ...] = ()
    compartment_sizes: dict[Name, Amount] | None = dataclasses.field(default=None, compare=False)


@record
class Plan(Record):
    """A route for each vehicle used. A route without stops uses no vehicle.

    `unserved` names the requests that a partial plan leaves out.
    """

    routes: tuple[Route, ...] = ()
    unserved: tuple[Name, ...] = ()

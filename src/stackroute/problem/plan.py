"""A plan: who serves which stops in what order, and how the hold is loaded."""

from typing import Literal

from stackroute.problem.record import Name, Number, Record, record

Action = Literal["pickup", "delivery"]


@record
class Stop(Record):
    """One pickup or delivery. What is left `None` the checker works out.

    `start` is when service starts; `rehandled` names the requests that come out and go back here.
    """

    request: Name
    action: Action
    compartment: Name | None = None
    start: Number | None = None
    rehandled: tuple[Name, ...] | None = None


@record
class Route(Record):
    """The stops of one vehicle. With `vehicle=None` the checker looks for one that can drive it."""

    vehicle: Name | None = None
    stops: tuple[Stop, ...] = ()


@record
class Plan(Record):
    """A route for each vehicle used. A route without stops uses no vehicle."""

    routes: tuple[Route, ...] = ()

"""A broken rule, and where it is broken."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

ViolationKind = Literal[
    "unknown_request",
    "missing",
    "unserved",
    "duplicate",
    "precedence",
    "split",
    "pickups_first",
    "unknown_vehicle",
    "vehicle_count",
    "window",
    "start_time",
    "vehicle_window",
    "weight",
    "max_distance",
    "max_stops",
    "route_rule",
    "unknown_compartment",
    "changed_compartment",
    "compartment_capacity",
    "capacity",
    "accepts",
    "incompatible",
    "lifo",
    "rehandled",
    "no_loading",
    "stated_figure",
    "unknown_stop",
    "allowed_vehicles",
    "on_board",
    "amounts",
    "fifo",
    "departure",
    "end",
    "break",
    "max_duration",
    "max_driving",
    "max_ride_time",
]


@dataclass(frozen=True)
class Violation:
    """A rule that a plan breaks. Its text counts routes and stops from 1.

    Attributes:
        kind: The name of the rule.
        message: What is wrong, in words.
        route: The index of the route in the plan as it was given, from 0, if the violation has one.
        stop: The index of the stop in that route, likewise.
        request: The id of the request concerned, if any.
    """

    kind: ViolationKind
    message: str
    route: int | None = None
    stop: int | None = None
    request: str | None = None

    def __str__(self) -> str:
        indices = (("route", self.route), ("stop", self.stop))
        place = ", ".join(f"{word} {index + 1}" for word, index in indices if index is not None)
        return f"{place}: {self.message}" if place else self.message


def figure(value: float) -> str:
    """Return a number with enough digits to tell it from a limit that it misses narrowly."""
    return f"{value:.14g}"


def listed(names: Sequence[str]) -> str:
    """Return a few names, quoted so that control characters show as text."""
    shown = ", ".join(map(repr, names[:4]))
    return f"{shown} and {len(names) - 4} more" if len(names) > 4 else shown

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
]


@dataclass(frozen=True)
class Violation:
    """`route` and `stop` index the plan as it was given, from 0. The text counts from 1."""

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
    """Enough digits to tell a value from a limit that it misses narrowly."""
    return f"{value:.14g}"


def listed(names: Sequence[str]) -> str:
    """A few names, quoted so that control characters show as text."""
    shown = ", ".join(map(repr, names[:4]))
    return f"{shown} and {len(names) - 4} more" if len(names) > 4 else shown

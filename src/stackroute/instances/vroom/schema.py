"""VROOM's input, with VROOM's own names and types."""

import dataclasses
import difflib
from collections.abc import Callable
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from stackroute.errors import FieldPath, InputError
from stackroute.input_limits import MAX_REQUESTS, MAX_VEHICLES
from stackroute.parsing.source import quoted
from stackroute.problem.record import Number, Record, at_most, mapping_field, record
from stackroute.problem.travel import Floats, Matrix

LARGEST_VALUE = 2**32 - 1
DEFAULT_PROFILE, DEFAULT_PER_HOUR = "car", 3600

# VROOM's own tools write these, and its solver passes over them.
_WITHOUT_EFFECT = ("meta", "options", "type")
_MOST_WARNINGS = 10

Seconds = tuple[int, int]


def _ordered(window: Seconds) -> Seconds:
    if window[0] > window[1]:
        raise ValueError("must not close before it opens")
    return window


def _apart(windows: tuple[Seconds, ...]) -> tuple[Seconds, ...]:
    ordered = tuple(sorted(windows))
    if any(later[0] <= earlier[1] for earlier, later in pairwise(ordered)):
        raise ValueError("must not overlap or touch")
    return ordered


def _whole(matrix: Floats) -> Floats:
    if not matrix.size:
        raise ValueError("must not be empty")
    for origin, row in enumerate(matrix):
        if (wrong := (row % 1 != 0) | (row > LARGEST_VALUE)).any():
            reason = f"must be a whole number up to {LARGEST_VALUE} (got {row[wrong][0]:.15g})"
            raise InputError(reason, path=(origin, int(wrong.argmax())))
    return matrix


_Id = Annotated[int, Field(strict=True, ge=0, lt=2**64)]
_Unsigned = Annotated[int, Field(strict=True, ge=0, le=LARGEST_VALUE)]
_Priority = Annotated[int, Field(strict=True, ge=0, le=100)]
_Text = Annotated[str, Field(strict=True)]
_TimeWindow = Annotated[tuple[_Unsigned, _Unsigned], AfterValidator(_ordered)]
_TimeWindows = Annotated[tuple[_TimeWindow, ...], Field(min_length=1), AfterValidator(_apart)]
_WholeMatrix = Annotated[Matrix, AfterValidator(_whole)]
_Coordinates = Annotated[tuple[Number, ...], Field(min_length=2)]


@record
class VroomTask(Record):
    """The pickup or the delivery of a shipment, and the part of a job that is like them."""

    id: _Id
    description: _Text = ""
    location: _Coordinates | None = None
    location_index: _Unsigned | None = None
    setup: _Unsigned = 0
    service: _Unsigned = 0
    setup_per_type: dict[str, _Unsigned] | None = mapping_field()
    service_per_type: dict[str, _Unsigned] | None = mapping_field()
    time_windows: _TimeWindows | None = None


@record
class Job(VroomTask):
    """A single stop. `amount` is the deprecated name of `delivery`, and counts only by itself."""

    delivery: tuple[_Unsigned, ...] | None = None
    pickup: tuple[_Unsigned, ...] | None = None
    amount: tuple[_Unsigned, ...] | None = None
    skills: frozenset[_Unsigned] = frozenset()
    priority: _Priority = 0

    @property
    def delivered(self) -> tuple[int, ...] | None:
        """The amount that is brought from the vehicle's start."""
        return self.amount if self.delivery is None and self.pickup is None else self.delivery


@record
class Shipment(Record):
    """An amount that goes from one stop to another."""

    pickup: VroomTask
    delivery: VroomTask
    amount: tuple[_Unsigned, ...] | None = None
    skills: frozenset[_Unsigned] = frozenset()
    priority: _Priority = 0


@record
class VroomCosts(Record):
    """The `costs` of a vehicle. Times are in seconds and distances in metres."""

    fixed: _Unsigned = 0
    per_hour: _Unsigned = DEFAULT_PER_HOUR
    per_km: _Unsigned = 0
    per_task_hour: _Unsigned = 0


@record
class VroomBreak(Record):
    """One of the `breaks` of a vehicle."""

    id: _Id
    description: _Text = ""
    time_windows: _TimeWindows = ((0, LARGEST_VALUE),)
    service: _Unsigned = 0
    max_load: tuple[_Unsigned, ...] | None = None


@record
class VehicleStep(Record):
    """One of the `steps` of a vehicle. Its times bind only in VROOM's plan mode."""

    type: Literal["start", "job", "pickup", "delivery", "break", "end"]
    id: _Id | None = None
    service_at: _Unsigned | None = None
    service_after: _Unsigned | None = None
    service_before: _Unsigned | None = None

    def __post_init__(self) -> None:
        if self.id is None and self.type not in ("start", "end"):
            raise InputError("is missing", path=("id",))


@record
class VroomVehicle(Record):
    """VROOM's `vehicle`, which is a single one."""

    id: _Id
    description: _Text = ""
    type: _Text = ""
    profile: _Text = ""
    start: _Coordinates | None = None
    start_index: _Unsigned | None = None
    end: _Coordinates | None = None
    end_index: _Unsigned | None = None
    capacity: tuple[_Unsigned, ...] = ()
    costs: VroomCosts = dataclasses.field(default_factory=VroomCosts)
    skills: frozenset[_Unsigned] = frozenset()
    time_window: _TimeWindow | None = None
    breaks: tuple[VroomBreak, ...] = ()
    speed_factor: Annotated[Number, Field(ge=1e-6, le=5)] = 1.0
    max_tasks: _Unsigned | None = None
    max_travel_time: _Unsigned | None = None
    max_distance: _Unsigned | None = None
    steps: tuple[VehicleStep, ...] = ()

    def __post_init__(self) -> None:
        if all(place is None for place in (self.start, self.start_index, self.end, self.end_index)):
            raise InputError("needs a start_index or an end_index, or else a start or an end")
        object.__setattr__(self, "profile", self.profile or DEFAULT_PROFILE)


@record
class ProfileMatrices(Record):
    """The `matrices` of one profile."""

    durations: _WholeMatrix | None = None
    distances: _WholeMatrix | None = None
    costs: _WholeMatrix | None = None


@record
class VroomInput(Record):
    """A whole file. `matrix` is the deprecated way of giving the durations of the default profile."""

    vehicles: Annotated[tuple[VroomVehicle, ...], at_most(MAX_VEHICLES)]
    jobs: Annotated[tuple[Job, ...], at_most(MAX_REQUESTS)] = ()
    shipments: Annotated[tuple[Shipment, ...], at_most(MAX_REQUESTS)] = ()
    matrices: dict[str, ProfileMatrices] | None = None
    matrix: _WholeMatrix | None = None

    @property
    def tasks(self) -> list[tuple[str, FieldPath, VroomTask]]:
        """Each job, pickup and delivery, with that word and its place in the file."""
        tasks: list[tuple[str, FieldPath, VroomTask]] = []
        for index, shipment in enumerate(self.shipments):
            tasks += [
                (end, ("shipments", index, end), getattr(shipment, end)) for end in ("pickup", "delivery")
            ]
        return [*tasks, *(("job", ("jobs", index), job) for index, job in enumerate(self.jobs))]


_PARTS: dict[type, dict[str, type]] = {
    VroomInput: {"vehicles": VroomVehicle, "jobs": Job, "shipments": Shipment, "matrices": ProfileMatrices},
    VroomVehicle: {"costs": VroomCosts, "breaks": VroomBreak, "steps": VehicleStep},
    Shipment: {"pickup": VroomTask, "delivery": VroomTask},
}


def without_unknown_keys(document: dict[str, Any], doubt: Callable[[str, FieldPath], None]) -> dict[str, Any]:
    """Return the document without the keys that VROOM passes over.

    Args:
        document: The parsed file.
        doubt: Is told of the first use of such a key, which may be a typing error.

    Raises:
        InputError: If a known key is null.
    """
    reported, most = set(_WITHOUT_EFFECT), len(_WITHOUT_EFFECT) + _MOST_WARNINGS

    def pruned(value: Any, kind: type, path: FieldPath) -> Any:
        if isinstance(value, list) and isinstance(path[-1], str) and len(value) <= MAX_VEHICLES:
            return [pruned(item, kind, (*path, index)) for index, item in enumerate(value)]
        if not isinstance(value, dict):
            return value
        if path == ("matrices",):
            return {name: pruned(item, kind, (*path, name)) for name, item in value.items()}
        known, parts = {field.name for field in dataclasses.fields(kind)}, _PARTS.get(kind, {})
        fields = {}
        for key, item in value.items():
            if key in known and item is None:
                raise InputError(f"{quoted(key)} must not be null; leave it out instead", path=(*path, key))
            if key in known:
                fields[key] = pruned(item, parts[key], (*path, key)) if key in parts else item
            # Steps are often copied from a solution, with all its other keys.
            elif kind is not VehicleStep and key not in reported and len(reported) < most:
                reported.add(key)
                close = difflib.get_close_matches(key.lower(), known, n=1, cutoff=0.7)
                hint = f"; did you mean {close[0]!r}?" if close else ""
                doubt(f"the key {quoted(key)} is passed over here, as VROOM does{hint}", (*path, key))
        return fields

    fields: dict[str, Any] = pruned(document, VroomInput, ())
    return fields

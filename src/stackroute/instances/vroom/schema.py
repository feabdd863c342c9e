"""The part of VROOM's JSON that we model, with VROOM's own types, and the names of the rest."""

import dataclasses
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from stackroute.errors import FieldPath, InputError
from stackroute.input_limits import MAX_REQUESTS, MAX_VEHICLES
from stackroute.parsing.source import quoted
from stackroute.problem.record import Number, Record, at_most, record
from stackroute.problem.travel import Floats, Matrix

LARGEST_VALUE = 2**32 - 1
DEFAULT_PROFILE, DEFAULT_PER_HOUR = "car", 3600

# Each key, with the value at which it changes nothing, if there is one.
_UNMODELLED: dict[str, Any] = {
    **{"jobs": [], "breaks": [], "steps": [], "setup": 0, "priority": 0, "per_task_hour": 0},
    **{"setup_per_type": {}, "service_per_type": {}, "speed_factor": 1.0, "max_travel_time": None},
}
_WITHOUT_EFFECT = ("meta", "options")


def _ordered(window: tuple[int, int]) -> tuple[int, int]:
    if window[0] > window[1]:
        raise ValueError("must not close before it opens")
    return window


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
_Text = Annotated[str, Field(strict=True)]
_TimeWindow = Annotated[tuple[_Unsigned, _Unsigned], AfterValidator(_ordered)]
_WholeMatrix = Annotated[Matrix, AfterValidator(_whole)]
_Coordinates = Annotated[tuple[Number, ...], Field(min_length=2)]


@record
class ShipmentStep(Record):
    """VROOM's `shipment_step`: the pickup or the delivery of a shipment."""

    id: _Id
    description: _Text = ""
    type: Any = None
    location: _Coordinates | None = None
    location_index: _Unsigned | None = None
    service: _Unsigned = 0
    time_windows: Annotated[tuple[_TimeWindow, ...], Field(min_length=1)] | None = None


@record
class Shipment(Record):
    """VROOM's `shipment`, which is our request."""

    pickup: ShipmentStep
    delivery: ShipmentStep
    type: Any = None
    amount: tuple[_Unsigned, ...] | None = None
    skills: frozenset[_Unsigned] = frozenset()


@record
class VroomCosts(Record):
    """The `costs` of a vehicle. Times are in seconds and distances in metres."""

    fixed: _Unsigned = 0
    per_hour: _Unsigned = DEFAULT_PER_HOUR
    per_km: _Unsigned = 0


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
    max_tasks: _Unsigned | None = None
    max_distance: _Unsigned | None = None

    def __post_init__(self) -> None:
        if all(place is None for place in (self.start, self.start_index, self.end, self.end_index)):
            raise InputError("needs a start_index or an end_index")


@record
class ProfileMatrices(Record):
    """The `matrices` of one profile."""

    durations: _WholeMatrix
    distances: _WholeMatrix | None = None
    costs: _WholeMatrix | None = None


@record
class VroomInput(Record):
    """A whole file. `matrix` is the older way of giving the durations of the default profile."""

    vehicles: Annotated[tuple[VroomVehicle, ...], at_most(MAX_VEHICLES)]
    shipments: Annotated[tuple[Shipment, ...], at_most(MAX_REQUESTS)]
    type: Any = None
    matrices: dict[str, ProfileMatrices] | None = None
    matrix: _WholeMatrix | None = None


def refuse_unmodelled(document: dict[str, Any]) -> dict[str, Any]:
    """Return the document without the keys that change nothing.

    Raises:
        InputError: If a key is null, or asks for what we cannot honour. One error names all of the latter.
    """
    found: dict[str, FieldPath] = {}

    def pruned(value: Any, path: FieldPath) -> Any:
        if len(path) > 3 or path == ("matrix",):
            return value
        if isinstance(value, list) and len(value) <= MAX_VEHICLES and path[0] != "matrices":
            return [pruned(item, (*path, index)) for index, item in enumerate(value)]
        if not isinstance(value, dict):
            return value
        fields = {key: item for key, item in value.items() if key not in _WITHOUT_EFFECT}
        for key, item in fields.items():
            if item is None:
                raise InputError(f"{quoted(key)} must not be null; leave it out instead", path=(*path, key))
            if type(_UNMODELLED.get(key)) is int and type(item) is not int:
                raise InputError(f"{key} must be a whole number, without a decimal point", path=(*path, key))
            if key in _UNMODELLED and (item != _UNMODELLED[key] or item is True):
                found.setdefault(key, (*path, key))
            elif key == "time_windows" and isinstance(item, list) and len(item) > 1:
                found.setdefault("several time_windows", (*path, key))
        return {key: pruned(item, (*path, key)) for key, item in fields.items() if key not in _UNMODELLED}

    fields: dict[str, Any] = pruned(document, ())
    if found:
        hint = "; state each job as a shipment from or to the depot" if "jobs" in found else ""
        raise InputError(
            f"stackroute does not model {', '.join(found)}{hint}", path=next(iter(found.values()))
        )
    return fields

"""The part of VROOM's JSON that we model, and the names of the rest."""

import dataclasses
from typing import Annotated, Any

from stackroute.errors import FieldPath, InputError
from stackroute.input_limits import MAX_REQUESTS, MAX_VEHICLES
from stackroute.problem.record import Amount, Count, Name, Number, Record, Window, at_most, record
from stackroute.problem.travel import Matrix

# Each with the value, if any, at which it changes nothing.
_UNMODELLED = {"jobs": [], "breaks": [], "steps": [], "setup": 0, "priority": 0, "speed_factor": 1}
_UNMODELLED |= {"setup_per_type": {}, "service_per_type": {}, "per_task_hour": 0}
_UNMODELLED |= {"max_tasks": None, "max_travel_time": None, "max_distance": None}
_WITHOUT_EFFECT = ("meta", "options", "type")


@record
class Step(Record):
    id: Count
    description: Any = None
    location: tuple[Number, Number] | None = None
    location_index: Count | None = None
    service: Amount = 0.0
    time_windows: tuple[Window, ...] = ()


@record
class Shipment(Record):
    pickup: Step
    delivery: Step
    amount: tuple[Amount, ...] = ()
    skills: frozenset[Count] = frozenset()


@record
class Costs(Record):
    fixed: Amount = 0.0
    per_hour: Amount = 3600.0
    per_km: Amount = 0.0


@record
class Truck(Record):
    id: Count
    description: Any = None
    profile: Name = "car"
    start: tuple[Number, Number] | None = None
    start_index: Count | None = None
    end: tuple[Number, Number] | None = None
    end_index: Count | None = None
    capacity: tuple[Amount, ...] = ()
    costs: Costs = dataclasses.field(default_factory=Costs)
    skills: frozenset[Count] = frozenset()
    time_window: Window | None = None


@record
class Tables(Record):
    durations: Matrix
    distances: Matrix | None = None
    costs: Matrix | None = None


@record
class Document(Record):
    vehicles: Annotated[tuple[Truck, ...], at_most(MAX_VEHICLES)]
    shipments: Annotated[tuple[Shipment, ...], at_most(MAX_REQUESTS)]
    matrices: dict[str, Tables] = dataclasses.field(default_factory=dict)
    matrix: Matrix | None = None


def refuse_unmodelled(document: dict[str, Any]) -> dict[str, Any]:
    """The document without the keys that change nothing. One error names all that we cannot honour."""
    found: dict[str, FieldPath] = {}

    def pruned(value: Any, path: FieldPath) -> Any:
        if path[:1] in (("matrices",), ("matrix",)) or len(path) > 3:
            return value
        if isinstance(value, list) and len(value) <= MAX_VEHICLES:
            return [pruned(item, (*path, index)) for index, item in enumerate(value)]
        if not isinstance(value, dict):
            return value
        for key, item in value.items():
            if key in _UNMODELLED and item not in (None, _UNMODELLED[key]):
                found.setdefault(key, (*path, key))
            elif key == "time_windows" and isinstance(item, list) and len(item) > 1:
                found.setdefault("several time_windows", (*path, key))
        dropped = (*_UNMODELLED, *_WITHOUT_EFFECT)
        return {key: pruned(item, (*path, key)) for key, item in value.items() if key not in dropped}

    fields: dict[str, Any] = pruned(document, ())
    if found:
        hint = "; state each job as a shipment from or to the depot" if "jobs" in found else ""
        raise InputError(
            f"stackroute does not model {', '.join(found)}{hint}", path=next(iter(found.values()))
        )
    return fields

"""A fleet from a TOML or JSON file, or from the same data in Python."""

import dataclasses
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from stackroute.errors import InputError
from stackroute.input_limits import MAX_LOCATIONS, MAX_VEHICLES
from stackroute.orders.unit_scales import MEASURES
from stackroute.parsing.json_input import load_object, placed
from stackroute.parsing.source import Source
from stackroute.parsing.spelling import suggestion
from stackroute.parsing.toml_input import load_toml
from stackroute.problem import Location, Objective, Vehicle
from stackroute.problem.record import Name, Record, at_most, record, require_unique_ids
from stackroute.tables.units import FormattedNumber, split_heading


def as_fields(given: Any) -> Any:
    """Return a record as a dict, and anything else as it is."""
    return dataclasses.asdict(given) if isinstance(given, Record) else given  # type: ignore[call-overload]


def _listed(profiles: Any) -> Any:
    if not isinstance(profiles, Mapping):
        return profiles
    return [{"id": name, **own} if isinstance(own, Mapping) else own for name, own in profiles.items()]


_Draft = Annotated[dict[str, Any], BeforeValidator(as_fields)]


@record
class ProfileTables(Record):
    """A profile of a fleet file, whose matrices are still files or DataFrames."""

    id: Name
    distances: Any = None
    durations: Any = None


@record
class FleetDescription(Record):
    """The content of a fleet file. The vehicles stay dicts until they can be read beside the orders."""

    vehicles: Annotated[tuple[_Draft, ...], at_most(MAX_VEHICLES)] = dataclasses.field(
        default_factory=lambda: ({},)
    )
    depot: Any = None
    locations: Annotated[tuple[Location, ...], at_most(MAX_LOCATIONS)] = ()
    distances: Any = None
    durations: Any = None
    speed: Any = None
    objective: Objective = "cost"
    incompatible: tuple[tuple[Name, Name], ...] = ()
    pickups_first: Annotated[bool, Field(strict=True)] = False
    profiles: Annotated[tuple[ProfileTables, ...], BeforeValidator(_listed)] = ()
    split: Any = None
    reload: Annotated[bool, Field(strict=True)] | None = None

    def __post_init__(self) -> None:
        require_unique_ids("profiles", self.profiles)
        first: dict[str, Location] = {}
        for index, place in enumerate(self.locations):
            if first.setdefault(place.id, place) != place:
                raise InputError("is used twice, with other coordinates", path=("locations", index, "id"))


_FLEET_KEYS = [field.name for field in dataclasses.fields(FleetDescription)]
_VEHICLE_KEYS = [*(field.name for field in dataclasses.fields(Vehicle)), "open_route"]


class FleetFile:
    """A fleet, with the file that it came from, in which errors are placed.

    Args:
        given: A file's name, a dict with its keys, a list of vehicles, or `None` for one plain vehicle.
        encoding: The code page of a file that is not Unicode.
    """

    def __init__(self, given: Any, encoding: str | None) -> None:
        self._source = Source(given, encoding) if isinstance(given, str | os.PathLike) else None
        fields: Mapping[str, Any]
        if self._source:
            fields = load_object(self._source) if self._is_json else load_toml(self._source)
        else:
            fields = given if isinstance(given, Mapping) else {} if given is None else {"vehicles": given}
        try:
            self.fleet = _fleet(_in_lower_case(fields))
        except InputError as error:
            raise self.placed(error) from None

    @property
    def _is_json(self) -> bool:
        source = self._source
        return source is not None and (source.first_character == "{" or source.path.suffix.lower() == ".json")

    def tables(self, owner: FleetDescription | ProfileTables) -> dict[str, Any]:
        """Return the `distances` and `durations` that are given. Their files are relative to the fleet's."""
        source = self._source
        return {
            role: source.path.parent / Path(table) if source and isinstance(table, str) else table
            for role in ("distances", "durations")
            if (table := getattr(owner, role)) is not None
        }

    @property
    def limit_names(self) -> list[str]:
        """The names of the amounts that the vehicles or their breaks limit."""
        vehicles = self.fleet.vehicles
        breaks = [rest for v in vehicles if isinstance(v.get("breaks"), list | tuple) for rest in v["breaks"]]
        limits = (owner.get("limits") for owner in (*vehicles, *breaks) if isinstance(owner, dict))
        return [str(name) for names in limits if isinstance(names, dict) for name in names]

    def placed(self, error: InputError) -> InputError:
        """Return the error with the file's name and, in JSON, the line of its field."""
        if self._source is None:
            return error
        return placed(self._source, error) if self._is_json else error.located(self._source.file)


def _fleet(fields: dict[str, Any]) -> FleetDescription:
    for key in fields:
        if key not in _FLEET_KEYS:
            hint = (
                "; it belongs to one of the vehicles"
                if key in _VEHICLE_KEYS
                else suggestion(key, _FLEET_KEYS)
            )
            raise InputError(f"{key!r} is not a known key of a fleet{hint}", path=(key,))
    if isinstance(fields.get("vehicles"), Mapping):
        fields["vehicles"] = [fields["vehicles"]]
    fleet = FleetDescription(**fields)
    for index, vehicle in enumerate(fleet.vehicles):
        for key in vehicle:
            if key not in _VEHICLE_KEYS:
                above = "; it belongs to the whole fleet, above the vehicles"
                hint = above if key in _FLEET_KEYS else suggestion(key, _VEHICLE_KEYS)
                raise InputError(
                    f"{key!r} is not a known key of a vehicle{hint}", path=("vehicles", index, key)
                )
    return fleet


def _without_unit(key: str, value: Any) -> tuple[str, Any]:
    """Move the unit of a key such as `capacity_m3` to its number."""
    name, unit_text = split_heading(key)
    name = "_".join(name.replace("_", " ").split())
    is_measured = name in MEASURES and unit_text and type(value) in (int, float) and abs(value) < 1e300
    return (name, FormattedNumber(value, unit_text)) if is_measured else (key, value)


def _in_lower_case(value: Any, owner: str = "") -> Any:
    if isinstance(value, Mapping) and owner in ("limits", "profiles"):
        # These keys are the user's own names.
        return {name: _in_lower_case(item) for name, item in value.items()}
    if isinstance(value, Mapping):
        fields = dict(
            _without_unit(re.sub(r"[- ]", "_", str(key).strip().lower()), item) for key, item in value.items()
        )
        if len(fields) < len(value):
            raise InputError(f"one of the keys {', '.join(map(repr, value))} is given twice")
        return {key: _in_lower_case(item, key) for key, item in fields.items()}
    return [_in_lower_case(item) for item in value] if isinstance(value, list | tuple) else value

"""The fleet's vehicles, with the places and times that flags or the fleet file give them."""

import math
from collections.abc import Callable, Collection
from functools import partial
from typing import Any, NamedTuple

from stackroute.errors import FieldPath, InputError
from stackroute.orders.fleet_file import FleetFile
from stackroute.orders.given_times import GivenTime, read_time
from stackroute.orders.options import OrderOptions
from stackroute.orders.places import Places
from stackroute.orders.unit_scales import ErrorAt, ProblemUnits
from stackroute.tables.grid import CellError
from stackroute.tables.number_parsing import NumberParser


class VehicleDraft(NamedTuple):
    """A vehicle whose window and limits wait for the problem's clock and units to be known.

    Attributes:
        fields: Its fields as given, without the window.
        early: The start of its shift.
        late: The end of its shift.
        error_at: Places an error, given its reason and the `path` of a field.
    """

    fields: dict[str, Any]
    early: GivenTime | None
    late: GivenTime | None
    error_at: Callable[..., InputError]

    def converted(self, units: ProblemUnits, overridden: Collection[str]) -> dict[str, Any]:
        """Return the fields in the problem's units, without those that a flag will replace."""

        def convert(fields: dict[str, Any], *path: str | int) -> dict[str, Any]:
            return {
                key: units.convert(key, value, partial(self.error_at, path=(*path, key)))
                for key, value in fields.items()
            }

        fields = convert({key: value for key, value in self.fields.items() if key not in overridden})
        if isinstance(parts := fields.get("compartments"), list):
            fields["compartments"] = [
                convert(part, "compartments", at) if isinstance(part, dict) else part
                for at, part in enumerate(parts)
            ]
        return fields


def draft_vehicles(
    file: FleetFile, options: OrderOptions, places: Places, *, has_matrix: bool
) -> list[VehicleDraft]:
    """Return the fleet's vehicles, and add their starts and ends to `places`.

    With `has_matrix`, a start or an end may be a name that has no coordinates.
    """
    vehicles = file.fleet.vehicles
    depot = file.fleet.depot if options.depot is None else options.depot
    if any("start" not in vehicle for vehicle in vehicles):
        if depot is None:
            raise InputError("orders need a place to start from: give --depot, or one in a --fleet file")
        depot = places.of_vehicle(depot, "depot", has_matrix=has_matrix)
    elif options.depot is not None:
        raise InputError("--depot has no use, since each vehicle of the fleet names its own start")
    numbers = NumberParser(options.decimal, True, lambda _: ())

    def time(given: Any, column: str, error_at: ErrorAt) -> GivenTime | None:
        if given is None or given == "" or (column == "shift_late" and given == math.inf):
            return None
        try:
            return GivenTime(given, *read_time(given, numbers, column, options.clock_times), column, error_at)
        except CellError as error:
            raise error_at(str(error)) from None

    early = time(options.shift_start, "shift_early", lambda why: InputError(f"--shift-start {why}"))
    late = time(options.shift_end, "shift_late", lambda why: InputError(f"--shift-end {why}"))

    def draft(index: int, given: dict[str, Any]) -> VehicleDraft:
        fields = {"id": "vehicle" if len(vehicles) == 1 else f"vehicle {index + 1}", "start": depot} | given

        def error_at(why: str, path: FieldPath = ("window",)) -> InputError:
            field = "{}[{}].{}".format(*path) if len(path) > 1 else path[0]
            reason = f"vehicle {fields['id']!r}: {field} {why}"
            return file.placed(InputError(reason, path=("vehicles", index, *path)))

        for key in ("start", "end"):
            if given.get(key) is not None:
                try:
                    fields[key] = places.of_vehicle(given[key], key, has_matrix=has_matrix)
                except InputError as error:
                    raise error_at(error.reason.removeprefix(key).lstrip(": "), (key,)) from None
        is_open = fields.pop("open_route", False)
        if not isinstance(is_open, bool) or (is_open and given.get("end") is not None):
            raise error_at("must be true or false, and cannot go with an end", ("open_route",))
        window = fields.pop("window", None) or (None, None)
        if not isinstance(window, list | tuple) or len(window) != 2:
            raise error_at(f"must be a pair [earliest, latest] (got {window!r})")
        return VehicleDraft(
            fields | ({"end": None} if is_open else {}),
            early or time(window[0], "shift_early", error_at),
            late or time(window[1], "shift_late", error_at),
            error_at,
        )

    return [draft(index, vehicle) for index, vehicle in enumerate(vehicles)]

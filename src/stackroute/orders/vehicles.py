"""The fleet's vehicles, with the places and times that flags or the fleet file give them."""

import math
from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any, NamedTuple

from stackroute.errors import FieldPath, InputError
from stackroute.orders.breaks import BreakDraft, draft_breaks, flag_error
from stackroute.orders.fleet_file import FleetFile, as_fields
from stackroute.orders.given_times import GivenTime, read_time
from stackroute.orders.options import OrderOptions
from stackroute.orders.places import Places
from stackroute.orders.unit_scales import ErrorAt, ProblemUnits
from stackroute.tables.grid import CellError
from stackroute.tables.number_parsing import NumberParser


class VehicleDraft(NamedTuple):
    """A vehicle whose window and limits wait for the problem's clock and units to be known.

    Attributes:
        fields: Its fields as given, without the window and the breaks.
        early: The start of its shift.
        late: The end of its shift.
        breaks: Its breaks.
        error_at: Places an error, given its reason and the `path` of a field.
    """

    fields: dict[str, Any]
    early: GivenTime | None
    late: GivenTime | None
    breaks: list[BreakDraft]
    error_at: Callable[..., InputError]

    @property
    def times(self) -> list[GivenTime]:
        """The times of its shift and of its breaks."""
        windows = [(self.early, self.late), *(window for rest in self.breaks for window in rest.windows)]
        return [time for window in windows for time in window if time]

    def converted(self, units: ProblemUnits, overridden: Collection[str]) -> dict[str, Any]:
        """Return the fields in the problem's units, without those that a flag will replace."""

        def convert(fields: dict[str, Any], *path: str | int) -> dict[str, Any]:
            return {
                key: units.convert(key, value, partial(self.error_at, path=(*path, key)))
                for key, value in fields.items()
            }

        fields = convert({key: value for key, value in self.fields.items() if key not in overridden})
        fields["limits"] = units.convert_limits(
            self.fields.get("limits"), partial(self.error_at, path=("limits",))
        )
        if isinstance(parts := fields.get("compartments"), list):
            fields["compartments"] = [
                convert(part, "compartments", at) if isinstance(part, dict) else part
                for at, part in enumerate(parts)
            ]
        return fields


def listed_on_board(vehicle: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Return what a vehicle of the fleet file has on board. Its record judges an entry of another form."""
    items = vehicle.get("on_board") or []
    items = [as_fields(item) for item in (items if isinstance(items, list | tuple) else [items])]
    return [item if isinstance(item, dict) else {"request": item} for item in items]


def draft_vehicles(
    file: FleetFile,
    options: OrderOptions,
    places: Places,
    breaks: Any,
    *,
    has_matrix: bool,
    loads_at_depot: bool,
) -> tuple[list[VehicleDraft], str | None]:
    """Return the fleet's vehicles and the id of its depot, if that has a use, and add them to `places`.

    Args:
        file: The fleet.
        options: The flags for the depot and the shift.
        places: The locations of the orders.
        breaks: The breaks of `--break`, if any, which replace the fleet's.
        has_matrix: Whether a start or an end may be a name that has no coordinates.
        loads_at_depot: Whether any order is loaded at the depot.
    """
    vehicles = file.fleet.vehicles
    depot = file.fleet.depot if options.depot is None else options.depot
    if any("start" not in vehicle for vehicle in vehicles) or (loads_at_depot and depot is not None):
        if depot is None:
            raise InputError("orders need a place to start from: give --depot, or one in a --fleet file")
        depot = places.of_vehicle(depot, "depot", has_matrix=has_matrix)
    elif options.depot is not None:
        raise InputError("--depot has no use, since each vehicle of the fleet names its own start")
    else:
        depot = None
    numbers = NumberParser(options.decimal, True, lambda _: ())

    def time(given: Any, column: str, error_at: ErrorAt) -> GivenTime | None:
        if given is None or given == "" or (column.endswith("late") and given == math.inf):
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
            field = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)[1:]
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
        own_breaks = fields.pop("breaks", None)
        return VehicleDraft(
            fields | ({"end": None} if is_open else {}),
            early or time(window[0], "shift_early", error_at),
            late or time(window[1], "shift_late", error_at),
            draft_breaks(own_breaks, time, error_at)
            if breaks is None
            else draft_breaks(breaks, time, flag_error),
            error_at,
        )

    return [draft(index, vehicle) for index, vehicle in enumerate(vehicles)], depot

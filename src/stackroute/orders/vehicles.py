"""The fleet's vehicles, with the places and times that flags or the fleet file give them."""

import math
from typing import Any, NamedTuple

from stackroute.errors import InputError
from stackroute.orders.fleet_file import FleetFile
from stackroute.orders.options import OrderOptions
from stackroute.orders.places import Places
from stackroute.orders.sheet import read_time
from stackroute.orders.timeline import ErrorAt, GivenTime
from stackroute.tables.grid import CellError
from stackroute.tables.number_parsing import NumberParser


class VehicleDraft(NamedTuple):
    """A vehicle's fields, but for its window, whose scale is not known yet."""

    fields: dict[str, Any]
    early: GivenTime | None
    late: GivenTime | None


def draft_vehicles(
    file: FleetFile, options: OrderOptions, places: Places, *, has_matrix: bool
) -> list[VehicleDraft]:
    vehicles = file.fleet.vehicles
    depot = file.fleet.depot if options.depot is None else options.depot
    if any("start" not in vehicle for vehicle in vehicles):
        if depot is None:
            raise InputError("orders need a place to start from: give --depot, or one in a --fleet file")
        depot = places.of_vehicle(depot, "depot", has_matrix=has_matrix)
    elif options.depot is not None:
        raise InputError("--depot has no use, since each vehicle of the fleet names its own start")
    numbers = NumberParser(options.decimal, True, lambda _: ())
    early = _time(options.shift_start, False, numbers, lambda why: InputError(f"--shift-start {why}"))
    late = _time(options.shift_end, True, numbers, lambda why: InputError(f"--shift-end {why}"))

    def draft(index: int, given: dict[str, Any]) -> VehicleDraft:
        fields = {"id": "vehicle" if len(vehicles) == 1 else f"vehicle {index + 1}", "start": depot} | given

        def error_at(why: str, key: str = "window") -> InputError:
            reason = f"vehicle {fields['id']!r}: {key} {why}"
            return file.placed(InputError(reason, path=("vehicles", index, key)))

        for key in ("start", "end"):
            if given.get(key) is not None:
                try:
                    fields[key] = places.of_vehicle(given[key], key, has_matrix=has_matrix)
                except InputError as error:
                    raise error_at(error.reason.removeprefix(key).lstrip(": "), key) from None
        is_open = fields.pop("open_route", False)
        if not isinstance(is_open, bool) or (is_open and given.get("end") is not None):
            raise error_at("must be true or false, and cannot go with an end", "open_route")
        window = fields.pop("window", None) or (None, None)
        if not isinstance(window, list | tuple) or len(window) != 2:
            raise error_at(f"must be a pair [earliest, latest] (got {window!r})")
        return VehicleDraft(
            fields | ({"end": None} if is_open else {}),
            early or _time(window[0], False, numbers, error_at),
            late or _time(window[1], True, numbers, error_at),
        )

    return [draft(index, vehicle) for index, vehicle in enumerate(vehicles)]


def _time(given: Any, closes: bool, numbers: NumberParser, error_at: ErrorAt) -> GivenTime | None:
    if given is None or given == "" or (closes and given == math.inf):
        return None
    try:
        return GivenTime(given, read_time(given, numbers, "window"), closes, error_at)
    except CellError as error:
        raise error_at(str(error)) from None

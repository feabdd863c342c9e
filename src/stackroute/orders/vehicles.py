"""The fleet's vehicles, with the places and times that flags or the fleet file give them."""

import math
from typing import Any, NamedTuple

from stackroute.errors import InputError
from stackroute.orders.fleet_file import FleetFile
from stackroute.orders.options import OrderOptions
from stackroute.orders.places import Places
from stackroute.orders.sheet import read_time
from stackroute.orders.timetable import Complain, Time
from stackroute.tables.grid import CellError
from stackroute.tables.number_parsing import NumberParser


class Draft(NamedTuple):
    """A vehicle's fields, but for its window, whose scale is not known yet."""

    fields: dict[str, Any]
    early: Time | None
    late: Time | None


def draft_vehicles(
    file: FleetFile, options: OrderOptions, places: Places, *, has_matrix: bool
) -> list[Draft]:
    vehicles = file.fleet.vehicles
    depot = file.fleet.depot if options.depot is None else options.depot
    if any("start" not in vehicle for vehicle in vehicles):
        if depot is None:
            raise InputError("orders need a place to start from: give --depot, or one in a --fleet file")
        depot = places.of_vehicle(depot, "depot", has_matrix=has_matrix)
    elif options.depot is not None:
        raise InputError("--depot has no use, since each vehicle of the fleet names its own start")
    numerals = NumberParser(options.decimal, True, lambda _: ())
    early = _time(options.shift_start, False, numerals, lambda why: InputError(f"--shift-start {why}"))
    late = _time(options.shift_end, True, numerals, lambda why: InputError(f"--shift-end {why}"))

    def draft(index: int, given: dict[str, Any]) -> Draft:
        fields = {"id": "vehicle" if len(vehicles) == 1 else f"vehicle {index + 1}", "start": depot} | given

        def complain(why: str, key: str = "window") -> InputError:
            reason = f"vehicle {fields['id']!r}: {key} {why}"
            return file.placed(InputError(reason, path=("vehicles", index, key)))

        for key in ("start", "end"):
            if given.get(key) is not None:
                try:
                    fields[key] = places.of_vehicle(given[key], key, has_matrix=has_matrix)
                except InputError as error:
                    raise complain(error.reason.removeprefix(key).lstrip(": "), key) from None
        is_open = fields.pop("open_route", False)
        if not isinstance(is_open, bool) or (is_open and given.get("end") is not None):
            raise complain("must be true or false, and cannot go with an end", "open_route")
        window = fields.pop("window", None) or (None, None)
        if not isinstance(window, list | tuple) or len(window) != 2:
            raise complain(f"must be a pair [earliest, latest] (got {window!r})")
        return Draft(
            fields | ({"end": None} if is_open else {}),
            early or _time(window[0], False, numerals, complain),
            late or _time(window[1], True, numerals, complain),
        )

    return [draft(index, vehicle) for index, vehicle in enumerate(vehicles)]


def _time(given: Any, closes: bool, numerals: NumberParser, complain: Complain) -> Time | None:
    if given is None or given == "" or (closes and given == math.inf):
        return None
    try:
        return Time(given, read_time(given, numerals, "window"), closes, complain)
    except CellError as error:
        raise complain(str(error)) from None

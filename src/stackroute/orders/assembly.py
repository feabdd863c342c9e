"""From orders, a fleet and travel to a problem."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from stackroute.errors import InputError
from stackroute.orders import day_fractions
from stackroute.orders.columns import ENDS, Headings
from stackroute.orders.fleet_file import FleetFile
from stackroute.orders.matrix_file import LabelledMatrix, read_matrix
from stackroute.orders.options import OrderOptions
from stackroute.orders.places import Places
from stackroute.orders.sheet import OrderSheet
from stackroute.orders.timeline import Timeline
from stackroute.orders.vehicles import draft_vehicles
from stackroute.parsing.source import name_of, quoted
from stackroute.parsing.spelling import suggestion
from stackroute.problem import Clock, Problem
from stackroute.tables.opening import open_grid


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """Reading makes many small objects that all stay alive, and scanning them takes a third of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_cycle_collection()
def read_orders(
    table: Any, content: bytes | None, options: OrderOptions, encoding: str | None, speed: float | None
) -> Problem:
    """`table` is a file, whose `content` has been read, or a list of dicts or a DataFrame."""
    headings = Headings(options)
    grid = open_grid(table, headings.score, "orders", encoding=encoding, sheet=options.sheet, content=content)
    sheet = OrderSheet(grid, headings, options)
    file = FleetFile(options.fleet, encoding)
    fleet = file.fleet
    tables = {
        role: file.matrix(role) if getattr(options, role) is None else getattr(options, role)
        for role in ("distances", "durations")
    }
    if speed is not None:
        tables["durations"] = options.durations
    tables = {role: given for role, given in tables.items() if given is not None}

    places = Places(fleet.locations)
    ids = _ids(sheet)
    stops = {end: places.of_orders(sheet, end) for end in ENDS}
    times = {end: (sheet.times(f"{end}_early"), sheet.times(f"{end}_late")) for end in ENDS}
    services = {end: sheet.durations(f"{end}_service") for end in ENDS}
    cargo: dict[str, list[Any]] = {
        "size": sheet.amounts("size"),
        "weight": sheet.amounts("weight"),
        "goods": sheet.labels("goods"),
    }
    drafts = draft_vehicles(file, options, places, has_matrix=bool(tables))
    given = [time for pair in times.values() for column in pair for time in column if time]
    given += [time for draft in drafts for time in (draft.early, draft.late) if time]
    timeline = Timeline(given, options.date_order)

    def request(order: int) -> dict[str, Any]:
        fields: dict[str, Any] = {key: v for key, column in cargo.items() if (v := column[order]) is not None}
        for end, (early, late) in times.items():
            window = timeline.window(early[order], late[order])
            fields[end] = {
                "location": stops[end][order],
                "window": window,
                "service": services[end][order] or 0,
            }
        return {"id": ids[order], **fields}

    vehicles = [{**draft.fields, "window": timeline.window(draft.early, draft.late)} for draft in drafts]
    ends = [vehicle[key] for vehicle in vehicles for key in ("start", "end") if vehicle.get(key)]
    used = list(dict.fromkeys([*ends, *places.first_use]))
    matrices = {role: read_matrix(t, role, used, options.decimal, encoding) for role, t in tables.items()}
    clock = _clock(timeline, sheet, matrices, has_times=bool(given))
    if clock:
        for end in ENDS:
            day_fractions.refuse_in_services(sheet, f"{end}_service", services[end])
        if "durations" in matrices:
            day_fractions.refuse_in_durations(matrices["durations"], used)
    travel = _travel(matrices, places, used, sheet)
    if speed is None and options.durations is None:
        speed = fleet.speed
    if clock and speed is None and "durations" not in travel:
        raise InputError("clock times need travel times: give --speed, per hour, or --durations, in minutes")
    fields: dict[str, Any] = {
        "locations": [{"id": name, **places.known[name]} for name in used],
        "requests": [request(order) for order in range(len(ids))],
        "vehicles": vehicles,
        "name": name_of(Path(table)) if isinstance(table, str | os.PathLike) else "",
    }
    try:
        rules = {key: getattr(fleet, key) for key in ("objective", "incompatible", "pickups_first")}
        return Problem(**fields, **rules, **travel, speed=speed, clock=clock)
    except InputError as error:
        raise (file.placed(error) if error.path[:1] == ("vehicles",) else error) from None


def _ids(sheet: OrderSheet) -> list[str]:
    orders: dict[str, int] = {}
    for order, name in enumerate(sheet.labels("id")):
        if name is None:
            raise sheet.error(
                order, "id", "is empty" + ("" if order else "; if this is a row of units, delete it")
            )
        if orders.setdefault(name, order) != order:
            raise sheet.error(
                order, "id", f"{quoted(name)} is used in row {sheet.rows[orders[name]].number} too"
            )
    return list(orders)


def _clock(
    timeline: Timeline, sheet: OrderSheet, matrices: dict[str, LabelledMatrix], *, has_times: bool
) -> Clock | None:
    """Durations in hours and minutes bring a clock too, but do not go with times of an unknown unit."""
    if timeline.clock or not (sheet.clocked_duration or any(m.clocked for m in matrices.values())):
        return timeline.clock
    if has_times:
        reason = "is in hours or minutes, but the times are plain numbers; give it as a number in their unit"
        raise sheet.clocked_duration(reason) if sheet.clocked_duration else InputError(f"a duration {reason}")
    return Clock()


def _travel(
    matrices: dict[str, LabelledMatrix], places: Places, used: list[str], sheet: OrderSheet
) -> dict[str, Any]:
    """Without distances or coordinates, the durations are what is minimised."""
    travel = {role: matrix.values for role, matrix in matrices.items()}
    lacking = min(
        ([name for name in used if axis not in places.known[name]] for axis in ("x", "lat")), key=len
    )
    if not lacking or "distances" in travel:
        return travel
    if "durations" in travel:
        return travel | {"distances": travel["durations"]}
    name = next((name for name in lacking if name in places.first_use), lacking[0])
    hint = suggestion(name, (other for other, point in places.known.items() if point and other != name))
    lack = (
        "is not in the same kind of coordinates as the others" if places.known[name] else "has no coordinates"
    )
    reason = f"{quoted(name)} {lack}, and there is no --distances matrix{hint}"
    raise sheet.error(*places.first_use[name], reason) if name in places.first_use else InputError(reason)

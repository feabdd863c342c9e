"""Putting a problem together from a list of orders, a fleet and matrices."""

import gc
import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from stackroute.errors import InputError
from stackroute.input_warnings import warn
from stackroute.orders import day_fractions
from stackroute.orders.columns import ENDS, Headings
from stackroute.orders.fleet_file import FleetFile
from stackroute.orders.given_times import GivenTime
from stackroute.orders.matrix_file import read_matrix
from stackroute.orders.options import OrderOptions
from stackroute.orders.places import Places
from stackroute.orders.sheet import OrderSheet
from stackroute.orders.timeline import Timeline
from stackroute.orders.unit_scales import Amounts, ProblemUnits, UnitScale
from stackroute.orders.vehicles import VehicleDraft, draft_vehicles
from stackroute.parsing.source import name_of, quoted
from stackroute.parsing.spelling import suggestion
from stackroute.problem import Clock, Problem
from stackroute.problem.clock import MINUTES_A_DAY
from stackroute.problem.travel import Floats
from stackroute.tables.opening import open_grid
from stackroute.tables.units import KILOMETRE, MINUTE, Unit, scaled

_Times = list[GivenTime | None]
_Window = tuple[float, float] | None


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """Pause the cycle collector, whose scans of the many new objects would take a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_cycle_collection()
def read_orders(
    table: Any,
    content: bytes | None,
    options: OrderOptions,
    encoding: str | None,
    overridden: Collection[str],
) -> tuple[Problem, ProblemUnits]:
    """Return the problem that a list of orders describes, and its units.

    Args:
        table: A file's name, a list of dicts or a DataFrame.
        content: The file's bytes, if they have been read already.
        options: The fleet, the matrices, and how to read the cells.
        encoding: The code page of files that are not Unicode.
        overridden: The fields that flags will set afterwards, such as `speed`. The fleet's are left out.

    Raises:
        InputError: If anything cannot be read, or is ambiguous.
    """
    headings = Headings(options)
    grid = open_grid(table, headings.score, "orders", encoding=encoding, sheet=options.sheet, content=content)
    sheet = OrderSheet(grid, headings, options)
    file = FleetFile(options.fleet, encoding)
    fleet = file.fleet
    tables = {
        role: file.matrix(role) if getattr(options, role) is None else getattr(options, role)
        for role in ("distances", "durations")
    }
    if "speed" in overridden:
        tables["durations"] = options.durations
    tables = {role: given for role, given in tables.items() if given is not None}

    places = Places(fleet.locations)
    ids = _ids(sheet)
    stops = {end: places.of_orders(sheet, end) for end in ENDS}
    times = {end: (sheet.times(f"{end}_early"), sheet.times(f"{end}_late")) for end in ENDS}
    services = {end: sheet.amounts(f"{end}_service") for end in ENDS}
    loads = {measure: sheet.amounts(measure) for measure in ("size", "weight")}
    cargo = {measure: column.values for measure, column in loads.items()} | {"goods": sheet.labels("goods")}
    drafts = draft_vehicles(file, options, places, has_matrix=bool(tables))
    given = [time for pair in times.values() for column in pair for time in column if time]
    given += [time for draft in drafts for time in (draft.early, draft.late) if time]
    timeline = Timeline(given, options)
    windows, shifts = _windows(timeline, times, drafts)

    ends = [draft.fields[key] for draft in drafts for key in ("start", "end") if draft.fields.get(key)]
    used = list(dict.fromkeys([*ends, *places.first_use]))
    matrices = {role: read_matrix(t, role, used, options.decimal, encoding) for role, t in tables.items()}
    durations = services | {role: matrix for role, matrix in matrices.items() if role == "durations"}
    speed = None if "speed" in overridden or options.durations is not None else fleet.speed
    has_travel_times = speed is not None or "speed" in overridden or "durations" in matrices
    clock = _clock(timeline, durations.values(), has_times=bool(given), has_travel_times=has_travel_times)
    if clock:
        _refuse_day_fractions(sheet, durations, used)
    distances, distance_unit = _distances(matrices, places, used, sheet)
    if clock and not has_travel_times:
        raise InputError("clock times need travel times: give --speed, per hour, or --durations, in minutes")
    lasting = _in_unit_of(timeline.scale, durations)
    scales = {
        measure: UnitScale(
            measure, column.unit, max(filter(None, column.values), default=float(measure == "size"))
        )
        for measure, column in loads.items()
    }
    scales |= {"time": timeline.scale, "distance": UnitScale("distance", distance_unit, 1)}
    units = ProblemUnits(scales, clock is not None, options.decimal)

    def request(order: int) -> dict[str, Any]:
        fields: dict[str, Any] = {key: v for key, column in cargo.items() if (v := column[order]) is not None}
        for end in ENDS:
            fields[end] = {
                "location": stops[end][order],
                "window": windows[end][order],
                "service": lasting[end][order],
            }
        return {"id": ids[order], **fields}

    fields: dict[str, Any] = {
        "locations": [{"id": name, **places.known[name]} for name in used],
        "requests": [request(order) for order in range(len(ids))],
        "vehicles": [
            draft.converted(units, overridden) | {"window": shift}
            for draft, shift in zip(drafts, shifts, strict=True)
        ],
        "name": name_of(Path(table)) if isinstance(table, str | os.PathLike) else "",
        "speed": units.convert(
            "speed", speed, lambda why: file.placed(InputError(f"speed {why}", path=("speed",)))
        ),
    }
    try:
        rules = {key: getattr(fleet, key) for key in ("objective", "incompatible", "pickups_first")}
        return Problem(
            **fields, **rules, distances=distances, durations=lasting.get("durations"), clock=clock
        ), units
    except InputError as error:
        raise (file.placed(error) if error.path[:1] in (("vehicles",), ("speed",)) else error) from None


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


def _windows(
    timeline: Timeline, times: dict[str, tuple[_Times, _Times]], drafts: list[VehicleDraft]
) -> tuple[dict[str, list[_Window]], list[_Window]]:
    """Return the windows of the orders at each end, and those of the vehicles."""
    starts = [timeline.value(draft.early) if draft.early else 0.0 for draft in drafts]
    departure = timeline.precedent(min(starts, default=0.0), "the shift starts")
    precedent = cache(timeline.precedent)
    windows: dict[str, list[_Window]] = {end: [] for end in ENDS}
    for early, late, *delivery in zip(*times["pickup"], *times["delivery"], strict=True):
        pickup, after = timeline.window(early, late, departure), departure
        if pickup and early:
            after = max(after, precedent(pickup[0], "the pickup opens"))
        # A pickup that closes at the end of a day is as good as open.
        elif pickup and 0 < pickup[1] % MINUTES_A_DAY < MINUTES_A_DAY - 1:
            after = max(after, precedent(pickup[1], "the pickup closes", MINUTES_A_DAY / 2))
        windows["pickup"].append(pickup)
        windows["delivery"].append(timeline.window(delivery[0], delivery[1], after))
    first = precedent(
        min(window[0] if window else 0.0 for window in windows["pickup"]), "the first pickup opens"
    )
    shifts = [timeline.window(draft.early, draft.late, None if draft.early else first) for draft in drafts]
    timeline.warn_of_overnight()
    return windows, shifts


def _clock(
    timeline: Timeline, durations: Collection[Amounts], *, has_times: bool, has_travel_times: bool
) -> Clock | None:
    """Return the problem's clock. A problem without times gets one if its durations have time units."""
    if timeline.clock or timeline.scale.unit:
        return timeline.clock
    clocked = [column for column in durations if column.has_clock_form]
    if has_times and clocked:
        reason = "is in hours or minutes, but the times are plain numbers; give it as a number in their unit"
        raise clocked[0].error_at(f"{reason}, or name that unit in their headings")
    if has_times or not (
        clocked or (has_travel_times and any(c.unit not in (None, MINUTE) for c in durations))
    ):
        return None
    timeline.scale.unit = MINUTE
    return Clock()


def _refuse_day_fractions(sheet: OrderSheet, durations: dict[str, Amounts], used: list[str]) -> None:
    for name, column in durations.items():
        if column.unit in (None, MINUTE):
            if name in ENDS:
                day_fractions.refuse_in_services(sheet, f"{name}_service", column.values)
            else:
                day_fractions.refuse_in_durations(column, used)


def _in_unit_of(scale: UnitScale, durations: dict[str, Amounts]) -> dict[str, Any]:
    """Return the service times at each end, and the matrix of durations, in the unit of the times."""
    converted: dict[str, Any] = {}
    # Durations with a unit come first, since a scale without a unit may adopt theirs.
    for name, (values, unit, error_at, _) in sorted(durations.items(), key=lambda item: item[1].unit is None):
        factor = scale.factor(unit, error_at, name) if name not in ENDS or any(values) else Fraction(1)
        if name in ENDS:
            converted[name] = [scaled(value or 0.0, factor) for value in values]
        else:
            converted[name] = values if factor == 1 else values * float(factor.numerator) / factor.denominator
    return converted


def _distances(
    matrices: dict[str, Amounts], places: Places, used: list[str], sheet: OrderSheet
) -> tuple[Floats | None, Unit | None]:
    """Return the matrix of distances, if any, and their unit. Without coordinates, durations serve as one."""
    if "distances" in matrices:
        return matrices["distances"].values, matrices["distances"].unit
    lacking = min(
        ([name for name in used if axis not in places.known[name]] for axis in ("x", "lat")), key=len
    )
    if not lacking:
        return None, sheet.planar_unit if all("x" in places.known[name] for name in used) else KILOMETRE
    name = next((name for name in lacking if name in places.first_use), lacking[0])
    if "durations" in matrices:
        if len(lacking) < len(used):
            warn(
                f"{quoted(name)} has no coordinates like the other locations, so travel time is minimised in "
                "place of distance; give it coordinates, or name a matrix to minimise with --distances"
            )
        return matrices["durations"].values, None
    hint = suggestion(name, (other for other, point in places.known.items() if point and other != name))
    lack = (
        "is not in the same kind of coordinates as the others" if places.known[name] else "has no coordinates"
    )
    reason = f"{quoted(name)} {lack}, and there is no --distances matrix{hint}"
    raise sheet.error(*places.first_use[name], reason) if name in places.first_use else InputError(reason)

"""Putting a problem together from a list of orders, a fleet and matrices."""

import gc
import os
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from stackroute.errors import InputError
from stackroute.input_warnings import warn
from stackroute.orders import day_fractions
from stackroute.orders.assignments import Assignments
from stackroute.orders.columns import AMOUNT, ENDS, Headings
from stackroute.orders.fleet_file import FleetFile
from stackroute.orders.matrix_file import read_matrix
from stackroute.orders.options import OrderOptions
from stackroute.orders.places import Places
from stackroute.orders.profiles import read_profiles, tables_of
from stackroute.orders.sheet import OrderSheet
from stackroute.orders.shifts import remarks_on_days, working_hours
from stackroute.orders.stop_windows import given_windows, stop_windows
from stackroute.orders.time_doubts import warn_of_bare_durations
from stackroute.orders.timeline import Timeline
from stackroute.orders.unit_scales import Amounts, ProblemUnits, UnitScale, amount_scale, names_unit_of_time
from stackroute.orders.vehicles import draft_vehicles
from stackroute.parsing.source import name_of, quoted
from stackroute.parsing.spelling import letters_of, suggestion
from stackroute.problem import Clock, Problem
from stackroute.problem.travel import Floats
from stackroute.tables.grid import warn_of
from stackroute.tables.opening import open_grid
from stackroute.tables.units import KILOMETRE, MINUTE, Unit, scaled

_DURATIONS = (*(f"{end}_{part}" for part in ("service", "setup") for end in ENDS), "max_ride_time")
# Nobody cuts a larger order into single units, so a 1 under `split` then means yes.
_MOST_UNIT_PARTS = 100


class ReadOrders(NamedTuple):
    """What a list of orders describes.

    Attributes:
        problem: The problem, before the flags change it and before any order is split.
        units: Its units.
        split: What the fleet file says on splitting, if anything.
        splits: What the column `split` says, by the id of the order.
    """

    problem: Problem
    units: ProblemUnits
    split: bool | float | None
    splits: dict[str, bool | float]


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
    overridden: Mapping[str, Any],
) -> ReadOrders:
    """Return the problem that a list of orders describes, and its units.

    Args:
        table: A file's name, a list of dicts or a DataFrame.
        content: The file's bytes, if they have been read already.
        options: The fleet, the matrices, and how to read the cells.
        encoding: The code page of files that are not Unicode.
        overridden: The values that flags will set afterwards, such as `speed`. The fleet's are left out.
            The `breaks` among them are set here, since their times are read with all the others.

    Raises:
        InputError: If anything cannot be read, or is ambiguous.
    """
    file = FleetFile(options.fleet, encoding)
    fleet = file.fleet
    headings = Headings(options, [*file.limit_names, *overridden.get("limits", ())])
    grid = open_grid(table, headings.score, "orders", encoding=encoding, sheet=options.sheet, content=content)
    sheet = OrderSheet(grid, headings, options)
    tables = tables_of(file, options, has_speed_flag="speed" in overridden)

    places = Places(fleet.locations)
    ids = _ids(sheet)
    assignments = Assignments(sheet, ids, file, options)
    stops = {end: places.of_orders(sheet, end) for end in ENDS}
    times = {end: given_windows(sheet, end) for end in ENDS}
    durations = {name: sheet.amounts(name) for name in _DURATIONS if sheet.has(name)}
    loads = {measure: sheet.amounts(measure) for measure in ("size", "weight")}
    amounts = {name: sheet.amounts(AMOUNT + name) for name in sheet.amount_names}
    columns = {measure: column.values for measure, column in loads.items()}
    columns |= {"goods": sheet.labels("goods"), "penalty": sheet.numbers("penalty")}
    drafts, depot = draft_vehicles(
        file,
        options,
        places,
        overridden.get("breaks"),
        has_matrix=bool(tables),
        loads_at_depot=assignments.loads_at_depot,
    )
    columns["vehicles"] = assignments.allowed_vehicles(drafts)
    for order, place in assignments.depot_pickups(drafts, depot, columns["vehicles"], overridden).items():
        stops["pickup"][order] = place
    given = [time for pairs in times.values() for pair in pairs for column in pair for time in column if time]
    given += [time for draft in drafts for time in draft.times]
    timeline = Timeline(given, options)
    windows, first_pickup = stop_windows(timeline, times, [draft.early for draft in drafts])

    ends = [draft.fields[key] for draft in drafts for key in ("start", "end") if draft.fields.get(key)]
    used = list(dict.fromkeys([*ends, *places.first_use, *filter(None, stops["pickup"])]))
    read = partial(read_matrix, places=used, decimal=options.decimal, encoding=encoding)
    matrices = {role: read(given_table, role) for role, given_table in tables.items()}
    durations |= {role: matrix for role, matrix in matrices.items() if role == "durations"}
    speed = None if "speed" in overridden or options.durations is not None else fleet.speed
    has_travel_times = speed is not None or "speed" in overridden or "durations" in matrices
    owners = [overridden, *(d.fields for d in drafts), *(rest.fields for d in drafts for rest in d.breaks)]
    clock = _clock(
        timeline,
        durations.values(),
        has_times=bool(given),
        has_travel_times=has_travel_times,
        has_timed_limits=any(names_unit_of_time(*field) for owner in owners for field in owner.items()),
    )
    if clock:
        _refuse_day_fractions(sheet, durations, used)
        warn_of_bare_durations(durations, timeline.days)
    distances, distance_unit = _distances(matrices, places, used, sheet)
    if clock and not has_travel_times:
        raise InputError("clock times need travel times: give --speed, per hour, or --durations, in minutes")
    lasting = _in_unit_of(timeline.scale, durations)
    columns |= {name: values for name, values in lasting.items() if name == "max_ride_time"}
    scales = {
        measure: UnitScale(measure, column.unit, _largest(column, float(measure == "size")))
        for measure, column in loads.items()
    }
    scales |= {"time": timeline.scale, "distance": UnitScale("distance", distance_unit, 1)}
    further = {letters_of(name): amount_scale(name, c.unit, _largest(c, 0)) for name, c in amounts.items()}
    units = ProblemUnits(scales, clock is not None, options.decimal, further)

    def visit(order: int, end: str) -> dict[str, Any]:
        fields: dict[str, Any] = {"location": stops[end][order]}
        if own := windows[end][order]:
            fields |= {"windows": own} if len(own) > 1 else {"window": own[0]}
        for part in ("service", "setup"):
            if f"{end}_{part}" in lasting:
                fields[part] = lasting[f"{end}_{part}"][order] or 0.0
        if order not in sheet.without[end] and (notes := sheet.notes(order, end)):
            fields["notes"] = notes
        return fields

    def request(order: int) -> dict[str, Any]:
        fields = {key: value for key, column in columns.items() if (value := column[order]) is not None}
        fields |= {end: visit(order, end) for end in ENDS if stops[end][order]}
        if "max_ride_time" in fields and "delivery" not in fields:
            raise sheet.error(order, "max_ride_time", "needs a delivery")
        if own := {name: value for name, column in amounts.items() if (value := column.values[order])}:
            fields["amounts"] = own
        if notes := sheet.notes(order):
            fields["notes"] = notes
        return {"id": ids[order], **fields}

    def of_fleet(key: str, value: Any) -> Any:
        return units.convert(key, value, lambda why: file.placed(InputError(f"{key} {why}", path=(key,))))

    vehicles = [
        draft.converted(units, overridden) | working_hours(draft, timeline, units, first_pickup)
        for draft in drafts
    ]
    timeline.warn_of_overnight()
    assignments.load(vehicles, overridden)
    for owner in (owner for vehicle in vehicles for owner in (vehicle, *vehicle["breaks"])):
        if isinstance(owner.get("limits"), dict):
            spelt = {letters_of(name): name for name in amounts}
            owner["limits"] = {spelt.get(letters_of(str(k)), k): v for k, v in owner["limits"].items()}
    fields: dict[str, Any] = {
        "locations": [{"id": name, **places.known[name]} for name in used],
        "requests": [request(order) for order in range(len(ids))],
        "vehicles": vehicles,
        "name": name_of(Path(table)) if isinstance(table, str | os.PathLike) else "",
        "speed": of_fleet("speed", speed),
        "profiles": read_profiles(
            file, read, units, matrices, minimises_time=distances is not None and "distances" not in matrices
        ),
        "remarks": remarks_on_days(timeline, drafts, overridden),
    }
    try:
        rules = {key: getattr(fleet, key) for key in ("objective", "incompatible", "pickups_first")}
        problem = Problem(
            **fields, **rules, distances=distances, durations=lasting.get("durations"), clock=clock
        )
    except InputError as error:
        is_of_fleet = error.path[:1] in (("vehicles",), ("speed",))
        raise (assignments.placed(error) or (file.placed(error) if is_of_fleet else error)) from None
    split = None if "split" in overridden else of_fleet("split", fleet.split)
    if not (split is None or isinstance(split, bool) or (isinstance(split, float) and 0 < split < 1e300)):
        reason = f"split must be true, false or the largest size of a part (got {fleet.split!r})"
        raise file.placed(InputError(reason, path=("split",)))
    return ReadOrders(problem, units, split, _splits(sheet, ids, scales["size"]))


def _largest(column: Amounts, default: float) -> float:
    return max(filter(None, column.values), default=default)


def _splits(sheet: OrderSheet, ids: list[str], sizes: UnitScale) -> dict[str, bool | float]:
    splits: dict[str, bool | float] = {}
    cells = sheet.splits()
    numbers = {cell for cell in cells if isinstance(cell, tuple)}
    if numbers == {(1, None)} and (sizes.largest > _MOST_UNIT_PARTS or {0, "0"} & {*sheet.cells("split")}):
        reason = "'1' is read as parts of size 1; write yes for parts that suit the compartments"
        warn_of(sheet.error(cells.index((1, None)), "split", f"{reason}, or give --split 1 in its place"))
    for order, cell in enumerate(cells):
        if isinstance(cell, tuple):
            factor = sizes.factor(cell[1], partial(sheet.error, order, "split"), "split cells", cell[0])
            splits[ids[order]] = scaled(cell[0], factor)
        elif cell is not None:
            splits[ids[order]] = cell
    return splits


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
    timeline: Timeline,
    durations: Collection[Amounts],
    *,
    has_times: bool,
    has_travel_times: bool,
    has_timed_limits: bool,
) -> Clock | None:
    """Return the problem's clock. A problem without times gets one if its durations have time units."""
    if timeline.clock or timeline.scale.unit:
        return timeline.clock
    clocked = [column for column in durations if column.has_clock_form]
    if has_times and clocked:
        reason = "is in hours or minutes, but the times are plain numbers; give it as a number in their unit"
        raise clocked[0].error_at(f"{reason}, or name that unit in their headings")
    has_units = any(column.unit not in (None, MINUTE) for column in durations)
    if has_times or not (clocked or has_timed_limits or (has_travel_times and has_units)):
        return None
    timeline.scale.unit = MINUTE
    return Clock()


def _refuse_day_fractions(sheet: OrderSheet, durations: dict[str, Amounts], used: list[str]) -> None:
    for name, column in durations.items():
        if column.unit in (None, MINUTE):
            if name in _DURATIONS:
                day_fractions.refuse_in_services(sheet, name, column.values)
            else:
                day_fractions.refuse_in_durations(column, used)


def _in_unit_of(scale: UnitScale, durations: dict[str, Amounts]) -> dict[str, Any]:
    """Return the columns of durations, and the matrix of durations, in the unit of the times."""
    converted: dict[str, Any] = {}
    # Durations with a unit come first, since a scale without a unit may adopt theirs.
    for name, (values, unit, error_at, _) in sorted(durations.items(), key=lambda item: item[1].unit is None):
        factor = scale.factor(unit, error_at, name) if name == "durations" or any(values) else Fraction(1)
        if name in _DURATIONS:
            converted[name] = [value and scaled(value, factor) for value in values]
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

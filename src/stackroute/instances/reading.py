"""From a name, a file or a table of orders to a problem."""

import dataclasses
import math
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from stackroute.errors import InputError
from stackroute.files import FilePath, is_file, read_bytes
from stackroute.input_warnings import collecting_warnings
from stackroute.instances.benchmarks import (
    built_in,
    darp,
    dtspms,
    grubhub,
    li_lim,
    pdtsp,
    ropke_cordeau,
    sartori_buriol,
    tsppdl,
    vrplib,
)
from stackroute.instances.benchmarks.metrics import ROUNDINGS, Rounding, with_rounding
from stackroute.instances.detection import detect_format
from stackroute.instances.goods_spelling import with_ruled_spelling
from stackroute.instances.json_files import problem_file
from stackroute.instances.overrides import Overrides
from stackroute.instances.vroom import translation as vroom
from stackroute.orders.assembly import ReadOrders, read_orders
from stackroute.orders.options import OrderOptions
from stackroute.orders.unit_scales import ProblemUnits
from stackroute.parsing.decoding import require_known_encoding
from stackroute.parsing.source import Source, reading
from stackroute.problem import Access, Break, Objective, Problem
from stackroute.tables.workbook import is_workbook

FORMATS = (
    *("json", "dtspms", "tsppdl", "pdtsp", "ropke-cordeau", "li-lim", "sartori-buriol", "vrplib", "vroom"),
    *("orders", "grubhub", "darp"),
)
_DOUBLE_TSP_STACKS = 3


def read(
    source: FilePath | Iterable[Mapping[str, Any]] | Any,
    *,
    format: str | None = None,
    requests: int | None = None,
    stacks: int | None = None,
    stack_capacity: float | str | None = None,
    loading: Access | None = None,
    rehandle_time: float | str | None = None,
    capacity: float | str | None = None,
    delivery_delay: float | str | None = None,
    max_vehicles: int | None = None,
    max_weight: float | str | None = None,
    max_distance: float | str | None = None,
    max_stops: int | None = None,
    fixed_cost: float | None = None,
    open_routes: bool | None = None,
    speed: float | str | None = None,
    objective: Objective | None = None,
    pickups_first: bool | None = None,
    incompatible: Sequence[Sequence[str]] | None = None,
    encoding: str | None = None,
    depot: str | Sequence[float] | None = None,
    shift_start: Any = None,
    shift_end: Any = None,
    fleet: FilePath | Mapping[str, Any] | Sequence[Any] | None = None,
    distances: Any = None,
    durations: Any = None,
    decimal: str | None = None,
    date_order: str | None = None,
    sheet: str | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    ignore_columns: str | Sequence[str] | None = None,
    allow_blanks: str | Sequence[str] | None = None,
    clock_times: bool | None = None,
    next_day: bool | None = None,
    skip_hidden_rows: bool | None = None,
    rounding: Rounding | None = None,
    strict: bool = False,
    max_duration: float | str | None = None,
    max_driving: float | str | None = None,
    breaks: Sequence[str | Mapping[str, Any] | Break] | None = None,
    speed_factor: float | None = None,
    cost_per_distance: float | str | None = None,
    cost_per_driving: float | str | None = None,
    cost_per_duration: float | str | None = None,
    cost_per_service: float | str | None = None,
    rehandle_cost: float | None = None,
    penalty: float | None = None,
    max_ride_time: float | str | None = None,
    limits: Mapping[str, float | str] | Sequence[str] | None = None,
    split: bool | float | str | None = None,
    reload: bool | None = None,
    days: int | None = None,
) -> Problem:
    """Read a problem in any format, and apply the given changes to it.

    The keywords mirror the flags of the command line. One that is `None` changes nothing. Those from `depot`
    to `skip_hidden_rows`, `reload` and `days` are for orders only. A size, weight, duration, distance, speed
    or rate may be text with a unit, such as `"24t"` or `"30/h"`, which is converted to that of the orders.

    Args:
        source: A file, a built-in name from R00 to R19, or orders as a list of dicts or a DataFrame.
        format: One of `FORMATS`. By default it is detected from the content.
        requests: Keep only the first so many requests.
        stacks: Give each vehicle this many equal compartments, which are LIFO unless `loading` is given.
        stack_capacity: The capacity of each compartment. By default they share the vehicle's equally.
        loading: The access rule of every compartment.
        rehandle_time: The time to take out and put back one unit of size.
        capacity: The capacity of each vehicle.
        delivery_delay: Open and close every delivery window this much later.
        max_vehicles: Use at most this many vehicles.
        max_weight: The most weight that a vehicle carries.
        max_distance: The longest distance of a route.
        max_stops: The most pickups and deliveries on a route.
        fixed_cost: The cost of using a vehicle, in units of distance.
        open_routes: End each route at its last stop.
        speed: The distance covered in a unit of time, or in an hour if there are clock times.
        objective: `"cost"` or `"vehicles-then-cost"`.
        pickups_first: Make all pickups of a route before its first delivery.
        incompatible: Further pairs of goods that may not share a compartment.
        encoding: The code page of files that are not Unicode, such as `"cp1252"`.
        depot: Where vehicles start and end: two coordinates, or the name of a location.
        shift_start: The earliest time at which a vehicle leaves.
        shift_end: The latest time at which a route ends.
        fleet: The vehicles and rules: a TOML or JSON file, or what such a file would hold.
        distances: A labelled matrix of distances, as a file or a DataFrame.
        durations: A labelled matrix of travel times, likewise.
        decimal: The decimal mark, `"point"` or `"comma"`, where a number such as 1,234 is in doubt.
        date_order: `"dmy"`, `"mdy"` or `"ymd"`, where a date such as 03/04/2027 is in doubt.
        sheet: The sheet of a workbook that holds the orders.
        column: Headings to read as our columns, as a mapping or as `"HEADING=NAME"` strings.
        ignore_columns: Headings of columns to leave out.
        allow_blanks: Columns whose blank cells need no warning.
        clock_times: Whether times such as 0830 and 1000 are clock times or plain numbers.
        next_day: Move a clock time that lies before its opening, its pickup or the shift to the next day.
        skip_hidden_rows: Whether to leave out the hidden and filtered rows of a workbook, or to read them.
        rounding: How to round each distance, in place of the format's own rule: `"none"`, to the
            `"nearest"` whole number, `"up"`, `"down"`, or `"dimacs"`, which is down to one decimal.
        strict: Whether a doubt about the input is an error instead of an `InputWarning`.
        max_duration: The longest time from a route's departure to its end.
        max_driving: The most that the travel times of a route sum to.
        breaks: The breaks of every driver, each as `"11:30,13:30,45"` (earliest start, latest start and
            duration) or as in a fleet file.
        speed_factor: Divide the travel times of every vehicle by this.
        cost_per_distance: The cost of a unit of distance.
        cost_per_driving: The cost of a unit of travel time, which with clock times is a minute.
        cost_per_duration: The cost of a unit of time from the departure to the end, likewise.
        cost_per_service: The cost of a unit of setup or service time, likewise.
        rehandle_cost: The cost of rehandling a unit of size.
        penalty: Any request may be left out at this cost.
        max_ride_time: The longest time that a request with a delivery is on board.
        limits: The most of further amounts on board, as a mapping or as `"NAME=LIMIT"` strings.
        split: Cut requests into parts of at most this size or, with `True`, cut those that are too large
            into parts that suit the compartments.
        reload: Whether vehicles may come back for orders that are loaded at the depot. By default they may.
        days: The number of days on which a shift or a break in clock times holds. By default these are the
            days from the first date to the last.

    Returns:
        The problem. Its `warnings` repeat those that were issued.

    Raises:
        InputError: If the input or a keyword is not valid. It names the file, line and field where it can.
    """
    keywords = locals()
    shape = Overrides.from_keywords(keywords)
    options = OrderOptions(**{field.name: keywords[field.name] for field in dataclasses.fields(OrderOptions)})
    if format is not None and format not in FORMATS:
        raise InputError(f"format must be one of {', '.join(FORMATS)} (got {format!r})", path=("format",))
    if rounding not in (None, *ROUNDINGS):
        choices = ", ".join(ROUNDINGS)
        raise InputError(f"rounding must be one of {choices} (got {rounding!r})", path=("rounding",))
    if encoding is not None:
        require_known_encoding(encoding)
    with collecting_warnings(strict=strict) as doubts:
        problem = _read(source, format, shape, options, encoding, rounding)
    if not doubts:
        return problem
    return ProblemUnits.of(problem).attached_to(
        problem.replace(warnings=[*problem.warnings, *map(str, doubts)])
    )


def _read(
    source: Any,
    format: str | None,
    shape: Overrides,
    options: OrderOptions,
    encoding: str | None,
    rounding: Rounding | None,
) -> Problem:
    if not isinstance(source, str | os.PathLike):
        return _from_orders(read_orders(source, None, options, encoding, shape.given), shape, rounding)
    with reading(source) as name:
        if re.fullmatch(r"[Rr]\d+", name) and not is_file(name):
            if format not in (None, "dtspms"):
                raise InputError(f"is a built-in double TSP, not a file in the {format} format")
            format, problem = "dtspms", built_in.generate(name.upper(), shape.requests, rounding)
        else:
            # Read once, since the file may be a pipe.
            content = read_bytes(name)
            if format in (None, "orders") and is_workbook(content):
                format = "orders"
            else:
                file = Source(name, encoding, content)
                format = format or detect_format(file)
            if format == "orders":
                return _from_orders(
                    read_orders(name, content, options, encoding, shape.given), shape, rounding
                )
            problem = _parse_text(file, format, shape, rounding)
        options.refuse_all(format)
        if format != "vroom":
            return _with_overrides(problem, format, shape.in_units(ProblemUnits.of(problem)))
        if problem.speed and (speed := vroom.in_km_per_hour(shape.given.get("speed"))):
            shape = shape.replace(speed=None, with_units=shape.with_units | {"speed": speed})
        units = vroom.units_of(problem)
        return units.attached_to(vroom.completed(_with_overrides(problem, format, shape.in_units(units))))


def _from_orders(orders: ReadOrders, shape: Overrides, rounding: Rounding | None) -> Problem:
    shape = shape.replace(breaks=None).in_units(orders.units)
    if shape.split is None:
        shape = shape.replace(split=orders.split)
    problem = with_rounding(orders.problem, rounding)
    if shape.split or orders.splits:
        # The parts must suit the compartments that accept the goods, however these are spelt.
        problem = with_ruled_spelling(problem)
    return orders.units.attached_to(with_ruled_spelling(shape.apply(problem, orders.splits)))


def _parse_text(file: Source, format: str, shape: Overrides, rounding: Rounding | None) -> Problem:
    # The first five formats round their distances themselves.
    parsers: dict[str, Callable[[], Problem]] = {
        "dtspms": lambda: dtspms.parse(file, rounding),
        "tsppdl": lambda: tsppdl.parse(file, rounding),
        "pdtsp": lambda: pdtsp.parse(file, rounding),
        "grubhub": lambda: grubhub.parse(file, rounding),
        "vrplib": lambda: vrplib.parse(file, rounding, shape.max_vehicles),
        "json": lambda: with_rounding(problem_file.parse(file), rounding),
        "ropke-cordeau": lambda: with_rounding(ropke_cordeau.parse(file), rounding),
        "darp": lambda: with_rounding(darp.parse(file), rounding),
        "li-lim": lambda: with_rounding(li_lim.parse(file, shape.speed), rounding),
        "sartori-buriol": lambda: with_rounding(sartori_buriol.parse(file), rounding),
        "vroom": lambda: with_rounding(vroom.parse(file, "speed" in shape.given), rounding),
    }
    return parsers[format]()


def _with_overrides(problem: Problem, format: str, shape: Overrides) -> Problem:
    if format == "dtspms":
        shape = shape.replace(stacks=shape.stacks or _DOUBLE_TSP_STACKS)
        if shape.stack_capacity is None and shape.stacks:
            requests = min(shape.requests or math.inf, len(problem.requests))
            shape = shape.replace(stack_capacity=math.ceil(requests / shape.stacks))
    if format == "ropke-cordeau" and shape.delivery_delay:
        problem = ropke_cordeau.with_open_depot(problem)
    problem = shape.apply(problem)
    return with_ruled_spelling(problem) if shape.incompatible else problem

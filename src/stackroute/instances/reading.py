"""From a name or a file to a problem, a plan or a result."""

import dataclasses
import math
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from stackroute.errors import InputError
from stackroute.files import FilePath, is_file, read_bytes
from stackroute.input_warnings import collecting_warnings
from stackroute.instances import vroom
from stackroute.instances.benchmarks import (
    built_in,
    dtspms,
    li_lim,
    pdtsp,
    ropke_cordeau,
    sartori_buriol,
    tsppdl,
    vrplib,
)
from stackroute.instances.detection import detect_format
from stackroute.instances.goods_spelling import with_ruled_spelling
from stackroute.instances.json_files import problem_file
from stackroute.instances.overrides import Overrides
from stackroute.orders.assembly import read_orders
from stackroute.orders.options import OrderOptions
from stackroute.parsing.decoding import require_known_encoding
from stackroute.parsing.source import Source, reading
from stackroute.problem import Access, Objective, Problem
from stackroute.tables.workbook import is_workbook

PARSERS: dict[str, Callable[[Source], Problem]] = {
    "json": problem_file.parse,
    "dtspms": dtspms.parse,
    "tsppdl": tsppdl.parse,
    "pdtsp": pdtsp.parse,
    "ropke-cordeau": ropke_cordeau.parse,
    "li-lim": li_lim.parse,
    "sartori-buriol": sartori_buriol.parse,
    "vrplib": vrplib.parse,
    "vroom": vroom.parse,
}
FORMATS = (*PARSERS, "orders")
_DOUBLE_TSP_STACKS = 3


def read(
    source: FilePath | Iterable[Mapping[str, Any]] | Any,
    *,
    format: str | None = None,
    requests: int | None = None,
    stacks: int | None = None,
    stack_capacity: float | None = None,
    loading: Access | None = None,
    rehandle_time: float | None = None,
    capacity: float | None = None,
    delivery_delay: float | None = None,
    max_vehicles: int | None = None,
    max_weight: float | None = None,
    fixed_cost: float | None = None,
    open_routes: bool | None = None,
    speed: float | None = None,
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
    strict: bool = False,
) -> Problem:
    """Read a problem and shape it. `source` is a file, a built-in name from R00 to R19, or orders as a
    list of dicts or a DataFrame.

    The format is detected from the content unless it is given. The other keywords mirror the flags of
    the command line; those from `depot` on are for orders. Raises `InputError`.
    """
    keywords = locals()
    shape = Overrides(**{field.name: keywords[field.name] for field in dataclasses.fields(Overrides)})
    options = OrderOptions(**{field.name: keywords[field.name] for field in dataclasses.fields(OrderOptions)})
    if format is not None and format not in FORMATS:
        raise InputError(f"format must be one of {', '.join(FORMATS)} (got {format!r})", path=("format",))
    if encoding is not None:
        require_known_encoding(encoding)
    with collecting_warnings(strict=strict) as doubts:
        problem = _read(source, format, shape, options, encoding)
    return problem.replace(warnings=[*problem.warnings, *map(str, doubts)]) if doubts else problem


def _read(
    source: Any, format: str | None, shape: Overrides, options: OrderOptions, encoding: str | None
) -> Problem:
    speed = shape.speed
    if not isinstance(source, str | os.PathLike):
        return _shape_as_published(read_orders(source, None, options, encoding, speed), "orders", shape)
    with reading(source) as name:
        if re.fullmatch(r"[Rr]\d+", name) and not is_file(name):
            if format not in (None, "dtspms"):
                raise InputError(f"is a built-in double TSP, not a file in the {format} format")
            format, problem = "dtspms", built_in.generate(name.upper(), shape.requests)
        else:
            format, problem = _parse(name, format, options, encoding, speed)
        if format != "orders":
            options.refuse_all(format)
        return _shape_as_published(problem, format, shape)


def _parse(
    name: str, format: str | None, options: OrderOptions, encoding: str | None, speed: float | None
) -> tuple[str, Problem]:
    # Read once, since the file may be a pipe.
    content = read_bytes(name)
    if format not in (None, "orders") or not is_workbook(content):
        file = Source(name, encoding, content)
        format = format or detect_format(file)
        if format != "orders":
            return format, PARSERS[format](file)
    return "orders", read_orders(name, content, options, encoding, speed)


def _shape_as_published(problem: Problem, format: str, shape: Overrides) -> Problem:
    if format == "dtspms":
        shape = shape.replace(stacks=shape.stacks or _DOUBLE_TSP_STACKS)
        if shape.stack_capacity is None and shape.stacks:
            requests = min(shape.requests or math.inf, len(problem.requests))
            shape = shape.replace(stack_capacity=math.ceil(requests / shape.stacks))
    if format == "ropke-cordeau" and shape.delivery_delay:
        problem = ropke_cordeau.with_open_depot(problem)
    problem = shape.apply(problem)
    return with_ruled_spelling(problem) if format == "orders" or shape.incompatible else problem

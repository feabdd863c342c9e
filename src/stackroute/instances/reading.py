"""From a name or a file to a problem, a plan or a result."""

import math
import os
import re
from collections.abc import Callable

from stackroute.errors import InputError
from stackroute.files import FilePath, is_file
from stackroute.instances import problem_file, result_file, route_file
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
from stackroute.instances.shaping import Shape
from stackroute.instances.source import Source
from stackroute.problem import Access, Plan, Problem, Result

PARSERS: dict[str, Callable[[Source], Problem]] = {
    "json": problem_file.parse,
    "dtspms": dtspms.parse,
    "tsppdl": tsppdl.parse,
    "pdtsp": pdtsp.parse,
    "ropke-cordeau": ropke_cordeau.parse,
    "li-lim": li_lim.parse,
    "sartori-buriol": sartori_buriol.parse,
    "vrplib": vrplib.parse,
}
_DOUBLE_TSP_STACKS = 3


def read(
    source: FilePath,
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
) -> Problem:
    """Read a problem from a file, or by a built-in name from R00 to R19, and shape it.

    The format is detected from the content unless it is given. The other keywords mirror the flags of
    the command line. Raises `InputError`.
    """
    shape = Shape(
        requests, stacks, stack_capacity, loading, rehandle_time, capacity, delivery_delay, max_vehicles
    )
    if format is not None and format not in PARSERS:
        raise InputError(f"format must be one of {', '.join(PARSERS)} (got {format!r})", path=("format",))
    name = os.fspath(source)
    try:
        if re.fullmatch(r"[Rr]\d+", name) and not is_file(name):
            if format not in (None, "dtspms"):
                raise InputError(f"is a built-in double TSP, not a file in the {format} format")
            format, problem = "dtspms", built_in.generate(name.upper(), shape.requests)
        else:
            file = Source(source)
            format = format or detect_format(file)
            problem = PARSERS[format](file)
        return _shape_as_published(problem, format, shape)
    except InputError as error:
        raise error.located(name) from None


def _shape_as_published(problem: Problem, format: str, shape: Shape) -> Problem:
    if format == "dtspms":
        shape = shape.replace(stacks=shape.stacks or _DOUBLE_TSP_STACKS)
        if shape.stack_capacity is None and shape.stacks:
            requests = min(shape.requests or math.inf, len(problem.requests))
            shape = shape.replace(stack_capacity=math.ceil(requests / shape.stacks))
    if format == "ropke-cordeau" and shape.delivery_delay:
        problem = ropke_cordeau.with_open_depot(problem)
    return shape.apply(problem)


def read_plan(path: FilePath, problem: Problem) -> Plan:
    """Read the routes of a result file, or a text file of routes. The plan is not checked."""
    source = Source(path)
    return result_file.parse_plan(source) if source.is_json else route_file.parse(source, problem)


def read_result(path: FilePath) -> Result:
    """Read a result file."""
    return result_file.parse_result(Source(path))

"""A plan as a table with a row a stop. Its columns are the same for every plan."""

import csv
import io
import math
from collections.abc import Iterable, Iterator

from stackroute.problem import Problem, Request, Result
from stackroute.report.itinerary import Call, Itinerary, itineraries, unserved_requests

Cell = str | float | None
Row = dict[str, Cell]

COLUMNS = (
    *("route", "vehicle", "stop", "action", "request", "location", "compartment"),
    *("arrival", "start", "end", "early", "late", "distance"),
    *("size", "weight", "goods", "load", "load_weight", "compartment_size", "rehandled", "rehandle_time"),
)


def stop_rows(problem: Problem, result: Result) -> Iterator[Row]:
    """An unserved request comes last, as one row without a route."""
    for tour in itineraries(problem, result):
        yield from (stop_row(problem, tour, call) for call in tour.calls)
    yield from map(unserved_row, unserved_requests(problem, result))


def stop_row(problem: Problem, tour: Itinerary, call: Call) -> Row:
    early, late = call.visit.window or (math.inf, math.inf)
    times = {"arrival": call.arrival, "start": call.start, "end": call.end, "early": early, "late": late}
    return {
        "route": tour.number,
        "vehicle": tour.vehicle.id,
        "stop": call.number,
        "action": call.action,
        **_cargo(call.request),
        "location": call.visit.location,
        "compartment": call.compartment.id,
        **{name: time_cell(problem, time) for name, time in times.items()},
        "distance": _tidy(call.distance),
        "load": _tidy(call.load),
        "load_weight": _tidy(call.weight),
        "compartment_size": _tidy(tour.sizes.get(call.compartment.id, math.nan)),
        "rehandled": _listed(call.rehandled) or None,
        "rehandle_time": _tidy(call.rehandle_time),
    }


def unserved_row(request: Request) -> Row:
    return {"action": "unserved", **_cargo(request)}


def time_cell(problem: Problem, time: float) -> Cell:
    return (problem.time_text(time) or None) if problem.clock else _tidy(time)


def _cargo(request: Request) -> Row:
    size, weight = _tidy(request.size), _tidy(request.weight)
    return {"request": request.id, "size": size, "weight": weight, "goods": request.goods}


def _tidy(value: float) -> float | None:
    """Without the noise in the last digits: 0.3 for 0.1 + 0.2, and 2 for 2.0."""
    if not math.isfinite(value):
        return None
    rounded = float(f"{value:.15g}")
    return int(rounded) if rounded.is_integer() and rounded < 1e15 else rounded


def _listed(names: Iterable[str]) -> str:
    """A name with a comma in it is quoted, so that the list can be taken apart again."""
    text = io.StringIO()
    csv.writer(text).writerow(names)
    return text.getvalue().removesuffix("\r\n")

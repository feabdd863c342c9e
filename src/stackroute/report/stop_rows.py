"""A plan as a table with a row a stop. Its columns are the same for every plan."""

import csv
import io
import math
from collections.abc import Iterable, Iterator

from stackroute.problem import Problem, Request, Result
from stackroute.report.itinerary import Itinerary, ItineraryStop, itineraries, unserved_requests

Cell = str | float | None
StopRow = dict[str, Cell]

COLUMNS = (
    *("route", "vehicle", "stop", "action", "request", "location", "compartment"),
    *("arrival", "start", "end", "early", "late", "distance"),
    *("size", "weight", "goods", "load", "load_weight", "compartment_size", "rehandled", "rehandle_time"),
)


def stop_rows(problem: Problem, result: Result) -> Iterator[StopRow]:
    """Yield a row for each stop, and then a row without a route for each unserved request."""
    for tour in itineraries(problem, result):
        yield from (stop_row(problem, tour, stop) for stop in tour.stops)
    yield from map(unserved_row, unserved_requests(problem, result))


def stop_row(problem: Problem, tour: Itinerary, stop: ItineraryStop) -> StopRow:
    """Return the cells of one stop, by the names in `COLUMNS`."""
    early, late = stop.visit.window or (math.inf, math.inf)
    times = {"arrival": stop.arrival, "start": stop.start, "end": stop.end, "early": early, "late": late}
    return {
        "route": tour.number,
        "vehicle": tour.vehicle.id,
        "stop": stop.number,
        "action": stop.action,
        **_cargo(stop.request),
        "location": stop.visit.location,
        "compartment": stop.compartment.id,
        **{name: time_cell(problem, time) for name, time in times.items()},
        "distance": _tidy(stop.distance),
        "load": _tidy(stop.load),
        "load_weight": _tidy(stop.weight),
        "compartment_size": _tidy(tour.sizes.get(stop.compartment.id, math.nan)),
        "rehandled": _listed(stop.rehandled) or None,
        "rehandle_time": _tidy(stop.rehandle_time),
    }


def unserved_row(request: Request) -> StopRow:
    """Return the cells of a request that is left out."""
    return {"action": "unserved", **_cargo(request)}


def time_cell(problem: Problem, time: float) -> Cell:
    """Return a time as text if the problem has a clock, and else as a number. An open end is `None`."""
    return (problem.time_text(time) or None) if problem.clock else _tidy(time)


def _cargo(request: Request) -> StopRow:
    size, weight = _tidy(request.size), _tidy(request.weight)
    return {"request": request.id, "size": size, "weight": weight, "goods": request.goods}


def _tidy(value: float) -> float | None:
    """Return a number without the noise in its last digits: 0.3 for 0.1 + 0.2, and 2 for 2.0."""
    if not math.isfinite(value):
        return None
    rounded = float(f"{value:.15g}")
    return int(rounded) if rounded.is_integer() and rounded < 1e15 else rounded


def _listed(names: Iterable[str]) -> str:
    """Return names joined by commas. One with a comma is quoted, so that the list can be split again."""
    text = io.StringIO()
    csv.writer(text).writerow(names)
    return text.getvalue().removesuffix("\r\n")

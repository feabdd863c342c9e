"""A plan as a table with a row a stop. A working day adds columns, and rows for its other events."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain

from stackroute.problem import Problem, Request, Result, Visit
from stackroute.report.itinerary import (
    Itinerary,
    ItineraryBreak,
    ItineraryStop,
    is_working_day,
    itineraries,
    unserved_requests,
    visits_by_action,
)

Cell = str | float | None
StopRow = dict[str, Cell]

COLUMNS = (
    *("route", "vehicle", "stop", "action", "request", "location", "compartment"),
    *("arrival", "start", "end", "early", "late", "distance"),
    *("size", "weight", "goods", "load", "load_weight", "compartment_size", "rehandled", "rehandle_time"),
)


def columns_for(problem: Problem) -> list[str]:
    """Return `COLUMNS`, and after them those that the problem's rules and notes call for."""
    requests = problem.requests
    visits = [visit for request in requests for visit in request.visits]
    is_needed = {
        "loaded": any(request.pickup is None for request in requests),
        "stays_on_board": any(request.delivery is None for request in requests),
        "setup": any(visit.setup or visit.setup_by_vehicle for visit in visits),
        "ride_time": any(request.max_ride_time is not None for request in requests),
        "penalty": any(request.penalty is not None for request in requests),
    }
    amounts = dict.fromkeys(name for request in requests for name in request.amounts or ())
    returns = dict.fromkeys(name for request in requests for name in request.returns or ())
    notes = chain((request.notes for request in requests), (visit.notes for visit in visits))
    # A prefix keeps the user's names apart from ours.
    return [
        *COLUMNS,
        *filter(is_needed.get, is_needed),
        *(f"amount: {name}" for name in amounts),
        *(f"returns: {name}" for name in returns),
        *(f"load: {name}" for name in amounts | returns),
        *dict.fromkeys(f"note: {name}" for own in notes for name in own or ()),
    ]


def stop_rows(problem: Problem, result: Result) -> Iterator[StopRow]:
    """Yield the rows of each route, and then a row without a route for each unserved request."""
    is_day = is_working_day(problem)
    for tour in itineraries(problem, result):
        if is_day:
            yield from _day_rows(problem, tour)
        else:
            yield from (stop_row(problem, tour, stop) for stop in tour.stops)
    yield from map(unserved_row, unserved_requests(problem, result))


def _day_rows(problem: Problem, tour: Itinerary) -> Iterator[StopRow]:
    def event(action: str, start: float, end: float, **cells: Cell) -> StopRow:
        times = {"start": time_cell(problem, start), "end": time_cell(problem, end)}
        return {"route": tour.number, "vehicle": tour.vehicle.id, "action": action, **times, **cells}

    def breaks(taken: Iterable[ItineraryBreak]) -> Iterator[StopRow]:
        return (event("break", rest.start, rest.end) for rest in taken)

    yield from (stop_row(problem, tour, stop) for stop in tour.start_loads)
    yield event("departure", tour.leaves, tour.leaves, location=tour.vehicle.start)
    for stop in tour.visits:
        yield from breaks(stop.breaks)
        yield stop_row(problem, tour, stop)
    yield from breaks(tour.last_breaks)
    yield event("end", tour.ends, tour.ends, location=tour.locations[-1], distance=_tidy(tour.last_distance))


def stop_row(problem: Problem, tour: Itinerary, stop: ItineraryStop) -> StopRow:
    """Return the cells of one stop, by the names of the columns. Some may be for columns not in use."""
    early, late = stop.window or (math.inf, math.inf)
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
        "loaded": "already" if stop.was_on_board else "at start" if stop.is_start_load else None,
        "stays_on_board": "yes" if stop.stays_on_board else None,
        "setup": _tidy(stop.setup),
        "ride_time": None if stop.ride_time is None else _tidy(round(stop.ride_time, 9)),
        **_measures("returns", stop.request.returns if stop.action == "delivery" else None),
        **_measures("load", stop.amounts),
        **_notes(stop.request, [("", stop.visit)]),
    }


def unserved_row(request: Request, only: Visit | None = None) -> StopRow:
    """Return the cells of a request that is left out, with the notes of all its stops or of `only` one."""
    visits = [(f"{action}: ", visit) for action, visit in visits_by_action(request)]
    penalty = None if request.penalty is None else _tidy(request.penalty)
    notes = _notes(request, [("", only)] if only else visits)
    return {"action": "unserved", **_cargo(request), "penalty": penalty, **notes}


def time_cell(problem: Problem, time: float) -> Cell:
    """Return a time as text if the problem has a clock, and else as a number. An open end is `None`."""
    return (problem.time_text(time) or None) if problem.clock else _tidy(time)


def _cargo(request: Request) -> StopRow:
    size, weight = _tidy(request.size), _tidy(request.weight)
    cells: StopRow = {"request": request.id, "size": size, "weight": weight, "goods": request.goods}
    return cells | _measures("amount", request.amounts)


def _measures(prefix: str, amounts: Mapping[str, float] | None) -> StopRow:
    return {f"{prefix}: {name}": _tidy(amount) for name, amount in (amounts or {}).items()}


def _notes(request: Request, visits: Iterable[tuple[str, Visit]]) -> StopRow:
    """Return the notes of a request and of visits, each after its label. Those of one name share a cell."""
    cells: StopRow = {}
    for label, notes in [("", request.notes), *((label, visit.notes) for label, visit in visits)]:
        for name, text in (notes or {}).items():
            earlier = cells.get(column := f"note: {name}")
            cells[column] = f"{earlier} | {label}{text}" if earlier else label + text
    return cells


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

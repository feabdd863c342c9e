"""A result, for people."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from stackroute.problem import Problem, Result
from stackroute.report.itinerary import (
    Itinerary,
    ItineraryBreak,
    ItineraryStop,
    is_working_day,
    itineraries,
    unserved_requests,
)
from stackroute.report.words import (
    break_text,
    duration,
    headline,
    moment,
    notes,
    unserved_text,
    user_notes,
    vehicle_facts,
    window_text,
)
from stackroute.report.words import number as number
from stackroute.text import printable

_Row = dict[str, str]


def result_text(problem: Problem, result: Result) -> str:
    """Return a checked result as text: a table for each route, and then the summary."""
    lines: list[str] = []
    for tour in itineraries(problem, result):
        lines.append(tour.title)
        lines += [f"  {heading}: {text}" for heading, text in vehicle_facts(problem, tour).items()]
        if tour.vehicle.has_movable_walls:
            sizes = ", ".join(f"{name} {number(size)}" for name, size in tour.sizes.items())
            lines.append(f"  walls: {sizes}")
        lines += [*_table(_cells(problem, tour)), ""]
    if left_out := unserved_requests(problem, result):
        lines.append(unserved_text(left_out))
        lines += [*(f"  {r.id}: {'; '.join(user_notes(r))}" for r in left_out if user_notes(r)), ""]
    # The summary comes last, where a long plan leaves it on the screen.
    lines += [headline(result), *(f"  {reason}" for reason in result.reasons), *notes(result)]
    return "\n".join(map(printable, lines))


def _cells(problem: Problem, tour: Itinerary) -> list[Sequence[str]]:
    """Return the heading and the rows of a route, without the columns that would be empty throughout."""
    if is_working_day(problem):
        rows = list(_day_rows(problem, tour))
    else:
        rows = [_stop_row(problem, tour, stop) for stop in tour.stops]
    columns = (
        *("stop", "action", "request", "location", "start", "window", "setup", tour.part_name),
        *("rehandled", "rehandling time", "notes"),
    )
    used = [name for name in columns if any(row.get(name) for row in rows)]
    return [used, *([row.get(name, "") for name in used] for row in rows)]


def _day_rows(problem: Problem, tour: Itinerary) -> Iterator[_Row]:
    def breaks(taken: Sequence[ItineraryBreak]) -> Iterator[_Row]:
        for rest in taken:
            yield {
                "action": "break",
                "start": moment(problem, rest.start),
                "notes": break_text(problem, rest),
            }

    yield from (_stop_row(problem, tour, stop) | {"start": ""} for stop in tour.start_loads)
    yield {"action": "departure", "location": tour.vehicle.start, "start": moment(problem, tour.leaves)}
    for stop in tour.visits:
        yield from breaks(stop.breaks)
        yield _stop_row(problem, tour, stop) | {"window": window_text(problem, stop.window)}
    yield from breaks(tour.last_breaks)
    yield {"action": "end", "location": tour.locations[-1], "start": moment(problem, tour.ends)}


def _stop_row(problem: Problem, tour: Itinerary, stop: ItineraryStop) -> _Row:
    return {
        "stop": str(stop.number),
        "action": stop.task,
        "request": stop.request.id,
        "location": stop.visit.location,
        "start": moment(problem, stop.start),
        "setup": duration(problem, stop.setup) if stop.setup else "",
        tour.part_name: stop.compartment.id if tour.vehicle.compartments else "",
        "rehandled": ", ".join(stop.rehandled),
        "rehandling time": duration(problem, stop.rehandle_time) if stop.rehandle_time else "",
        "notes": "; ".join(["stays on board"] * stop.stays_on_board + user_notes(stop.request, stop.visit)),
    }


def _table(rows: list[Sequence[str]]) -> Iterator[str]:
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (
            cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True) if width
        )
        yield ("  " + "  ".join(padded)).rstrip()

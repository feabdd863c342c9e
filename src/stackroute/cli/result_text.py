"""A result, for people."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from stackroute.problem import Problem, Result
from stackroute.report.itinerary import Itinerary, itineraries
from stackroute.report.words import duration, headline, limits_text, moment, notes
from stackroute.report.words import number as number
from stackroute.text import printable


def result_text(problem: Problem, result: Result) -> str:
    """Return a checked result as text: a table for each route, and then the summary."""
    lines: list[str] = []
    for tour in itineraries(problem, result):
        lines.append(tour.title)
        if tour.limits:
            lines.append(f"  limits: {limits_text(tour.limits)}")
        if tour.vehicle.has_movable_walls:
            sizes = ", ".join(f"{name} {number(size)}" for name, size in tour.sizes.items())
            lines.append(f"  walls: {sizes}")
        lines += [*_table(list(_stop_rows(problem, tour))), ""]
    if result.unserved:
        lines += [f"Unserved: {', '.join(result.unserved)}", ""]
    # The summary comes last, where a long plan leaves it on the screen.
    lines += [headline(result), *(f"  {reason}" for reason in result.reasons), *notes(result)]
    return "\n".join(map(printable, lines))


def _stop_rows(problem: Problem, tour: Itinerary) -> Iterator[Sequence[str]]:
    """Yield the heading and a row for each stop. A column that does not apply is empty throughout."""
    has_parts = bool(tour.vehicle.compartments)
    yield (
        *("stop", "action", "request", "location", "start"),
        tour.part_name * has_parts,
        "rehandled" * tour.rehandles,
        "rehandling time" * any(stop.rehandle_time for stop in tour.stops),
    )
    for stop in tour.stops:
        yield (
            str(stop.number),
            stop.action,
            stop.request.id,
            stop.visit.location,
            moment(problem, stop.start),
            stop.compartment.id * has_parts,
            ", ".join(stop.rehandled),
            duration(problem, stop.rehandle_time) if stop.rehandle_time else "",
        )


def _table(rows: list[Sequence[str]]) -> Iterator[str]:
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (
            cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True) if width
        )
        yield ("  " + "  ".join(padded)).rstrip()

"""A result, for people."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from stackroute.problem import Problem, Result
from stackroute.report.itinerary import Itinerary, itineraries
from stackroute.report.words import duration, headline, limits_text, moment, notes
from stackroute.report.words import number as number
from stackroute.text import printable


def result_text(problem: Problem, result: Result) -> str:
    lines: list[str] = []
    for tour in itineraries(problem, result):
        lines.append(tour.title)
        if tour.limits:
            lines.append(f"  limits: {limits_text(tour.limits)}")
        if tour.has_walls:
            sizes = ", ".join(f"{name} {number(size)}" for name, size in tour.sizes.items())
            lines.append(f"  walls: {sizes}")
        lines += [*_table(list(_stop_rows(problem, tour))), ""]
    if result.unserved:
        lines += [f"Unserved: {', '.join(result.unserved)}", ""]
    # The summary comes last, where a long plan leaves it on the screen.
    lines += [headline(result), *(f"  {reason}" for reason in result.reasons), *notes(result)]
    return "\n".join(map(printable, lines))


def _stop_rows(problem: Problem, tour: Itinerary) -> Iterator[Sequence[str]]:
    """A column that is empty throughout is left out."""
    has_parts = bool(tour.vehicle.compartments)
    yield (
        *("stop", "action", "request", "location", "start"),
        tour.part_name * has_parts,
        "rehandled" * tour.rehandles,
        "rehandling time" * any(call.rehandle_time for call in tour.calls),
    )
    for call in tour.calls:
        yield (
            str(call.number),
            call.action,
            call.request.id,
            call.visit.location,
            moment(problem, call.start),
            call.compartment.id * has_parts,
            ", ".join(call.rehandled),
            duration(problem, call.rehandle_time) if call.rehandle_time else "",
        )


def _table(rows: list[Sequence[str]]) -> Iterator[str]:
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (
            cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True) if width
        )
        yield ("  " + "  ".join(padded)).rstrip()

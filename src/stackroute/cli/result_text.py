"""A result, for people."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from stackroute.problem import Problem, Result, Route
from stackroute.text import printable

_HEADLINES = {
    "optimal": "Optimal (proved)",
    "feasible": "Feasible (not proved optimal)",
    "infeasible": "Infeasible (proved)",
    "unknown": "No plan found (not proved infeasible)",
}
_STOPPED_BY = {
    "time_limit": "stopped by the time limit",
    "memory_limit": "stopped by the memory limit",
    "iterations": "stopped by the iteration limit",
    "interrupt": "interrupted",
}


def number(value: float) -> str:
    return f"{value:.4g}" if abs(value) < 1 else f"{value:.2f}".rstrip("0").rstrip(".")


def result_text(problem: Problem, result: Result) -> str:
    lines: list[str] = []
    for index, route in enumerate(result.routes, 1):
        lines += [f"Route {index}: {route.vehicle}", *_table(list(_stop_rows(problem, route))), ""]
    # The summary comes last, where a long plan leaves it on the screen.
    return "\n".join(map(printable, [*lines, *_summary(result)]))


def _summary(result: Result) -> Iterator[str]:
    figures = []
    if result.cost is not None and result.distance is not None:
        figures += [f"cost {number(result.cost)}", f"{result.vehicles} vehicle{'s' * (result.vehicles != 1)}"]
        if result.distance != result.cost:
            figures.append(f"distance {number(result.distance)}")
    if result.bound is not None and result.status != "optimal":
        figures.append(f"bound {number(result.bound)}")
        if result.gap is not None:
            figures.append(f"gap {result.gap:.2%}")
    yield _HEADLINES[result.status] + (": " + ", ".join(figures) if figures else "")
    yield from (f"  {reason}" for reason in result.reasons)

    statistics = result.statistics
    how = [" ".join(filter(None, [result.method, statistics.get("formulation")]))]
    how[0] += f" on {result.backend}" if result.backend else ""
    how.append(f"{result.seconds:.2f} s")
    how += [f"{name} {statistics[name]:,}" for name in ("nodes", "cuts") if name in statistics]
    how += [_STOPPED_BY[result.stopped_by]] if result.stopped_by else []
    yield ", ".join(how)
    if result.method == "heuristic" and "choice" in statistics:
        yield f"No bound: {statistics['choice']}."


def _stop_rows(problem: Problem, route: Route) -> Iterator[Sequence[str]]:
    requests = {request.id: request for request in problem.requests}
    (vehicle,) = (vehicle for vehicle in problem.vehicles if vehicle.id == route.vehicle)
    place = "stack" if all(part.access != "free" for part in vehicle.hold) else "compartment"
    rehandles = any(stop.rehandled for stop in route.stops)
    yield (
        "stop",
        "action",
        "request",
        "location",
        "start",
        place * bool(vehicle.compartments),
        "rehandled" * rehandles,
    )
    for index, stop in enumerate(route.stops, 1):
        request = requests[stop.request]
        visit = request.pickup if stop.action == "pickup" else request.delivery
        yield (
            str(index),
            stop.action,
            stop.request,
            visit.location,
            number(stop.start or 0),
            str(stop.compartment) if vehicle.compartments else "",
            ", ".join(stop.rehandled or ()),
        )


def _table(rows: list[Sequence[str]]) -> Iterator[str]:
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (
            cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True) if width
        )
        yield ("  " + "  ".join(padded)).rstrip()

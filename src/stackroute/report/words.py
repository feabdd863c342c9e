"""The phrases that the terminal, the page, the picture and the workbook share."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping

from stackroute.problem import Problem, Request, Result, Visit
from stackroute.report.itinerary import Itinerary, ItineraryBreak, visits_by_action

HEADLINES = {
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
_COUNTERS = ("nodes", "columns", "cuts")
_LEADING_DATE = re.compile(r"[^:]+[ T](?=\d+:)")


def shortened(text: str, length: int) -> str:
    """Return the text, cut to `length` characters with an ellipsis if it is longer."""
    return text if len(text) <= length else text[: length - 1] + "…"


def number(value: float) -> str:
    """Return a number with at most two decimals, or with four digits if it is below 1."""
    return f"{value:.4g}" if abs(value) < 1 else f"{value:.2f}".rstrip("0").rstrip(".")


def moment(problem: Problem, time: float) -> str:
    """Return a point in time, as a clock time if the problem has a clock."""
    return problem.time_text(time) if problem.clock else number(time)


def duration(problem: Problem, time: float) -> str:
    """Return a length of time, in hours and minutes if the problem has a clock."""
    if not problem.clock:
        return number(time)
    hours, minutes = divmod(round(time), 60)
    return f"{hours} h {minutes:02} min" if hours else f"{number(round(time, 1))} min"


def window_text(problem: Problem, window: tuple[float, float] | None) -> str:
    """Return a time window as "8 – 12", "from 8" or "by 12", or nothing if it is always open."""
    opens, closes = window or (0.0, math.inf)
    if math.isinf(closes):
        return f"from {moment(problem, opens)}" if opens else ""
    if not opens:
        return f"by {moment(problem, closes)}"
    first, last = moment(problem, opens), moment(problem, closes)
    # A date that both ends share is given once.
    date = _LEADING_DATE.match(first)
    return f"{first} – {last.removeprefix(date[0]) if date else last}"


def limits_text(problem: Problem, tour: Itinerary) -> str:
    """Return a route's use of its limits as a phrase, such as "distance 12 of at most 20"."""
    return ", ".join(
        f"{use.measure} "
        + " of at most ".join(
            duration(problem, x) if use.is_time else number(x) for x in (use.used, use.most)
        )
        for use in tour.limits
    )


def vehicle_facts(problem: Problem, tour: Itinerary) -> dict[str, str]:
    """Return, by heading, the phrases on a route's limits, its own travel and its FIFO compartments."""
    vehicle = tour.vehicle
    travel = [f"profile {vehicle.profile}"] * (vehicle.profile is not None)
    travel += [f"speed factor {vehicle.speed_factor:g}"] * (vehicle.speed_factor != 1)
    facts = {
        "limits": limits_text(problem, tour),
        "travel": ", ".join(travel),
        "first in, first out": ", ".join(part.id for part in vehicle.hold if part.is_queue),
    }
    return {heading: text for heading, text in facts.items() if text}


def break_text(problem: Problem, rest: ItineraryBreak) -> str:
    """Return the length and the end of a break, such as "45 min, until 12:45"."""
    return f"{duration(problem, rest.end - rest.start)}, until {moment(problem, rest.end)}"


def amounts_text(amounts: Mapping[str, float] | None) -> str:
    """Return amounts as a phrase, such as "volume 3, seats 1"."""
    return ", ".join(f"{name} {number(amount)}" for name, amount in (amounts or {}).items())


def user_notes(request: Request, visit: Visit | None = None) -> list[str]:
    """Return the notes of a request and of one of its visits, or else of both, each as "name: text"."""
    visits = [("", visit)] if visit else [(f"{action} ", own) for action, own in visits_by_action(request)]
    every = [("", request.notes), *((label, own.notes) for label, own in visits)]
    return [f"{label}{name}: {text}" for label, own in every for name, text in (own or {}).items()]


def unserved_text(requests: Iterable[Request]) -> str:
    """Return a line that names the requests left out, with their penalties."""
    names = (r.id if r.penalty is None else f"{r.id} (penalty {number(r.penalty)})" for r in requests)
    return f"Unserved: {', '.join(names)}"


def cost_parts_text(result: Result) -> str:
    """Return a sentence with the parts of the cost, or nothing if it is just distance plus fixed costs."""
    parts = result.cost_parts
    if not parts or (set(parts) <= {"fixed", "distance"} and parts.get("distance", 0.0) == result.distance):
        return ""
    return "Cost: " + " + ".join(f"{name.replace('_', ' ')} {number(parts[name])}" for name in parts) + "."


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, such as "1 vehicle" or "2 vehicles"."""
    return f"{count} {noun}{'s' * (count != 1)}"


def gap_text(gap: float) -> str:
    """Return a gap as a percentage. One that is not quite closed never reads as 0.00%."""
    return "<0.01%" if 0 < gap < 0.00005 else f"{gap:.2%}"


def headline(result: Result) -> str:
    """Return one line with a result's status and main figures."""
    figures = []
    if result.cost is not None and result.distance is not None:
        figures += [f"cost {number(result.cost)}", counted(result.vehicles or 0, "vehicle")]
        if result.distance != result.cost:
            figures.append(f"distance {number(result.distance)}")
    if result.unserved:
        figures.append(f"{counted(len(result.unserved), 'request')} unserved")
    if result.bound is not None and result.status != "optimal":
        figures.append(f"bound {number(result.bound)}")
        if result.gap is not None:
            figures.append(f"gap {gap_text(result.gap)}")
    return HEADLINES[result.status] + (": " + ", ".join(figures) if figures else "")


def notes(result: Result) -> Iterator[str]:
    """Yield sentences on the parts of the cost, on what the bounds cover and on how the result was found."""
    yield from filter(None, [cost_parts_text(result)])
    yield from result.remarks
    if result.vehicles_bound is not None and result.status in ("feasible", "unknown"):
        needed = f"No plan has fewer than {counted(result.vehicles_bound, 'vehicle')}"
        is_open = result.bound is not None and (result.vehicles or 0) > result.vehicles_bound
        yield needed + (f"; the bound holds for plans with {result.vehicles}." if is_open else ".")
    if result.method is None:
        return
    statistics = result.statistics
    method = " ".join(str(part) for part in (result.method, statistics.get("formulation")) if part)
    how = [f"{method} on {result.backend}" if result.backend else method, f"{result.seconds:.2f} s"]
    how += [f"{name} {statistics[name]:,}" for name in _COUNTERS if isinstance(statistics.get(name), int)]
    yield ", ".join(how + ([_STOPPED_BY[result.stopped_by]] if result.stopped_by else []))
    if "no_proof" in statistics and result.status in ("feasible", "unknown"):
        yield f"No proof: {statistics['no_proof']}."
    if "choice" in statistics:
        no_bound = result.method == "heuristic" and result.bound is None and result.status != "infeasible"
        yield f"{'No bound' if no_bound else f'Auto chose {result.method}'}: {statistics['choice']}."

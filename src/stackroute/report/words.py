"""The phrases that the terminal, the page, the picture and the workbook share."""

import math
import re
from collections.abc import Iterable, Iterator

from stackroute.problem import Problem, Result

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


def limits_text(limits: Iterable[tuple[str, float, float]]) -> str:
    """Return `Itinerary.limits` as a phrase, such as "distance 12 of at most 20"."""
    return ", ".join(f"{measure} {number(used)} of at most {number(most)}" for measure, used, most in limits)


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
    """Yield sentences on what the bounds cover and on how the result was found."""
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

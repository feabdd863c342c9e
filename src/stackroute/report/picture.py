"""The routes, the timeline and the bound as one PNG or SVG picture."""

import importlib.util
import io
import math
import textwrap
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from stackroute.errors import UnsupportedError
from stackroute.problem import Problem, Result
from stackroute.report.convergence import BOUND_COLOUR, COST_COLOUR, GAP_COLOUR, Convergence, convergence
from stackroute.report.itinerary import (
    Itinerary,
    ItineraryStop,
    is_working_day,
    itineraries,
    unserved_requests,
)
from stackroute.report.positions import CAPTIONS, positions, route_colour
from stackroute.report.scales import AxisScale, time_scale
from stackroute.report.words import (
    cost_parts_text,
    counted,
    headline,
    moment,
    shortened,
    unserved_text,
    user_notes,
    vehicle_facts,
)
from stackroute.text import legible

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Names are never read as mathematics, and stay text in an SVG. The salt makes files repeatable.
_STYLE = {"text.parse_math": False, "svg.fonttype": "none", "svg.hashsalt": "stackroute", "font.size": 9}
_MOST_LABELS = 40
_MOST_REASONS = 5
_MARKERS = {"pickup": "^", "delivery": "v"}
_WINDOW_COLOUR, _BREAK_COLOUR = "#dde3ea", "#1c2530"


def require_matplotlib() -> None:
    """Raise `UnsupportedError` if matplotlib is not installed."""
    if importlib.util.find_spec("matplotlib") is None:
        raise UnsupportedError('PNG and SVG need matplotlib: pip install "stackroute[plots]", or write .html')


def picture_bytes(problem: Problem, result: Result, kind: str) -> bytes:
    """Return the picture of a checked result. `kind` is "png" or "svg"."""
    import matplotlib.style

    output = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
        _figure(problem, result).savefig(output, format=kind, dpi=130, metadata={"Date": None})
    return output.getvalue()


def _figure(problem: Problem, result: Result) -> "Figure":
    from matplotlib.figure import Figure

    tours, progress = itineraries(problem, result), convergence(result)
    # On a working day, each route has a row of its own above those of its stops.
    stops = sum(len(tour.stops) + is_working_day(problem) for tour in tours)
    by_stop = stops <= _MOST_LABELS
    heights = {"routes": 5.5}
    if tours:
        heights["timeline"] = 0.8 + 0.2 * min(stops if by_stop else len(tours), _MOST_LABELS)
    if progress:
        heights["progress"] = 2.2
    footnotes = _footnotes(problem, result, tours if by_stop else ()) if is_working_day(problem) else []
    if footnotes:
        heights["footnotes"] = 0.15 * (len(footnotes) + 1)
    figure = Figure(figsize=(10, 0.6 + sum(heights.values())), layout="constrained")
    figure.suptitle(_title(problem, result))
    grid = figure.subfigures(len(heights), squeeze=False, height_ratios=list(heights.values()))
    panels = dict(zip(heights, grid[:, 0], strict=True))
    _draw_routes(panels["routes"].add_subplot(), problem, result, tours)
    if tours:
        _draw_timeline(panels["timeline"].add_subplot(), problem, tours, by_stop)
    if progress:
        charts = panels["progress"].subplots(1, 2 if progress.gaps else 1, squeeze=False)[0]
        _draw_progress(charts[0], charts[-1], progress)
    if footnotes:
        panels["footnotes"].text(0.01, 0.5, "\n".join(footnotes), va="center", fontsize=8)
    return figure


def _footnotes(problem: Problem, result: Result, tours: Sequence[Itinerary]) -> list[str]:
    facts = ((tour.title, vehicle_facts(problem, tour).items()) for tour in tours)
    texts = [f"{title} – " + "; ".join(map(": ".join, own)) for title, own in facts if own]
    texts += [unserved_text(unserved_requests(problem, result))] * bool(result.unserved)
    return [line for text in texts for line in textwrap.wrap(legible(text), 150, max_lines=3)]


def _title(problem: Problem, result: Result) -> str:
    lines = [
        problem.name,
        headline(result),
        cost_parts_text(result),
        *result.remarks,
        *result.reasons[:_MOST_REASONS],
    ]
    if len(result.reasons) > _MOST_REASONS:
        lines.append(f"and {len(result.reasons) - _MOST_REASONS} more reasons")
    if result.warnings:
        lines.append(f"{counted(len(result.warnings), 'warning')} about the input: {result.warnings[0]}")
    return "\n".join(textwrap.fill(legible(line), 110, max_lines=2) for line in lines if line)


def _label(text: str) -> str:
    return shortened(legible(text), 32)


def _draw_routes(axes: "Axes", problem: Problem, result: Result, tours: Sequence[Itinerary]) -> None:
    layout = positions(problem)
    is_sparse = len(layout.points) <= _MOST_LABELS

    def mark(names: Sequence[str], marker: str, colour: str, label: str | None = None) -> None:
        if names:
            xs, ys = np.array([layout.points[name] for name in names]).T
            size = 7 if is_sparse or marker == "s" else 3.5
            axes.plot(xs, ys, linestyle="", marker=marker, color=colour, markersize=size, label=label)

    for tour in tours:
        colour, line = route_colour(tour.number), np.array([layout.points[name] for name in tour.locations])
        axes.plot(*line.T, color=colour, linewidth=1, label=_label(tour.title) if len(tours) <= 10 else None)
        for origin, target in zip(line, line[1:] if is_sparse else (), strict=False):
            if (origin != target).any():
                arrow = {"arrowstyle": "->", "color": colour}
                axes.annotate("", (origin + target) / 2, 0.6 * origin + 0.4 * target, arrowprops=arrow)
        for action, marker in _MARKERS.items():
            mark([stop.visit.location for stop in tour.visits if stop.action == action], marker, colour)
    for action, marker in _MARKERS.items():
        if tours:
            axes.plot([], [], linestyle="", marker=marker, color="grey", label=action)
        else:
            visits = (getattr(request, action) for request in problem.requests)
            mark([visit.location for visit in visits if visit], marker, "grey", action)
    left_out = unserved_requests(problem, result)
    mark([at.location for item in left_out for at in item.visits], "x", "red", "unserved")
    depots = [name for vehicle in problem.vehicles for name in (vehicle.start, vehicle.end) if name]
    mark(depots, "s", "black", "depot")
    if is_sparse:
        for point, name in {point: name for name, point in reversed(layout.points.items())}.items():
            axes.annotate(_label(name), point, (5, 5), textcoords="offset points", fontsize=8)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xticks=[], yticks=[], xlabel=CAPTIONS[layout.kind])
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def _draw_timeline(axes: "Axes", problem: Problem, tours: Sequence[Itinerary], by_stop: bool) -> None:
    """Draw a row for each stop with its window or, when the stops are too many, a row for each route."""
    scale = time_scale(problem, tours)
    labels: list[str] = []
    side_notes: dict[int, str] = {}
    for tour in tours:
        colour = route_colour(tour.number)
        if is_working_day(problem) or not by_stop:
            _draw_whole_route(axes, tour, len(labels))
            if by_stop:
                side_notes[len(labels)] = f"{moment(problem, tour.leaves)} – {moment(problem, tour.ends)}"
            labels.append(tour.title)
        for stop in tour.stops if by_stop else ():
            for window in stop.visit.all_windows if stop.window else ():
                opens, closes = np.clip(window, scale.low, scale.high)
                axes.barh(len(labels), closes - opens, 0.8, opens, color=_WINDOW_COLOUR)
            _draw_work(axes, [stop], len(labels), colour)
            if words := ["stays on board"] * stop.stays_on_board + user_notes(stop.request, stop.visit):
                side_notes[len(labels)] = "; ".join(words)
            labels.append(f"{tour.number}.{stop.number} {stop.task} {stop.request.id}")
    every = math.ceil(len(labels) / _MOST_LABELS)
    axes.set_yticks(range(0, len(labels), every), map(_label, labels[::every]), fontsize=8)
    axes.set_ylim(len(labels) - 0.4, -0.6)
    if side_notes:
        side = axes.secondary_yaxis("right")
        side.set_ticks(list(side_notes), [shortened(legible(text), 40) for text in side_notes.values()])
        side.tick_params(length=0, labelsize=7)
    stops = [stop for tour in tours for stop in tour.stops]
    title = "Time of each service" + ", and its window in grey" * any(by_stop and s.window for s in stops)
    title += "; setup is pale" * any(stop.setup for stop in stops)
    axes.set_title(title + "; breaks are hatched" * any(tour.breaks for tour in tours), loc="left")
    _set_x_axis(axes, scale)


def _draw_whole_route(axes: "Axes", tour: Itinerary, row: int) -> None:
    colour = route_colour(tour.number)
    axes.hlines(row, tour.leaves, tour.ends, colour, linewidth=0.8)
    _draw_work(axes, tour.visits, row, colour)
    spans = [(rest.start, rest.end - rest.start) for rest in tour.breaks]
    axes.broken_barh(spans, (row - 0.3, 0.6), fc="white", ec=_BREAK_COLOUR, hatch="////", lw=0.6, zorder=3)


def _draw_work(axes: "Axes", stops: Sequence[ItineraryStop], row: int, colour: str) -> None:
    starts, rows = [stop.start for stop in stops], [row] * len(stops)
    services = [stop.start + stop.setup for stop in stops]
    axes.hlines(rows, starts, services, colour, linewidth=5, alpha=0.4)
    axes.hlines(rows, services, [stop.end for stop in stops], colour, linewidth=5)
    axes.plot(starts, rows, linestyle="", marker="|", color=colour, clip_on=False)


def _draw_progress(values: "Axes", gaps: "Axes", progress: Convergence) -> None:
    for axes, steps, colour, label, scale in (
        (values, progress.costs, COST_COLOUR, "best plan", progress.value),
        (values, progress.bounds, BOUND_COLOUR, "bound", progress.value),
        (gaps, progress.gaps, GAP_COLOUR, "gap", progress.gap),
    ):
        if steps:
            axes.step(*np.array(steps).T, where="post", color=colour, label=label)
            axes.plot(*steps[-1], "o", color=colour, clip_on=False)
            _set_x_axis(axes, progress.time)
            axes.set_yticks([at for at, _ in scale.ticks], [text for _, text in scale.ticks])
            axes.set_ylim(scale.low, scale.high)
            axes.legend(frameon=False)


def _set_x_axis(axes: "Axes", scale: AxisScale) -> None:
    axes.set_xscale("log" if scale.is_logarithmic else "linear")
    axes.minorticks_off()
    axes.set_xticks([at for at, _ in scale.ticks], [legible(text) for _, text in scale.ticks])
    axes.set_xlim(scale.low, scale.high)
    axes.grid(axis="x", color="#eceff3")
    axes.set_axisbelow(True)

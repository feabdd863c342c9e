"""Performance profiles after Dolan and Moré, and the number of runs solved over time."""

import io
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from itertools import cycle
from pathlib import Path

from stackroute.bench.findings import Findings
from stackroute.bench.layouts import LEAST_SECONDS
from stackroute.bench.outputs import plot_files
from stackroute.errors import BackendError
from stackroute.files import write_bytes
from stackroute.text import printable

Curves = Mapping[str, Sequence[float]]


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise BackendError("plots need matplotlib; install stackroute with its extra [plots]")


def solved_times(findings: Findings) -> Curves:
    """For each entrant, the seconds of its solved runs in rising order."""
    return {
        entrant.name: sorted(
            max(row.seconds, LEAST_SECONDS) for row in findings.of(entrant.name) if row.solved
        )
        for entrant in findings.campaign.entrants
    }


def performance_ratios(findings: Findings) -> tuple[Curves, int]:
    """Each entrant's times over the fastest, where it solved; and how many cases all entrants have run."""
    names = [entrant.name for entrant in findings.campaign.entrants if findings.of(entrant.name)]
    runs = {name: {(row.instance, row.seed): row for row in findings.of(name)} for name in names}
    cases = set.intersection(*map(set, runs.values())) if runs else set()
    ratios: dict[str, list[float]] = {name: [] for name in names}
    for case in cases:
        times = {name: max(row.seconds, LEAST_SECONDS) for name in names if (row := runs[name][case]).solved}
        for name, seconds in times.items():
            ratios[name].append(seconds / min(times.values()))
    return {name: sorted(found) for name, found in ratios.items()}, len(cases)


def write_plots(findings: Findings, folder: Path, suffix: str) -> None:
    profile, solved = (folder / name for name in plot_files(suffix))
    ratios, cases = performance_ratios(findings)
    _draw(profile, ratios, 1 / (cases or 1), "time over the fastest", "share solved")
    _draw(solved, solved_times(findings), 1, "seconds", "runs solved")


def _draw(path: Path, curves: Curves, rise: float, across: str, up: str) -> None:
    """Each curve steps up by `rise` at each of its points."""
    from matplotlib.figure import Figure

    points = [point for curve in curves.values() for point in curve] or [1.0]
    left, right = min(points) / 1.1, max(points) * 2
    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    axes = figure.subplots()
    lines = []
    for curve, style in zip(curves.values(), cycle(("-", "--", "-.", ":")), strict=False):
        heights = [rise * count for count in (*range(len(curve) + 1), len(curve))]
        lines += axes.step([left, *curve, right], heights, where="post", linestyle=style)
    axes.set(xscale="log", xlim=(left, right), xlabel=across, ylabel=up)
    axes.set_ylim(bottom=0)
    axes.grid(alpha=0.3)
    if lines:
        for text in axes.legend(lines, list(map(printable, curves)), loc="lower right").get_texts():
            text.set_parse_math(False)
    picture = io.BytesIO()
    figure.savefig(picture, format=path.suffix[1:], dpi=150)
    write_bytes(path, picture.getvalue())

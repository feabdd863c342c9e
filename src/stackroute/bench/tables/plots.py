"""Performance profiles after Dolan and Moré, and the number of runs solved over time."""

import io
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from itertools import cycle
from pathlib import Path

from stackroute.bench.results.benchmark_results import BenchmarkResults
from stackroute.bench.tables.layouts import LEAST_SECONDS
from stackroute.errors import BackendError
from stackroute.files import write_bytes
from stackroute.text import printable

Curves = Mapping[str, Sequence[float]]


def plot_files(suffix: str) -> list[str]:
    """Return the file names of the two plots."""
    return [f"profile.{suffix}", f"solved.{suffix}"]


def require_matplotlib() -> None:
    """Raise a `BackendError` if matplotlib is not installed."""
    if find_spec("matplotlib") is None:
        raise BackendError("plots need matplotlib; install stackroute with its extra [plots]")


def solved_times(results: BenchmarkResults) -> Curves:
    """Return, for each solver configuration, the seconds of its solved runs in rising order."""
    return {
        config.name: sorted(max(row.seconds, LEAST_SECONDS) for row in results.of(config.name) if row.solved)
        for config in results.campaign.configs
    }


def performance_ratios(results: BenchmarkResults) -> tuple[Curves, int]:
    """Return the data of a performance profile.

    Returns:
        For each solver configuration, its times over the fastest one's on the cases that it solved; and the
        number of cases, each an instance and a seed, that all configurations have run.
    """
    names = [config.name for config in results.campaign.configs if results.of(config.name)]
    runs = {name: {(row.instance, row.seed): row for row in results.of(name)} for name in names}
    cases = set.intersection(*map(set, runs.values())) if runs else set()
    ratios: dict[str, list[float]] = {name: [] for name in names}
    for case in cases:
        times = {name: max(row.seconds, LEAST_SECONDS) for name in names if (row := runs[name][case]).solved}
        for name, seconds in times.items():
            ratios[name].append(seconds / min(times.values()))
    return {name: sorted(found) for name, found in ratios.items()}, len(cases)


def write_plots(results: BenchmarkResults, folder: Path, suffix: str) -> None:
    """Write both plots into `folder`, in the format that `suffix` names."""
    profile, solved = (folder / name for name in plot_files(suffix))
    ratios, cases = performance_ratios(results)
    _draw(profile, ratios, 1 / (cases or 1), "time over the fastest", "share solved")
    _draw(solved, solved_times(results), 1, "seconds", "runs solved")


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

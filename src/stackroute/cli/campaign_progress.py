"""A campaign's progress on standard error: a bar at a terminal, and a line for each run in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

import click

from stackroute.bench import RunRow
from stackroute.text import printable

_REMARKS = {
    "contradicts": ", CONTRADICTS the published value",
    "improves": ", improves on the published value",
}


def run_line(row: RunRow) -> str:
    """Return one line that describes a finished run."""
    cost = "" if row.cost is None else f", cost {row.cost:.10g}"
    memory = "" if row.megabytes is None else f", {row.megabytes:.0f} MB"
    remark = f" ({row.error})" if row.error else _REMARKS.get(row.verdict or "", "")
    return printable(f"{row.instance}, {row.config}: {row.status}{cost}, {row.seconds:.2f} s{memory}{remark}")


def estimate(seconds: float, done: int, total: int) -> str:
    """Return the time that is left, in words, if `done` of `total` runs took `seconds`."""
    return f"about {timedelta(seconds=round(seconds / done * (total - done)))} left"


@contextmanager
def campaign_progress(enabled: bool) -> Iterator[Callable[[RunRow, int, int], None] | None]:
    """Yield the `progress` callback for `run_campaign`, or `None` if it is not `enabled`."""
    started = time.monotonic()

    def log(row: RunRow, done: int, total: int) -> None:
        left = estimate(time.monotonic() - started, done, total)
        click.echo(f"[{done}/{total}, {left}] {run_line(row)}", err=True)

    if not enabled or not sys.stderr.isatty():
        yield log if enabled else None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False),
    )
    with Progress(*columns, console=Console(stderr=True), refresh_per_second=2, transient=True) as bar:
        task = bar.add_task("", total=None)

        def advance(row: RunRow, done: int, total: int) -> None:
            if row.error or row.verdict in _REMARKS:
                bar.console.out(run_line(row), highlight=False)
            left = estimate(time.monotonic() - started, done, total)
            bar.update(
                task, completed=done, total=total, description=f"{left}, after {printable(row.instance)}"
            )

        yield advance

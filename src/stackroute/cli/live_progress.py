"""One line on standard error that follows a running solve."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from stackroute.control import Progress
from stackroute.report.words import gap_text, number


def progress_line(progress: Progress, seconds: float) -> str:
    """Return the line that shows the best plan and bound after `seconds`."""
    parts = [f"{seconds:.1f} s", progress.method]
    if progress.cost is None:
        parts.append("no plan yet")
    else:
        fleet = f" with {progress.vehicles} vehicles" if (progress.vehicles or 0) > 1 else ""
        parts.append(f"best {number(progress.cost)}{fleet}")
    if progress.bound is not None:
        parts.append(f"bound {number(progress.bound)}")
        if progress.cost:
            parts.append(f"gap {gap_text(max(1 - progress.bound / progress.cost, 0))}")
    return "   ".join(parts)


@contextmanager
def live_progress(enabled: bool, started: float | None = None) -> Iterator[Callable[[Progress], None] | None]:
    """Yield the callback for `solve`, or `None` when standard error is no terminal.

    The line counts seconds from `started`, a reading of `time.monotonic`.
    """
    if not enabled or not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    origin, latest = time.monotonic() if started is None else started, Progress("starting")

    def remember(progress: Progress) -> None:
        nonlocal latest
        latest = progress

    def render() -> Text:
        return Text(progress_line(latest, time.monotonic() - origin), no_wrap=True)

    with Live(
        console=Console(stderr=True),
        get_renderable=render,
        refresh_per_second=5,
        transient=True,
        redirect_stdout=False,
    ):
        yield remember

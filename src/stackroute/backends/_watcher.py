"""Reaching a solver that is too busy to call us back."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from stackroute.control import StopToken

_POLL_SECONDS = 0.02


@contextmanager
def on_stop(stop: StopToken, interrupt: Callable[[], object]) -> Iterator[None]:
    """Once `stop` fires, another thread calls `interrupt` again and again, as solvers reset their flags."""
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(_POLL_SECONDS):
            if stop.stopped():
                interrupt()

    watcher = threading.Thread(target=watch, name="stackroute-watcher", daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()

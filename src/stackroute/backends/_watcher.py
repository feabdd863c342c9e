"""A thread that passes a stop on to a solver that is too busy to call back."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from stackroute.control import StopToken

_POLL_SECONDS = 0.02


@contextmanager
def on_stop(stop: StopToken, interrupt: Callable[[], object]) -> Iterator[None]:
    """Call `interrupt` from another thread once `stop` fires, for as long as the block runs.

    The call is repeated, because solvers reset their interrupt flags.
    """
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

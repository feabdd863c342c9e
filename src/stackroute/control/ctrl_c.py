"""Handling Ctrl-C with a callback, since an exception at an arbitrary line would lose the plan."""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

# A Ctrl-C that comes this long after the first one raises after all, so that nothing can hang for good.
_PATIENCE_SECONDS = 3.0


class _Handler:
    def __init__(self, previous: Callable[[int, FrameType | None], object]) -> None:
        self._previous = previous
        self.listeners: list[Callable[[], None]] = []
        self.first_at: float | None = None

    def __call__(self, number: int, frame: FrameType | None) -> None:
        try:
            # A program's own handler still decides whether the signal is an interruption.
            self._previous(number, frame)
        except KeyboardInterrupt:
            if self.first_at is None:
                self.first_at = time.monotonic()
            for listener in self.listeners:
                listener()
            if time.monotonic() - self.first_at > _PATIENCE_SECONDS:
                raise


@contextmanager
def on_ctrl_c(listener: Callable[[], None]) -> Iterator[None]:
    """Call `listener` in place of raising. A nested use also hears of a Ctrl-C that came before it."""
    previous = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(previous):
        yield
        return
    handler = previous if isinstance(previous, _Handler) else _Handler(previous)
    handler.listeners.append(listener)
    try:
        signal.signal(signal.SIGINT, handler)
        if handler.first_at is not None:
            listener()
        yield
    finally:
        handler.listeners.remove(listener)
        # A program's handler may have named its successor, as for "press again to quit".
        if signal.getsignal(signal.SIGINT) is handler:
            signal.signal(signal.SIGINT, previous)

"""Ctrl-C while a command starts, and the end of its process."""

import atexit
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import NoReturn

_final_status: int | None = None


class _Pressed(KeyboardInterrupt):
    """Python ends by SIGINT, whatever our exit status, once a plain one has passed through an `exec`."""


@contextmanager
def ending_on_ctrl_c() -> Iterator[None]:
    """Ctrl-C leaves as `KeyboardInterrupt`, even if an import swallows it or turns it into another error."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    pressed = False

    def note(number: int, frame: FrameType | None) -> None:
        nonlocal pressed
        pressed = True
        raise _Pressed

    signal.signal(signal.SIGINT, note)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        if pressed:
            raise KeyboardInterrupt from None


def end_process(status: int) -> NoReturn:
    """All is written, so neither a late Ctrl-C nor a solver that has yet to stop matters any more."""
    global _final_status
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Only a command that has loaded the solvers is slow to end.
    if deadline := sys.modules.get("stackroute.control.deadline"):
        _final_status = status
        if deadline.has_abandoned_threads():
            _skip_unloading()
    sys.exit(status)


@atexit.register
def _skip_unloading() -> None:
    """Taking the libraries apart costs a third of a second. Their own exit handlers run before this one."""
    if _final_status is not None:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError, ValueError):
                stream.flush()
        os._exit(_final_status)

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
    """The exception raised for Ctrl-C.

    It is a subclass because Python ends by SIGINT once a plain `KeyboardInterrupt` has passed through an
    `exec`, even if it is caught.
    """


@contextmanager
def ending_on_ctrl_c() -> Iterator[None]:
    """End the block with `KeyboardInterrupt` after a Ctrl-C, even if an import swallows or changes it."""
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
    """End the process. All is written, so a late Ctrl-C is ignored and no solver is waited for."""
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
    """Exit without unloading the libraries, which takes a third of a second. Their handlers have run."""
    if _final_status is not None:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with suppress(OSError, ValueError):
                stream.flush()
        os._exit(_final_status)

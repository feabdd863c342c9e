"""Calls that return at the deadline even if a solver is slow to stop."""

import threading
from collections.abc import Callable
from concurrent.futures import wait
from contextvars import copy_context
from functools import partial
from typing import TypeVar

from stackroute._core import StopToken
from stackroute.control.future_thread import FutureThread

_T = TypeVar("_T")
_POLL_SECONDS = 0.02
# After a stop, the solver's own answer is worth a short wait, as it has the statistics. The wait is so many
# seconds or, at the time limit, this share of the time used if that is longer.
_GRACE_SECONDS, _GRACE_SHARE = 0.15, 0.03
_THREAD_NAME = "stackroute-solver"


def call_with_deadline(work: Callable[[], _T], stop: StopToken) -> _T | None:
    """Return what `work` returns, or `None` if it is still busy a moment after `stop` has fired.

    Its thread is then abandoned, so `work` must heed `stop` sooner or later, and change nothing that the
    caller still needs. The thread is no daemon: Python waits for it before it unloads the solver.
    """
    thread: FutureThread[_T] = FutureThread(partial(copy_context().run, work), _THREAD_NAME)
    running_at = stop.elapsed()
    while wait([thread.future], _POLL_SECONDS).not_done:
        if not stop.stopped():
            running_at = stop.elapsed()
            continue
        share = _GRACE_SHARE if stop.reason() == "time_limit" else 0.0
        if stop.elapsed() - running_at > max(_GRACE_SECONDS, share * running_at):
            return None
    thread.join()
    return thread.future.result()


def has_abandoned_threads() -> bool:
    """Return whether some thread of `call_with_deadline` is still running."""
    return any(thread.name.startswith(_THREAD_NAME) for thread in threading.enumerate())

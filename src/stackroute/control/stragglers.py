"""Answering on time although a solver is slow to stop."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from stackroute._core import StopToken

_T = TypeVar("_T")
_POLL_SECONDS = 0.02
_GRACE_SECONDS = 0.15
_THREAD_NAME = "stackroute-solver"


def unless_late(work: Callable[[], _T], stop: StopToken) -> _T | None:
    """What `work` returns, or `None` if it is still busy a moment after `stop` has fired.

    It is then left to end by itself, so it must heed `stop` sooner or later, and change nothing that the
    caller still needs. Its thread is no daemon: Python waits for it before it unloads the solver.
    """
    pool = ThreadPoolExecutor(1, _THREAD_NAME)
    future = pool.submit(work)
    while not stop.stopped() and wait([future], _POLL_SECONDS).not_done:
        pass
    is_done = not wait([future], _GRACE_SECONDS).not_done
    pool.shutdown(wait=is_done)
    return future.result() if is_done else None


def any_stragglers() -> bool:
    return any(thread.name.startswith(_THREAD_NAME) for thread in threading.enumerate())

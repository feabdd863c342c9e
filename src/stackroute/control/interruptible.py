"""Turning Ctrl-C into a stop token."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from stackroute._core import StopToken

_T = TypeVar("_T")


def call_interruptibly(work: Callable[[], _T], stop: StopToken) -> _T:
    """Run `work` in a thread, since Python handles signals only while its main thread runs Python."""
    with ThreadPoolExecutor(1, "stackroute") as pool:
        future = pool.submit(work)
        while not future.done():
            try:
                wait([future], timeout=0.2)  # on Windows, a wait without a timeout ignores Ctrl-C
            except KeyboardInterrupt:
                stop.interrupt()
            except BaseException:
                stop.interrupt()
                raise
        return future.result()

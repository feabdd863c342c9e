"""Running a solve while the calling thread watches for Ctrl-C and for a lack of memory."""

from collections.abc import Callable
from concurrent.futures import wait
from typing import TypeVar

from stackroute._core import StopToken
from stackroute.control.errand import Errand
from stackroute.control.memory import MemoryWatch

_T = TypeVar("_T")
_POLL_SECONDS = 0.05


def call_interruptibly(work: Callable[[], _T], stop: StopToken, memory: MemoryWatch | None = None) -> _T:
    """Run `work` in a thread, since Python handles signals only while its main thread runs Python."""
    errand = Errand(work, "stackroute")
    future = errand.future
    try:
        while not future.done():
            try:
                if wait([future], _POLL_SECONDS).not_done and memory and memory.is_exhausted():
                    stop.run_out_of_memory()
            except KeyboardInterrupt:
                stop.interrupt()
            except MemoryError:
                stop.run_out_of_memory()
            except BaseException:
                stop.interrupt()
                raise
    finally:
        errand.join()
    return future.result()

"""Running a solve while the calling thread watches for Ctrl-C and for a lack of memory."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from stackroute._core import StopToken
from stackroute.control.ctrl_c import on_ctrl_c
from stackroute.control.future_thread import FutureThread
from stackroute.control.memory import MemoryWatch

_T = TypeVar("_T")
_POLL_SECONDS = 0.05


def call_interruptibly(work: Callable[[], _T], stop: StopToken, memory: MemoryWatch | None = None) -> _T:
    """Return what `work` returns, and meanwhile fire `stop` on Ctrl-C or when `memory` is exhausted.

    `work` runs in another thread, since Python handles signals only while its main thread runs Python.
    """
    # An exception while the thread starts or ends would let the caller free what `work` still uses.
    with on_ctrl_c(stop.interrupt):
        thread = FutureThread(work, "stackroute")
        try:
            _watch(thread.future, stop, memory)
        finally:
            thread.join()
    return thread.future.result()


def _watch(future: Future[_T], stop: StopToken, memory: MemoryWatch | None) -> None:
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

"""One call in a thread of its own."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, TypeVar

_T = TypeVar("_T")


class FutureThread(threading.Thread, Generic[_T]):
    """A thread that starts at once, makes one call, and puts the outcome into `future`.

    An executor cannot serve, since it takes no work after the main thread has ended, while a solve may go on.
    """

    def __init__(self, work: Callable[[], _T], name: str) -> None:
        super().__init__(name=name, daemon=False)
        self._work = work
        self.future: Future[_T] = Future()
        self.start()

    def run(self) -> None:
        try:
            self.future.set_result(self._work())
        except BaseException as error:
            self.future.set_exception(error)
        finally:
            del self._work

"""A Python child process for a solver that cannot be interrupted. It is silent, and can be killed."""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from stackroute.backends.child_process import POLL_SECONDS, child_process
from stackroute.control import StopToken
from stackroute.control.future_thread import FutureThread
from stackroute.errors import BackendError

_T = TypeVar("_T")
_Message = tuple[str, Any]

Notify = Callable[[Any], None]


class SolverProcess:
    """A child process that starts at the first call and serves later ones. `solver` names it in errors."""

    def __init__(self, solver: str) -> None:
        self._solver = solver
        self._resources = ExitStack()
        self._process: subprocess.Popen[bytes] | None = None

    def call(
        self, task: Callable[[Notify], _T], stop: StopToken, on_note: Notify = lambda note: None
    ) -> _T | None:
        """Run a task in the child process.

        Args:
            task: A picklable function. Its argument is a function with which it can send notes as it runs.
            stop: Kills the process when it fires. The next call starts another.
            on_note: Gets each note, in this thread.

        Returns:
            What the task returns, or `None` after a stop.

        Raises:
            BackendError: If the task fails, or no process can be started.
        """
        if stop.stopped():
            return None
        if not self.start():
            raise BackendError(f"{self._solver} needs a child process, and none could be started")
        messages: SimpleQueue[_Message] = SimpleQueue()
        thread = FutureThread(partial(_send_and_receive, self._process, task, messages), "stackroute-pipe")
        try:
            return self._await(messages, stop, on_note)  # type: ignore[no-any-return]
        except BaseException:
            self.close()
            raise
        finally:
            thread.join()

    def start(self) -> bool:
        """Start the process unless it runs. Return false if the system grants no process or folder."""
        if self._process is None and sys.executable:
            with suppress(OSError):
                folder = self._resources.enter_context(tempfile.TemporaryDirectory(prefix="stackroute-"))
                search_path = os.pathsep.join(map(os.path.abspath, sys.path))
                child = child_process(
                    [sys.executable, "-c", f"from {__name__} import _serve; _serve()"],
                    folder,
                    env=os.environ | {"PYTHONPATH": search_path, "TMPDIR": folder, "TMP": folder},
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                )
                self._process = self._resources.enter_context(child)
        return self._process is not None

    def close(self) -> None:
        """Kill the process and remove its folder."""
        self._resources.close()
        self._process = None

    def _await(self, messages: SimpleQueue[_Message], stop: StopToken, on_note: Notify) -> Any:
        while not stop.stopped():
            try:
                kind, content = messages.get(timeout=POLL_SECONDS)
            except Empty:
                continue
            if kind == "result":
                return content
            if kind == "memory":
                raise MemoryError(f"{self._solver} ran out of memory")
            if kind == "error":
                raise BackendError(f"{self._solver} could not solve the model: {content}")
            on_note(content)
        self.close()
        return None


def _send_and_receive(process: Any, task: object, messages: SimpleQueue[_Message]) -> None:
    try:
        pickle.dump(task, process.stdin)
        process.stdin.flush()
        while (message := pickle.load(process.stdout))[0] == "note":
            messages.put(message)
    except MemoryError:
        message = ("memory", None)
    except Exception:  # A pipe that breaks midway fails in many ways.
        message = ("error", "its process ended without an answer")
    messages.put(message)


def _serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(kind: str, content: object) -> None:
        # One write, as the solver's threads may send at the same time.
        replies.write(pickle.dumps((kind, content)))
        replies.flush()

    while True:
        task = pickle.load(sys.stdin.buffer)
        try:
            send("result", task(lambda note: send("note", note)))
        except MemoryError:
            send("memory", None)
        except Exception as error:
            cause = " ".join(str(error).split()) or type(error).__name__
            send("error", cause.rpartition("could not solve the model: ")[2])

"""The protocol for workers, and the two kinds that make runs on this machine. Dask's are in cluster.py."""

import math
import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from functools import cached_property
from typing import IO, Any, Protocol, cast

from stackroute.bench.execution.memory_shares import memory_shares
from stackroute.bench.execution.provenance import provenance
from stackroute.bench.execution.supervision import PackedTask
from stackroute.bench.execution.task import Task, TaskResult, failed, run_task
from stackroute.errors import BackendError

_START = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from stackroute.bench.execution.launcher import serve; serve(int(sys.argv[1]))"
)


class Workers(Protocol):
    """Something that makes runs."""

    def capacity(self) -> int:
        """Return how many calls of `solve` should be under way at once."""

    def solve(self, task: Task) -> TaskResult:
        """Make one run, and wait for it. An exception means that the workers failed, not the run."""

    def close(self) -> None:
        """End the runs that are under way."""


class InProcessWorker:
    """Makes runs in the calling process, for functions that no other process can import.

    Nothing guards against a crash or a hang.
    """

    def capacity(self) -> int:
        """Return 1."""
        return 1

    def solve(self, task: Task) -> TaskResult:
        """Make one run in the calling thread."""
        answer = run_task(task)
        answer.provenance = self._provenance
        return answer

    def close(self) -> None:
        """Do nothing, since no run outlasts `solve`."""

    @cached_property
    def _provenance(self) -> dict[str, Any]:
        return provenance()


class LocalWorkers:
    """Makes each run in a supervised process on this machine, with one launcher for each run under way.

    Args:
        jobs: The most runs at once.
        megabytes: The most memory for all of them together.
    """

    def __init__(self, jobs: int = 1, megabytes: float = math.inf) -> None:
        self._shares = memory_shares(jobs, megabytes)
        self._lock = threading.Lock()
        self._all: list[_Launcher] = []
        self._idle: list[_Launcher] = []
        self._closed = False

    def capacity(self) -> int:
        """Return `jobs`, or fewer if the memory is short."""
        return self._shares.at_once

    def solve(self, task: Task) -> TaskResult:
        """Make one run, and wait for it. Several threads may call this at once."""
        return self.solve_packed(PackedTask.of(task))

    def solve_packed(self, packed: PackedTask) -> TaskResult:
        """Do as `solve`, for a task that is packed already."""
        launcher = self._idle_launcher()
        answer = launcher.solve_packed(packed._replace(share=self._shares.megabytes))
        with self._lock:
            self._require_open()
            self._idle.append(launcher)
        return answer

    def close(self) -> None:
        """End the launchers and their runs, and refuse further tasks."""
        with self._lock:
            self._closed = True
        # All are told before any is waited for, so that a second Ctrl-C leaves none running.
        for launcher in self._all:
            launcher.process.terminate()
        for launcher in self._all:
            launcher.close()

    def _idle_launcher(self) -> "_Launcher":
        with self._lock:
            self._require_open()
            while self._idle:
                if (launcher := self._idle.pop()).process.poll() is None:
                    return launcher
                launcher.close()
            self._all.append(_Launcher())
            return self._all[-1]

    def _require_open(self) -> None:
        if self._closed:
            raise BackendError("the campaign was stopped")


class _Launcher:
    """Our end of a process that runs `launcher.serve`."""

    def __init__(self) -> None:
        self._messages = tempfile.TemporaryFile()  # noqa: SIM115
        self._provenance: dict[str, Any] | None = None
        command = [sys.executable, "-c", _START, str(os.getpid()), *map(str, sys.path)]
        try:
            # Its own session keeps the terminal's Ctrl-C from it, which would look like a crash.
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._messages,
                start_new_session=True,
            )
        except OSError as error:
            raise BackendError(f"a process for the runs cannot be started: {error}") from None
        self._tasks, self._answers = (
            cast(IO[bytes], self.process.stdin),
            cast(IO[bytes], self.process.stdout),
        )

    def solve_packed(self, packed: PackedTask) -> TaskResult:
        started = time.perf_counter()
        try:
            self._provenance = self._provenance or pickle.load(self._answers)
            pickle.dump(packed, self._tasks)
            self._tasks.flush()
            answer: TaskResult = pickle.load(self._answers)
        except (EOFError, OSError, pickle.UnpicklingError):
            status = self.process.wait()
            if self._provenance is None or status >= 0:
                raise BackendError(
                    f"the process that starts the runs failed: {self._last_message()}"
                ) from None
            answer = failed("crashed", f"its supervisor was ended by signal {-status}", started)
        answer.provenance = self._provenance or {}
        return answer

    def close(self) -> None:
        """Wait for a process that was told to end. A second signal would interrupt its clean-up."""
        self.process.wait()
        for file in (self._tasks, self._answers, self._messages):
            with suppress(OSError):
                file.close()

    def _last_message(self) -> str:
        self._messages.seek(0)
        return self._messages.read().decode(errors="replace").strip().rpartition("\n")[2] or "it was stopped"

"""Where the runs of a campaign are made."""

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

from stackroute.bench.attempt import Answer, Task, attempt, failed
from stackroute.bench.provenance import provenance
from stackroute.bench.sharing import shares
from stackroute.bench.supervision import Order
from stackroute.errors import BackendError

_START = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from stackroute.bench.launcher import serve; serve(int(sys.argv[1]))"
)


class Workers(Protocol):
    def capacity(self) -> int:
        """How many calls of `solve` should be under way at once."""

    def solve(self, task: Task) -> Answer:
        """Wait for one run. An error means that the workers failed, and says nothing about the run."""

    def close(self) -> None:
        """End the runs that are under way."""


class ThisProcess:
    """For solvers and separators that no other process can import. Nothing guards against a crash."""

    def capacity(self) -> int:
        return 1

    def solve(self, task: Task) -> Answer:
        answer = attempt(task)
        answer.provenance = self._provenance
        return answer

    def close(self) -> None:
        """A run here has ended by the time that anyone can ask."""

    @cached_property
    def _provenance(self) -> dict[str, Any]:
        return provenance()


class ThisMachine:
    """Keeps a launcher for each run that is under way at once. All together get at most `megabytes`."""

    def __init__(self, jobs: int = 1, megabytes: float = math.inf) -> None:
        self._shares = shares(jobs, megabytes)
        self._lock = threading.Lock()
        self._all: list[_Launcher] = []
        self._idle: list[_Launcher] = []
        self._closed = False

    def capacity(self) -> int:
        return self._shares.at_once

    def solve(self, task: Task) -> Answer:
        return self.carry_out(Order.of(task))

    def carry_out(self, order: Order) -> Answer:
        launcher = self._idle_launcher()
        answer = launcher.carry_out(order._replace(share=self._shares.megabytes))
        with self._lock:
            self._require_open()
            self._idle.append(launcher)
        return answer

    def close(self) -> None:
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
    def __init__(self) -> None:
        self._messages = tempfile.TemporaryFile()  # noqa: SIM115
        self._provenance: dict[str, Any] | None = None
        command = [sys.executable, "-c", _START, str(os.getpid()), *map(str, sys.path)]
        try:
            # In a session of its own, Ctrl-C at the terminal cannot pass for a crash.
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._messages,
                start_new_session=True,
            )
        except OSError as error:
            raise BackendError(f"a process for the runs cannot be started: {error}") from None
        self._orders, self._answers = (
            cast(IO[bytes], self.process.stdin),
            cast(IO[bytes], self.process.stdout),
        )

    def carry_out(self, order: Order) -> Answer:
        started = time.perf_counter()
        try:
            self._provenance = self._provenance or pickle.load(self._answers)
            pickle.dump(order, self._orders)
            self._orders.flush()
            answer: Answer = pickle.load(self._answers)
        except (EOFError, OSError, pickle.UnpicklingError):
            status = self.process.wait()
            if self._provenance is None or status >= 0:
                raise BackendError(f"the process that starts the runs failed: {self._complaint()}") from None
            answer = failed("crashed", f"its supervisor was ended by signal {-status}", started)
        answer.provenance = self._provenance or {}
        return answer

    def close(self) -> None:
        """For a process that has ended, or has been told to. A second signal would cut its tidying short."""
        self.process.wait()
        for file in (self._orders, self._answers, self._messages):
            with suppress(OSError):
                file.close()

    def _complaint(self) -> str:
        self._messages.seek(0)
        return self._messages.read().decode(errors="replace").strip().rpartition("\n")[2] or "it was stopped"

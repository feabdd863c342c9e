"""A release of stackroute in a process of its own, which stays alive between solves."""

import json
import os
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from stackroute import BackendError


class Measurement(NamedTuple):
    """One solve. Times are seconds, and `vehicles` is `None` unless vehicles come first."""

    status: str
    cpu: float = 0.0
    wall: float = 0.0
    vehicles: int | None = None
    cost: float | None = None
    bound: float | None = None
    iterations: int | None = None
    error: str | None = None

    @property
    def proved(self) -> bool:
        """Whether the solve proved optimality or infeasibility."""
        return self.status in ("optimal", "infeasible")


class Release:
    """The stackroute that the interpreter `python` imports. `package` is its folder."""

    def __init__(self, python: str) -> None:
        self._python = python
        self._start()

    def solve(self, **task: Any) -> Measurement:
        """Return the measurement of one solve. A process that dies gives a failed one, and is replaced."""
        with suppress(BrokenPipeError):
            print(json.dumps(task), file=self._process.stdin, flush=True)
        if line := self._process.stdout.readline():
            return Measurement(**json.loads(line))
        status = self._process.wait()
        self.close()
        self._start()
        return Measurement("failed", error=f"the process ended with status {status}")

    def close(self) -> None:
        """End the process."""
        with suppress(BrokenPipeError), self._process:
            self._process.kill()

    def _start(self) -> None:
        # With PYTHONPATH, both sides could import the same code.
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        self._process = subprocess.Popen(
            [self._python, "-P", Path(__file__).with_name("worker.py")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=environment | {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1"},
        )
        try:
            self.package = json.loads(self._process.stdout.readline())["package"]
        except ValueError:
            self.close()
            raise BackendError(f"{self._python} cannot run stackroute") from None

"""Runs on Dask distributed. Problems and results travel as messages, so no folder is shared."""

import math
import secrets
import time
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

from stackroute.bench.attempt import Answer, Task, failed
from stackroute.bench.supervision import Order
from stackroute.bench.workers import ThisMachine
from stackroute.errors import BackendError

# Enough waiting tasks for an adaptive cluster to see that it should grow.
_LEAST_BACKLOG = 32
_SECONDS_BETWEEN_COUNTS = 5.0

# On a worker: the launchers of each campaign that it serves.
_MACHINES: dict[str, ThisMachine] = {}


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise BackendError("--scheduler needs Dask; install stackroute with its extra [dask]") from None
        self._dask: Any = distributed
        self._address = address
        try:
            self._client = self._dask.Client(address, set_as_default=False, direct_to_workers=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise BackendError(f"the Dask scheduler at {address!r} cannot be reached: {error}") from None
        self._campaign = secrets.token_hex(8)
        self._threads, self._next_count = 0, 0.0

    def capacity(self) -> int:
        if time.monotonic() >= self._next_count:
            # If the scheduler is lost, the runs under way will say so.
            with suppress(Exception):
                self._threads = sum(self._client.nthreads().values())
            self._next_count = time.monotonic() + _SECONDS_BETWEEN_COUNTS
        return max(_LEAST_BACKLOG, 2 * self._threads)

    def solve(self, task: Task) -> Answer:
        started = time.perf_counter()
        try:
            order = Order.of(task)
            arguments = (self._campaign, order.task, order.seconds, order.megabytes)
            future = self._client.submit(solve_on_worker, *arguments, pure=False)
            answer: Answer = future.result()
        except self._dask.KilledWorker:
            return failed("crashed", "each worker that took this run died", started)
        except (Exception, CancelledError) as error:
            cause = " ".join(str(error).split()) or type(error).__name__
            raise BackendError(f"the cluster at {self._address!r} failed: {cause}") from None
        return answer

    def close(self) -> None:
        # Dask cannot cancel a task that has begun, so its process is ended here.
        with suppress(Exception):
            if self._client.status == "running":
                self._client.run(_leave, self._campaign, on_error="ignore", callback_timeout=10)
        self._client.close()


def solve_on_worker(campaign: str, task: bytes, seconds: float, megabytes: float) -> Answer:
    from distributed import get_worker

    if campaign not in _MACHINES:
        # Several workers may share a host, and then only Dask knows what is this one's.
        worker = get_worker()
        allowed = (worker.memory_manager.memory_limit or math.inf) / 1e6
        _MACHINES.setdefault(campaign, ThisMachine(worker.state.nthreads, allowed))
    return _MACHINES[campaign].carry_out(Order(task, seconds, megabytes))


def _leave(campaign: str) -> None:
    _MACHINES.setdefault(campaign, ThisMachine()).close()

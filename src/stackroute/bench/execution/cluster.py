"""Runs on Dask distributed. Problems and results travel as messages, so no folder is shared."""

import math
import pickle
import secrets
import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

from stackroute.bench.execution.dask_versions import dask_mismatch
from stackroute.bench.execution.provenance import CodeVersion, code_version
from stackroute.bench.execution.supervision import PackedTask
from stackroute.bench.execution.task import Task, TaskResult, failed
from stackroute.bench.execution.workers import LocalWorkers
from stackroute.errors import BackendError

# Enough waiting tasks for an adaptive cluster to see that it should grow.
_LEAST_BACKLOG = 32
_SECONDS_BETWEEN_COUNTS = 5.0
_SECONDS_FOR_A_REPLY = 60

# On a worker, by campaign: the launchers, and the version of the code that they load.
_SERVED: dict[str, tuple[LocalWorkers, CodeVersion]] = {}


class DaskWorkers:
    """The workers of a Dask scheduler. See `Workers` for the methods.

    Args:
        address: The scheduler's address.
        allow_other_versions: Whether a worker may have other stackroute code than this process.

    Raises:
        BackendError: If Dask is missing, the scheduler cannot be used, or a worker has another version.
    """

    def __init__(self, address: str, allow_other_versions: bool = False) -> None:
        try:
            import distributed
        except ImportError:
            raise BackendError("--scheduler needs Dask; install stackroute with its extra [dask]") from None
        self._dask: Any = distributed
        self._address = address
        self._campaign = secrets.token_hex(8)
        self._version = code_version()
        self._required = None if allow_other_versions else self._version
        self._threads, self._next_count = 0, 0.0
        self._client = self._connect()
        try:
            # Asked now, since a worker with another Dask may die of its first task.
            self._dask_mismatch = dask_mismatch(address)
            self._admit_present_workers()
        except BaseException:
            self.close()
            raise

    def capacity(self) -> int:
        """Return twice the cluster's threads, so that no worker waits for its next task."""
        if time.monotonic() >= self._next_count:
            # If the scheduler is lost, the runs under way will say so.
            with suppress(Exception):
                self._threads = sum(self._client.nthreads().values())
            self._next_count = time.monotonic() + _SECONDS_BETWEEN_COUNTS
        return max(_LEAST_BACKLOG, 2 * self._threads)

    def solve(self, task: Task) -> TaskResult:
        """Make one run on any worker, and wait for it."""
        started = time.perf_counter()
        call = _pickled_call(solve_on_worker, self._campaign, self._required, PackedTask.of(task))
        try:
            answer: TaskResult = self._client.submit(pickle.loads, call, pure=False).result()
        except self._dask.KilledWorker:
            causes = filter(None, ("each worker that took this run died", self._dask_mismatch))
            answer = failed("crashed", "; ".join(causes), started)
            # The dead worker reported no commit. Without one, `redo` would take the run for another commit's.
            answer.provenance = {"commit": self._version.commit}
        except (Exception, CancelledError) as error:
            raise self._failure(error) from None
        return answer

    def close(self) -> None:
        """End this campaign's runs on the workers, and disconnect."""
        # Dask cannot cancel a task that has begun, so its process is ended here.
        with suppress(Exception):
            if self._client.status == "running":
                call = _pickled_call(end_campaign_on_worker, self._campaign)
                self._client.run(pickle.loads, call, on_error="ignore", callback_timeout=10)
        self._client.close()

    def _connect(self) -> Any:
        try:
            return self._dask.Client(self._address, set_as_default=False, direct_to_workers=False)
        except Exception as error:  # A scheduler of another version fails in many ways.
            has_answered = not isinstance(error, OSError) or isinstance(
                error, self._dask.comm.CommClosedError
            )
            cause = dask_mismatch(self._address) if has_answered else None
            verb = "used" if has_answered else "reached"
            raise BackendError(
                f"the Dask scheduler at {self._address!r} cannot be {verb}: {cause or _one_line(error)}"
            ) from None

    def _admit_present_workers(self) -> None:
        """Fail before the first run. A worker that joins later is checked when it gets a task."""
        call = _pickled_call(code_version)
        try:
            replies = self._client.run(
                pickle.loads, call, on_error="return", callback_timeout=_SECONDS_FOR_A_REPLY
            )
        except TimeoutError:
            return  # A worker is busy or hangs. Its tasks are checked all the same.
        except Exception as error:
            raise self._failure(error) from None
        for worker, reply in sorted(replies.items()):
            if isinstance(reply, CodeVersion):
                _require_version(worker, reply, self._required)
            # A worker that cannot be reached is the scheduler's concern.
            elif not isinstance(reply, OSError):
                raise self._failure(reply, f"the worker {worker}")

    def _failure(self, error: BaseException, worker: str = "a worker") -> BackendError:
        if isinstance(error, BackendError):
            return BackendError(str(error))
        cause = _one_line(error)
        if isinstance(error, ImportError | AttributeError) and "stackroute" in cause:
            return BackendError(
                f"{worker} has no stackroute, or a version that cannot take this one's runs ({cause}); "
                f"install {self._version} there"
            )
        causes = "; ".join(filter(None, (cause, self._dask_mismatch or dask_mismatch(self._address))))
        return BackendError(f"the cluster at {self._address!r} failed: {causes}")


def solve_on_worker(campaign: str, required: CodeVersion | None, packed: PackedTask) -> TaskResult:
    """Make one run of `campaign` on this Dask worker.

    Raises:
        BackendError: If a version is `required`, and this worker has another.
    """
    from distributed import get_worker

    worker = get_worker()
    if campaign not in _SERVED:
        # Several workers may share a host, and then only Dask knows this one's share of the memory.
        megabytes = (worker.memory_manager.memory_limit or math.inf) / 1e6
        _SERVED.setdefault(campaign, (LocalWorkers(worker.state.nthreads, megabytes), code_version()))
    workers, version = _SERVED[campaign]
    _require_version(worker.address, version, required)
    return workers.solve_packed(packed)


def end_campaign_on_worker(campaign: str) -> None:
    """End a campaign's runs on this Dask worker. Its entry stays, so that a task which is late is refused."""
    _SERVED.setdefault(campaign, (LocalWorkers(), code_version()))[0].close()


def _require_version(worker: str, version: CodeVersion, required: CodeVersion | None) -> None:
    if required and not version.matches(required):
        raise BackendError(
            f"the worker {worker} has {version}, but the campaign has {required}; "
            "install the same there, or give --allow-other-versions"
        )


def _pickled_call(function: Callable[..., object], *arguments: object) -> bytes:
    """Return bytes that `pickle.loads` turns into the result of the call.

    Dask unpickles a task on the scheduler, and gives no useful error if a worker cannot. With `pickle.loads`
    as the task, the scheduler needs no stackroute, and a worker without ours raises an ordinary error.
    """

    class Call:
        def __reduce__(self) -> tuple[Callable[..., object], tuple[object, ...]]:
            return function, arguments

    return pickle.dumps(Call())


def _one_line(error: BaseException) -> str:
    return " ".join(str(error).split()) or type(error).__name__

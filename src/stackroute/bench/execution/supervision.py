"""One run in a process of its own, under its limits."""

import faulthandler
import math
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import count
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import NamedTuple, cast

import psutil

from stackroute.bench.execution.memory_shares import within_share
from stackroute.bench.execution.task import Task, TaskResult, failed, run_task

# Forking takes milliseconds where a new interpreter takes a second, but only Linux promises that it is safe.
_FORKS = sys.platform == "linux"
_POLL_SECONDS = 0.05
_POLLS_BETWEEN_TREE_SCANS = 20


class PackedTask(NamedTuple):
    """A pickled task, which only the run's own process unpacks, with its limits.

    Attributes:
        task: The pickled `Task`.
        seconds: The time at which the run is killed.
        megabytes: The memory at which the run is killed.
        share: The memory limit, in megabytes, for a task that has none of its own.
    """

    task: bytes
    seconds: float
    megabytes: float
    share: float = math.inf

    @classmethod
    def of(cls, task: Task) -> "PackedTask":
        """Return `task` packed, with limits a little above the solver's own."""
        limits = (task.keywords.get(name) for name in ("time_limit", "memory_limit"))
        seconds, megabytes = (math.inf if limit is None else limit for limit in limits)
        # The solver stops itself at its limits, and needs some room to hand over its best plan.
        return cls(pickle.dumps(task), 1.1 * seconds + task.grace, 1.1 * megabytes + 50)


def supervise(
    packed: PackedTask, log: Path, private: Sequence[int], still_wanted: Callable[[], bool]
) -> TaskResult:
    """Make one run in a child process, and kill that if it passes its limits.

    Args:
        packed: The task.
        log: The file for the run's standard error.
        private: File descriptors that the run must close.
        still_wanted: Polled during the run.

    Raises:
        SystemExit: When `still_wanted` returns false. The run is killed first.
    """
    context = multiprocessing.get_context("fork") if _FORKS else multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_run, args=(packed, sender, log, private if _FORKS else ()))
    log.write_bytes(b"")
    with receiver, sender:
        process.start()
        try:
            sender.close()
            return _watch(process, receiver, packed, log, still_wanted)
        finally:
            _kill_group(cast(int, process.pid))
            process.kill()
            process.join()
            process.close()


def _last_message(log: Path) -> str:
    lines = log.read_bytes()[-4000:].decode(errors="replace").strip().splitlines()
    fatal = [line for line in lines if line.startswith("Fatal Python error")]
    return f": {(fatal or lines)[-1].strip()[:300]}" if lines else ""


def _watch(
    process: BaseProcess,
    receiver: Connection,
    packed: PackedTask,
    log: Path,
    still_wanted: Callable[[], bool],
) -> TaskResult:
    started, peak, processes = time.perf_counter(), 0.0, []
    for poll in count():
        ended = process.exitcode is not None
        if receiver.poll(_POLL_SECONDS) or ended:
            answer = _received(receiver) or _crash(process, log, started)
            break
        if not still_wanted():
            raise SystemExit
        if poll % _POLLS_BETWEEN_TREE_SCANS == 0:
            processes = _process_tree(cast(int, process.pid))
        peak = max(peak, sum(map(_megabytes, processes)))
        if peak > packed.megabytes:
            answer = failed("out_of_memory", f"killed at {peak:.0f} MB", started)
            break
        if time.perf_counter() - started > packed.seconds:
            answer = failed("hung", f"killed after {packed.seconds:.3g} s", started)
            break
    answer.megabytes = round(max(peak, answer.megabytes or 0.0), 1) or None
    return answer


def _received(receiver: Connection) -> TaskResult | None:
    with suppress(EOFError, OSError):
        if receiver.poll():
            return cast(TaskResult, receiver.recv())
    return None


def _crash(process: BaseProcess, log: Path, started: float) -> TaskResult:
    process.join(5)
    code = process.exitcode or 0
    cause = f"ended with exit status {code}" if code >= 0 else f"ended by signal {-code}"
    if code == -9:
        cause += ", which the system sends when it is out of memory"
    return failed("crashed", cause + _last_message(log), started)


def _process_tree(pid: int) -> list[psutil.Process]:
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        return [process, *process.children(recursive=True)]
    return []


def _megabytes(process: psutil.Process) -> float:
    with suppress(psutil.Error):
        return float(process.memory_info().rss) / 1e6
    return 0.0


def _kill_group(leader: int) -> None:
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(leader, signal.SIGKILL)


def _run(packed: PackedTask, sender: Connection, log: Path, private: Sequence[int]) -> None:
    if sys.platform != "win32":
        os.setsid()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for descriptor in private:
        os.close(descriptor)
    with log.open("ab") as messages:
        os.dup2(messages.fileno(), 2)
    faulthandler.enable(all_threads=False)
    threading.Thread(target=_end_with_supervisor, daemon=True).start()
    answer = run_task(within_share(pickle.loads(packed.task), packed.share))
    answer.megabytes = _peak_megabytes()
    sender.send(answer)


def _end_with_supervisor() -> None:
    cast(BaseProcess, multiprocessing.parent_process()).join()
    _kill_group(os.getpid())
    os._exit(1)


def _peak_megabytes() -> float:
    """The system's own count, which misses no peak between two polls."""
    if sys.platform == "win32":
        return float(psutil.Process().memory_info().peak_wset) / 1e6
    import resource

    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6

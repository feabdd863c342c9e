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

from stackroute.bench.attempt import Answer, Task, attempt, failed
from stackroute.bench.sharing import within_share

# Forking takes milliseconds where a new interpreter takes a second, but only Linux promises that it is safe.
_FORKS = sys.platform == "linux"
_POLL_SECONDS = 0.05
_POLLS_BETWEEN_CENSUSES = 20


class Order(NamedTuple):
    """A task, pickled so that only the run unpacks it, and the limits at which the run is killed.

    `share` is the memory limit, in megabytes, for a task that has none of its own.
    """

    task: bytes
    seconds: float
    megabytes: float
    share: float = math.inf

    @classmethod
    def of(cls, task: Task) -> "Order":
        limits = (task.keywords.get(name) for name in ("time_limit", "memory_limit"))
        seconds, megabytes = (math.inf if limit is None else limit for limit in limits)
        # The solver stops itself at its limits, and needs some room to hand over its best plan.
        return cls(pickle.dumps(task), 1.1 * seconds + task.grace, 1.1 * megabytes + 50)


def supervise(order: Order, log: Path, private: Sequence[int], still_wanted: Callable[[], bool]) -> Answer:
    """The run writes its messages to `log`, and must not hold on to the `private` file descriptors."""
    context = multiprocessing.get_context("fork") if _FORKS else multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_run, args=(order, sender, log, private if _FORKS else ()))
    log.write_bytes(b"")
    with receiver, sender:
        process.start()
        try:
            sender.close()
            return _watch(process, receiver, order, log, still_wanted)
        finally:
            _kill_group(cast(int, process.pid))
            process.kill()
            process.join()
            process.close()


def _last_words(log: Path) -> str:
    lines = log.read_bytes()[-4000:].decode(errors="replace").strip().splitlines()
    fatal = [line for line in lines if line.startswith("Fatal Python error")]
    return f": {(fatal or lines)[-1].strip()[:300]}" if lines else ""


def _watch(
    process: BaseProcess, receiver: Connection, order: Order, log: Path, still_wanted: Callable[[], bool]
) -> Answer:
    started, peak, family = time.perf_counter(), 0.0, []
    for poll in count():
        ended = process.exitcode is not None
        if receiver.poll(_POLL_SECONDS) or ended:
            answer = _received(receiver) or _crash(process, log, started)
            break
        if not still_wanted():
            raise SystemExit
        if poll % _POLLS_BETWEEN_CENSUSES == 0:
            family = _family(cast(int, process.pid))
        peak = max(peak, sum(map(_megabytes, family)))
        if peak > order.megabytes:
            answer = failed("out_of_memory", f"killed at {peak:.0f} MB", started)
            break
        if time.perf_counter() - started > order.seconds:
            answer = failed("hung", f"killed after {order.seconds:.3g} s", started)
            break
    answer.megabytes = round(max(peak, answer.megabytes or 0.0), 1) or None
    return answer


def _received(receiver: Connection) -> Answer | None:
    with suppress(EOFError, OSError):
        if receiver.poll():
            return cast(Answer, receiver.recv())
    return None


def _crash(process: BaseProcess, log: Path, started: float) -> Answer:
    process.join(5)
    code = process.exitcode or 0
    cause = f"ended with exit status {code}" if code >= 0 else f"ended by signal {-code}"
    if code == -9:
        cause += ", which the system sends when it is out of memory"
    return failed("crashed", cause + _last_words(log), started)


def _family(pid: int) -> list[psutil.Process]:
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


def _run(order: Order, sender: Connection, log: Path, private: Sequence[int]) -> None:
    if sys.platform != "win32":
        os.setsid()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for descriptor in private:
        os.close(descriptor)
    with log.open("ab") as messages:
        os.dup2(messages.fileno(), 2)
    faulthandler.enable(all_threads=False)
    threading.Thread(target=_end_with_supervisor, daemon=True).start()
    answer = attempt(within_share(pickle.loads(order.task), order.share))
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

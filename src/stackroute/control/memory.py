"""The memory limit: its default, what counts against it, and what is left of it."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

from stackroute.control.machine import available_megabytes
from stackroute.control.settings import Settings

# The share of the available memory that the default limit allows. The rest is for other programs, and for
# what a solver takes before it has stopped.
_DEFAULT_SHARE = 0.7
# Other programs may grow during a solve. It also ends once its own growth exceeds this share of that growth
# plus the memory still available.
_UTMOST_SHARE = 0.9
# A solve may always take so many megabytes, however full the machine looks.
_LEAST_GROWTH = 100
# Finding a solver's own children means listing all processes.
_SECONDS_BETWEEN_SCANS = 0.5

_solver_processes: set[int] = set()


def limit_megabytes(settings: Settings) -> float:
    """Return the limit on the whole process: by default, what it holds plus a share of what is available."""
    if settings.memory_limit is not None:
        return settings.memory_limit
    return resident_megabytes() + max(_DEFAULT_SHARE * available_megabytes(), _LEAST_GROWTH)


def spare_bytes(settings: Settings) -> float:
    """Return what the process can take beyond what it holds now, which is infinite without a limit."""
    return 1e6 * max(limit_megabytes(settings) - resident_megabytes(), 0.0)


@contextmanager
def counting_process(pid: int) -> Iterator[None]:
    """Count a solver's process and its children against the memory limit, while the block runs."""
    _solver_processes.add(pid)
    try:
        yield
    finally:
        _solver_processes.discard(pid)


class MemoryWatch:
    """A monitor of the memory that the stop token does not see.

    That is the memory of solvers' processes and of other programs, and on Windows all of it.
    """

    def __init__(self, megabytes: float) -> None:
        self._limit, self._at_first = megabytes, resident_megabytes()
        self._descendants: set[int] = set()
        self._next_scan = -math.inf

    def is_exhausted(self) -> bool:
        """Return whether the solve must stop for lack of memory."""
        if math.isinf(self._limit):
            return False
        held = resident_megabytes() + sum(map(resident_megabytes, self._solver_pids()))
        taken = held - self._at_first
        return held > self._limit or (
            taken > _LEAST_GROWTH and taken > _UTMOST_SHARE * (taken + available_megabytes())
        )

    def _solver_pids(self) -> set[int]:
        solvers = _solver_processes.copy()
        if not solvers:
            return solvers
        if time.monotonic() >= self._next_scan:
            self._next_scan = time.monotonic() + _SECONDS_BETWEEN_SCANS
            self._descendants = {pid for solver in solvers for pid in _descendants_of(solver)}
        return solvers | self._descendants


def _descendants_of(pid: int) -> list[int]:
    with suppress(OSError, psutil.Error):
        return [child.pid for child in psutil.Process(pid).children(recursive=True)]
    return []


def resident_megabytes(pid: int | None = None) -> float:
    """Return the memory that a process holds, by default this one, or 0 if that cannot be read."""
    with suppress(OSError, psutil.Error):
        return psutil.Process(pid).memory_info().rss / 1e6
    return 0.0

"""How much more memory the system would give this process."""

import math
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import psutil


class _Hierarchy(NamedTuple):
    """The names that one version of Linux's control groups gives its files."""

    mount: str
    limits: tuple[str, ...]
    usage: str
    caches: tuple[str, ...]


_VERSION_1 = _Hierarchy(
    "sys/fs/cgroup/memory",
    ("memory.limit_in_bytes",),
    "memory.usage_in_bytes",
    ("total_active_file", "total_inactive_file"),
)
_VERSION_2 = _Hierarchy(
    "sys/fs/cgroup", ("memory.max", "memory.high"), "memory.current", ("active_file", "inactive_file")
)
# Version 1 spells "no limit" as a number near 2⁶³.
_NO_LIMIT = 2**62


def available_megabytes() -> float:
    """Return the memory to be had without swapping, within any limit of a container, a job or `ulimit -v`."""
    return min(_in_machine(), _in_address_space(), *_in_control_groups(Path("/"))) / 1e6


def _in_machine() -> float:
    with suppress(OSError):  # a sandbox may have no /proc
        return psutil.virtual_memory().available
    return math.inf


def _in_address_space() -> float:
    if sys.platform == "linux":
        with suppress(OSError, psutil.Error):
            process = psutil.Process()
            if (limit := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
                return limit - process.memory_info().vms
    return math.inf


def _in_control_groups(root: Path) -> Iterator[float]:
    """Yield the bytes left in our control group and in each above it, since those bind too."""
    for line in _text(root / "proc/self/cgroup").splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers or "memory" in controllers.split(","):
            names, group = _VERSION_1 if controllers else _VERSION_2, PurePosixPath(path.lstrip("/"))
            yield from (_in_group(root / names.mount / each, names) for each in (group, *group.parents))


def _in_group(folder: Path, names: _Hierarchy) -> float:
    limit = min(_number(_text(folder / name), _NO_LIMIT) for name in names.limits)
    if limit >= _NO_LIMIT:
        return math.inf
    entries = (line.partition(" ") for line in _text(folder / "memory.stat").splitlines())
    # The system drops cached files before it kills anything.
    cached = sum(_number(value, 0) for name, _, value in entries if name in names.caches)
    return limit - max(_number(_text(folder / names.usage), 0) - cached, 0)


def _text(path: Path) -> str:
    with suppress(OSError):
        return path.read_text(encoding="utf-8", errors="surrogateescape")
    return ""


def _number(text: str, otherwise: int) -> int:
    return int(text) if text.strip().isdecimal() else otherwise

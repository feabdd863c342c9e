"""Divides a machine's memory among its runs. A share is not a setting, so no fingerprint includes it."""

import dataclasses
import math
from typing import NamedTuple

from stackroute.bench.definition.solver_config import OUR_SOLVER
from stackroute.bench.execution.task import Task
from stackroute.control import Settings
from stackroute.control.memory import spare_bytes

# A run and its launcher, with the solvers loaded and room for a small problem.
_LEAST_MEGABYTES = 300.0


class MemoryShares(NamedTuple):
    """How many runs go at once, and the megabytes of each."""

    at_once: int
    megabytes: float


def memory_shares(jobs: int, ceiling: float = math.inf) -> MemoryShares:
    """Return how many of `jobs` runs fit in memory at once, and the megabytes of each.

    Together they get what one solve gets by default, or `ceiling` megabytes if that is less.
    """
    if jobs == 1 and math.isinf(ceiling):
        return MemoryShares(1, math.inf)
    megabytes = min(spare_bytes(Settings()) / 1e6, ceiling)
    at_once = max(1, int(min(jobs, megabytes / _LEAST_MEGABYTES)))
    return MemoryShares(at_once, max(megabytes / jobs, _LEAST_MEGABYTES))


def within_share(task: Task, megabytes: float) -> Task:
    """Return `task` with `megabytes` as its memory limit, if it is for our solver and has no limit."""
    if task.solver != OUR_SOLVER or task.keywords["memory_limit"] is not None or math.isinf(megabytes):
        return task
    return dataclasses.replace(task, keywords={**task.keywords, "memory_limit": megabytes})

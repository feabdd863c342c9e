"""Runs on one machine share its memory. A share is no setting, so it is no part of what names a run."""

import dataclasses
import math
from typing import NamedTuple

from stackroute.bench.attempt import Task
from stackroute.bench.entrant import OUR_SOLVER
from stackroute.control import Settings
from stackroute.control.memory import spare_bytes

# A run and its launcher, with the solvers loaded and room for a small problem.
_LEAST_MEGABYTES = 300.0


class Shares(NamedTuple):
    at_once: int
    megabytes: float


def shares(jobs: int, ceiling: float = math.inf) -> Shares:
    """Divides what one solve would take by default, or `ceiling` megabytes if that is less."""
    if jobs == 1 and math.isinf(ceiling):
        return Shares(1, math.inf)
    megabytes = min(spare_bytes(Settings()) / 1e6, ceiling)
    at_once = max(1, int(min(jobs, megabytes / _LEAST_MEGABYTES)))
    return Shares(at_once, max(megabytes / jobs, _LEAST_MEGABYTES))


def within_share(task: Task, megabytes: float) -> Task:
    """A limit that was given stands, and another solver may not know the keyword."""
    if task.solver != OUR_SOLVER or task.keywords["memory_limit"] is not None or math.isinf(megabytes):
        return task
    return dataclasses.replace(task, keywords={**task.keywords, "memory_limit": megabytes})

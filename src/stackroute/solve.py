"""One solve, from the keywords to the checked result."""

import dataclasses
import math
from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path

from stackroute import models
from stackroute.backends import load_backend
from stackroute.checker import inspect_plan
from stackroute.conclusion import conclude
from stackroute.control import Outcome, Progress, Run, Settings, StopToken
from stackroute.control.interruptible import call_interruptibly
from stackroute.errors import InputError, UnsupportedError
from stackroute.instances import read_plan
from stackroute.methods import Method as Method
from stackroute.methods import choose_method, method_named
from stackroute.problem import Plan, Problem, Result
from stackroute.reasons import evident_infeasibility
from stackroute.separation import Separator


def solve(
    problem: Problem,
    *,
    method: str = "auto",
    formulation: str = "M3",
    cuts: str | Sequence[str] = "all",
    separators: Sequence[Separator] = (),
    maxflow: str = "native",
    backend: str | None = None,
    time_limit: float | None = 60.0,
    memory_limit: float | None = None,
    iterations: int | None = None,
    threads: int = 1,
    seed: int = 0,
    start: Plan | Result | str | PathLike[str] | None = None,
    write_model: str | PathLike[str] | None = None,
    progress: Callable[[Progress], None] | None = None,
    paths: str = "ng",
    ng_size: int = 10,
    loading_in: str = "pricing",
    kappa: int | None = None,
    without: str | Sequence[str] = (),
    allow_unserved: bool = False,
) -> Result:
    """Find a plan and, where an exact method applies, prove it optimal. The keywords mirror the flags.

    Ctrl-C does not raise: the best plan so far comes back with `stopped_by="interrupt"`.
    `progress` is called from a worker thread.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"solve needs a Problem, such as read() returns (got {type(problem).__name__})")
    keywords = locals()
    settings = Settings(**{field.name: keywords[field.name] for field in dataclasses.fields(Settings)})
    stop = StopToken(_or_unlimited(settings.time_limit), _or_unlimited(settings.memory_limit))
    name, choice = choose_method(problem, settings)
    if settings.backend is not None:
        load_backend(settings.backend)
    run = Run(settings, stop, _checked_start(problem, start), progress or (lambda _: None))
    if settings.write_model is not None:
        _write_model(problem, settings, settings.write_model, name)

    reasons = evident_infeasibility(problem)
    if reasons or not problem.requests:
        outcome = Outcome(None if reasons else Plan(), proved=True)
    else:
        outcome = call_interruptibly(lambda: method_named(name)(problem, run), stop)
    if choice:
        outcome.statistics["choice"] = choice
    return conclude(problem, run, name, outcome, reasons)


def _checked_start(problem: Problem, start: Plan | Result | str | PathLike[str] | None) -> Plan | None:
    if start is None:
        return None
    if isinstance(start, Result):
        if start.plan is None:
            raise InputError(f"the starting result holds no plan: its status is {start.status}")
        start = start.plan
    verdict = inspect_plan(problem, read_plan(start, problem) if isinstance(start, str | PathLike) else start)
    if verdict.violations:
        more = f" (and {len(verdict.violations) - 1} more)" if len(verdict.violations) > 1 else ""
        raise InputError(f"the starting plan is not legal: {verdict.violations[0]}{more}")
    return verdict.plan


def _write_model(problem: Problem, settings: Settings, path: Path, method: str) -> None:
    if method != "branch-and-cut" or not problem.requests:
        cause = "a problem without requests" if method == "branch-and-cut" else f"the {method} method"
        raise UnsupportedError(f"{cause} has no model to write; only branch-and-cut builds one")
    models.write_formulation(problem, settings, path)


def _or_unlimited(limit: float | None) -> float:
    return math.inf if limit is None else limit

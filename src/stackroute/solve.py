"""One solve, from the keywords to the checked result."""

import dataclasses
import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path

from stackroute import files, models
from stackroute.backends import load_backend
from stackroute.backends.session import SolverSession
from stackroute.checker import inspect_plan
from stackroute.control import Outcome, Progress, Run, Settings, StopToken
from stackroute.control.ctrl_c import on_ctrl_c
from stackroute.control.interruptible import call_interruptibly
from stackroute.control.memory import MemoryWatch, limit_megabytes
from stackroute.control.overflow import refusing_overflow
from stackroute.errors import InputError, UnsupportedError
from stackroute.input_warnings import collecting_warnings, warn
from stackroute.instances import read_plan
from stackroute.instances.vroom.plain_shipments import UNSERVED_HINT, ranks_by_allow_unserved
from stackroute.problem import Plan, Problem, Result, RouteRule
from stackroute.problem.request import notes_by_request
from stackroute.report.notebook import with_view
from stackroute.separation import Separator
from stackroute.solving.history import History
from stackroute.solving.methods import choose_method
from stackroute.solving.own_start import legal_start
from stackroute.solving.reasons import evident_infeasibility, solve_or_explain
from stackroute.solving.results import build_result, require_own_value
from stackroute.solving.unserved import serve_most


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
    route_rules: Sequence[RouteRule] = (),
) -> Result:
    """Find a plan and, where an exact method applies, prove it optimal.

    Ctrl-C does not raise: the best plan so far comes back with `stopped_by="interrupt"`.

    Args:
        problem: The problem, built directly or returned by `read`.
        method: `auto`, `heuristic`, `genetic`, `branch-and-cut`, `branch-and-price` or `enumeration`.
            `auto` finds a plan at once, and gives the remaining time to the best exact method.
        formulation: The model of branch-and-cut: `M1`, `M2` or `M3` for one vehicle, or `three-index`.
        cuts: The cut families of M1 to M3: `all`, `none`, or some of `pdtsp`, `rounded`, `lifo`, `conflict`.
        separators: Further cut families for M1 to M3, as functions from a `Point` to violated cuts.
        maxflow: The maximum flow code that separation uses: `native` or `networkx`.
        backend: The LP and MIP solver: `scip`, `gurobi`, `highs`, `pulp` or `pulp:NAME`. By default each
            method takes its own.
        time_limit: Seconds, or `None` for no limit.
        memory_limit: Megabytes for the whole process, or `math.inf` for no limit. By default it is a share of
            what is available.
        iterations: The heuristic's iterations. With the seed, it makes the heuristic's plan repeatable.
        threads: The most threads to search with.
        seed: The seed of all random choices.
        start: A legal plan to improve, or a result, or the path of a file that holds one. By default it is
            the problem's `starting_plan`.
        write_model: A `.lp` or `.mps` file to which branch-and-cut writes its model before it solves.
        progress: A function that is called with each `Progress`, from a worker thread.
        paths: The routes that branch-and-price prices: `elementary`, `ng` or `cyclic`.
        ng_size: The size of the neighbourhoods of ng-routes.
        loading_in: Where branch-and-price enforces LIFO: `pricing`, `master` or `hybrid`.
        kappa: With `hybrid`, how many items at the top of a stack the pricing keeps in order.
        without: Techniques of branch-and-price to switch off, in order to measure them.
        allow_unserved: Whether to serve as many requests as possible, and list the rest in `unserved`.
        route_rules: Functions of a `Route` that return `None` to forbid it, or else an extra cost of 0 or
            more. They are added to the problem's own, and their costs are part of `cost` and `bound`.

    Returns:
        The status, the best plan, which has passed the checker, and a proved bound if there is one.

    Raises:
        InputError: If a setting or the starting plan is not valid.
        UnsupportedError: If the method cannot honour a feature of the problem.
        BackendError: If the backend is missing, unlicensed or fails.
        InternalError: If the checker contradicts a method, which is a bug.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"solve needs a Problem, such as read() returns (got {type(problem).__name__})")
    keywords = locals()
    if route_rules:
        added = problem.replace(route_rules=route_rules).route_rules or ()
        problem = problem.replace(route_rules=(*(problem.route_rules or ()), *added))
    settings = Settings(**{field.name: keywords[field.name] for field in dataclasses.fields(Settings)})
    megabytes = limit_megabytes(settings)
    settings, memory = settings.replace(memory_limit=megabytes), MemoryWatch(megabytes)
    stop = StopToken(math.inf if settings.time_limit is None else settings.time_limit, megabytes)
    history = History(stop, progress, vehicles_first=problem.objective == "vehicles-then-cost")
    with on_ctrl_c(stop.interrupt), SolverSession() as session:
        name = choose_method(problem, settings)[0]
        if settings.backend is not None:
            session.run(load_backend, settings.backend)
        if start is None:
            start, doubt = legal_start(problem, settings.allow_unserved)
            if doubt:
                warn(doubt)
                problem = problem.replace(warnings=[*problem.warnings, doubt])
        elif isinstance(start, str | PathLike):
            with collecting_warnings() as doubts:
                start = read_plan(start, problem)
            problem = problem.replace(warnings=[*problem.warnings, *map(str, doubts)]) if doubts else problem
        run = Run(settings, stop, _checked_start(problem, start, settings.allow_unserved), history)
        if settings.write_model is not None:
            _write_model(problem, settings, settings.write_model, name)
        result = call_interruptibly(lambda: session.run(_result, problem, run, name), stop, memory)
        result = history.added_to(result).replace(notes=notes_by_request(problem.requests))
    if stop.reason() == "interrupt":
        result = result.replace(stopped_by="interrupt")
    return with_view(problem, result)


def _result(problem: Problem, run: Run, method: str) -> Result:
    with refusing_overflow(problem):
        if run.settings.allow_unserved:
            return serve_most(problem, run, _run_method)
        reasons = evident_infeasibility(problem, run.stop)
        if reasons:
            outcome = Outcome(None, proved=True)
        elif not problem.required_requests and not (problem.requests and problem.available_vehicles):
            outcome = Outcome(Plan(), proved=True, bound=sum(r.penalty or 0.0 for r in problem.requests))
        else:
            method, outcome, reasons = solve_or_explain(problem, run, _run_method)
        result = build_result(problem, run, method, outcome, reasons)
        if result.status == "infeasible" and ranks_by_allow_unserved(problem):
            return result.replace(reasons=[*result.reasons, UNSERVED_HINT])
        return result


def _run_method(problem: Problem, run: Run) -> tuple[str, Outcome]:
    name, choice, method = choose_method(problem, run.settings)
    try:
        outcome = method(problem, run)
    except MemoryError:
        outcome = Outcome(run.start, stopped_by="memory_limit")
    require_own_value(name, outcome)
    if choice:
        outcome.statistics["choice"] = choice
    return name, outcome


def _checked_start(problem: Problem, start: Plan | Result | None, partial: bool) -> Plan | None:
    if start is None:
        return None
    if isinstance(start, Result):
        if start.plan is None:
            raise InputError(f"the starting result holds no plan: its status is {start.status}")
        start = start.plan
    verdict = inspect_plan(problem, start, allow_unserved=partial)
    if verdict.violations:
        more = f" (and {len(verdict.violations) - 1} more)" if len(verdict.violations) > 1 else ""
        raise InputError(f"the starting plan is not legal: {verdict.violations[0]}{more}")
    return verdict.plan


def _write_model(problem: Problem, settings: Settings, path: Path, method: str) -> None:
    if method != "branch-and-cut" or not problem.requests:
        cause = "a problem without requests" if method == "branch-and-cut" else f"the {method} method"
        raise UnsupportedError(f"{cause} has no model to write; only branch-and-cut builds one")
    files.require_writable(path)
    # Half a model is of no use, so no limit cuts the writing short. Ctrl-C does, and leaves no file.
    with suppress(KeyboardInterrupt), on_ctrl_c(_give_up), refusing_overflow(problem):
        models.write_formulation(problem, settings, path)


def _give_up() -> None:
    raise KeyboardInterrupt

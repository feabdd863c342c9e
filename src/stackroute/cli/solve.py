"""`stackroute solve`."""

import time
from typing import TYPE_CHECKING, Any

import click

from stackroute.cli.exit_status import ExitStatus
from stackroute.cli.lifetime import ending_on_ctrl_c
from stackroute.cli.method_options import method_options
from stackroute.cli.problem_options import problem_options
from stackroute.cli.solver_options import solver_options
from stackroute.input_warnings import collecting_warnings

if TYPE_CHECKING:
    from stackroute.problem import Result

# When reading has used up the limit, it is missed anyway, and a quick plan is better than none.
_LEAST_SECONDS = 0.2
# Kept back for Python's own start and end, and for checking and writing the plan.
_INTERPRETER_SECONDS, _SECONDS_PER_REQUEST = 0.25, 3e-4


@click.command()
@click.argument("source", metavar="PROBLEM")
@problem_options
@method_options
@click.option("--start", metavar="PLAN", help="Start from this result or route file.")
@click.option(
    "--write-model", metavar="FILE", help="Write the branch-and-cut model (.lp or .mps), then solve."
)
@solver_options
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON, and nothing else.")
@click.option(
    "-o",
    "--output",
    "outputs",
    metavar="FILE",
    multiple=True,
    help="Write the stops as .csv, .xlsx or .geojson, or else the result as JSON. May be repeated.",
)
@click.option(
    "--output-format",
    type=click.Choice(["stackroute", "vroom"]),
    default="stackroute",
    help="The form of the JSON result. VROOM's is printed, unless -o names a file for it.",
)
@click.option(
    "--report",
    "reports",
    metavar="FILE",
    multiple=True,
    help="Write a report: .html, .png or .svg. May be repeated.",
)
@click.option("--quiet", is_flag=True, help="Show no progress and no plan.")
def solve(
    source: str,
    shape: dict[str, Any],
    as_json: bool,
    outputs: tuple[str, ...],
    reports: tuple[str, ...],
    quiet: bool,
    output_format: str,
    **settings: Any,
) -> int:
    """Find a plan, a bound and a status.

    PROBLEM is a file or a built-in name, R00 to R19.
    """
    started = time.monotonic()
    with ending_on_ctrl_c():
        from stackroute.cli.live_progress import live_progress
        from stackroute.cli.result_outputs import ResultOutputs
        from stackroute.control.ctrl_c import on_ctrl_c
        from stackroute.instances import read_plan
        from stackroute.solve import solve as solve_problem

        destinations = ResultOutputs(
            outputs, reports, as_json=as_json, quiet=quiet, output_format=output_format
        )
        problem = destinations.read_problem(source, shape, settings["write_model"], settings["start"])
        if settings["start"] is not None:
            with collecting_warnings(strict=shape["strict"]) as doubts:
                settings["start"] = read_plan(settings["start"], problem, encoding=shape["encoding"])
            problem = problem.replace(warnings=[*problem.warnings, *map(str, doubts)]) if doubts else problem
    interrupts: list[bool] = []
    with on_ctrl_c(lambda: interrupts.append(True)):
        with live_progress(enabled=not quiet, started=started) as progress:
            settings["time_limit"] = _time_left(settings["time_limit"], started, len(problem.requests))
            result = solve_problem(problem, progress=progress, **settings)
        destinations.write(problem, result)
    return ExitStatus.INTERRUPTED if interrupts else _exit_status(result)


def _time_left(limit: float, started: float, requests: int) -> float:
    spent = time.monotonic() - started + _INTERPRETER_SECONDS + _SECONDS_PER_REQUEST * requests
    return max(limit - spent, min(limit, _LEAST_SECONDS))


def _exit_status(result: "Result") -> ExitStatus:
    if result.stopped_by == "interrupt":
        return ExitStatus.INTERRUPTED
    return {"infeasible": ExitStatus.INFEASIBLE, "unknown": ExitStatus.NO_PLAN}.get(
        result.status, ExitStatus.OK
    )

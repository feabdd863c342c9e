"""What `solve` and `replan` share: the options for their outputs, and the run up to the exit status."""

import time
from collections.abc import Callable
from typing import TYPE_CHECKING

import click

from stackroute.cli.exit_status import ExitStatus
from stackroute.cli.option_group import Command, with_options

if TYPE_CHECKING:
    from stackroute.cli.result_outputs import ResultOutputs
    from stackroute.problem import Problem, Result

# When reading has used up the limit, it is missed anyway, and a quick plan is better than none.
_LEAST_SECONDS = 0.2
# Kept back for Python's own start and end, and for checking and writing the plan.
_INTERPRETER_SECONDS, _SECONDS_PER_REQUEST = 0.25, 3e-4

_OPTIONS = (
    click.option("--json", "as_json", is_flag=True, help="Print the result as JSON, and nothing else."),
    click.option(
        "-o",
        "--output",
        "outputs",
        metavar="FILE",
        multiple=True,
        help="Write the stops as .csv, .xlsx or .geojson, or else the result as JSON. May be repeated.",
    ),
    click.option(
        "--output-format",
        type=click.Choice(["stackroute", "vroom"]),
        default="stackroute",
        help="The form of the JSON result. VROOM's is printed, unless -o names a file for it.",
    ),
    click.option(
        "--report",
        "reports",
        metavar="FILE",
        multiple=True,
        help="Write a report: .html, .png or .svg. May be repeated.",
    ),
    click.option("--quiet", is_flag=True, help="Show no progress and no plan."),
)


def output_options(command: Command) -> Command:
    """Add `--json`, `-o`, `--output-format`, `--report` and `--quiet` to a command."""
    return with_options(command, _OPTIONS)


def run_and_write(
    search: Callable[..., "Result"],
    problem: "Problem",
    destinations: "ResultOutputs",
    time_limit: float,
    started: float,
) -> ExitStatus:
    """Search with live progress, write the result even after Ctrl-C, and return the exit status.

    Args:
        search: Takes the keywords `progress`, `time_limit` and `allow_unserved`, as `solve` does.
        problem: The problem of the result.
        destinations: Where the result goes.
        time_limit: The seconds for the whole command.
        started: When the command began, by `time.monotonic`.
    """
    from stackroute.cli.live_progress import live_progress
    from stackroute.control.ctrl_c import on_ctrl_c

    interrupts: list[bool] = []
    with on_ctrl_c(lambda: interrupts.append(True)):
        with live_progress(enabled=not destinations.quiet, started=started) as progress:
            seconds = _time_left(time_limit, started, len(problem.requests))
            result = search(progress=progress, time_limit=seconds, **destinations.implied_settings(problem))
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

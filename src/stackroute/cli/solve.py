"""`stackroute solve`."""

import time
from functools import partial
from typing import Any

import click

from stackroute.cli.lifetime import ending_on_ctrl_c
from stackroute.cli.method_options import method_options
from stackroute.cli.problem_options import problem_options
from stackroute.cli.solver_options import solver_options
from stackroute.cli.solver_run import output_options, run_and_write
from stackroute.input_warnings import collecting_warnings


@click.command()
@click.argument("source", metavar="PROBLEM")
@problem_options
@method_options
@click.option("--start", metavar="PLAN", help="Start from this result or route file.")
@click.option(
    "--write-model", metavar="FILE", help="Write the branch-and-cut model (.lp or .mps), then solve."
)
@solver_options
@output_options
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
        from stackroute.cli.result_outputs import ResultOutputs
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
    search = partial(solve_problem, problem, **settings)
    return run_and_write(search, problem, destinations, settings["time_limit"], started)

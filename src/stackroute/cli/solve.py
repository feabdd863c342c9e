"""`stackroute solve`."""

from typing import TYPE_CHECKING, Any

import click

from stackroute.cli.exit_status import ExitStatus
from stackroute.cli.method_options import method_options
from stackroute.cli.problem_options import problem_options
from stackroute.cli.solver_options import solver_options

if TYPE_CHECKING:
    from stackroute.problem import Result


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
@click.option("-o", "--output", metavar="FILE", help="Write the result as JSON to this file.")
@click.option("--quiet", is_flag=True, help="Show no progress and no plan.")
def solve(
    source: str, shape: dict[str, Any], as_json: bool, output: str | None, quiet: bool, **settings: Any
) -> int:
    """Find a plan, a bound and a status.

    PROBLEM is a file or a built-in name, R00 to R19.
    """
    from stackroute import files, instances
    from stackroute.cli.live_progress import live_progress
    from stackroute.cli.result_text import result_text
    from stackroute.solve import solve as solve_problem

    for path in filter(None, (output, settings["write_model"])):
        files.require_distinct(path, source)
        files.require_writable(path)
    problem = instances.read(source, **shape)
    with live_progress(enabled=not quiet) as progress:
        result = solve_problem(problem, progress=progress, **settings)
    # Printed first: if the file cannot be written after all, the plan is not lost.
    try:
        if as_json:
            click.echo(instances.result_json(result).rstrip("\n"))
        elif not quiet:
            click.echo(result_text(problem, result))
    finally:
        if output:
            instances.write_result(result, output)
    return _exit_status(result)


def _exit_status(result: "Result") -> ExitStatus:
    if result.stopped_by == "interrupt":
        return ExitStatus.INTERRUPTED
    return {"infeasible": ExitStatus.INFEASIBLE, "unknown": ExitStatus.NO_PLAN}.get(
        result.status, ExitStatus.OK
    )

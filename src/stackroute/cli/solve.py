"""`stackroute solve`."""

import sys
from contextlib import ExitStack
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
@click.option(
    "-o",
    "--output",
    "outputs",
    metavar="FILE",
    multiple=True,
    help="Write the stops as .csv, .xlsx or .geojson, or else the result as JSON. May be repeated.",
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
    **settings: Any,
) -> int:
    """Find a plan, a bound and a status.

    PROBLEM is a file or a built-in name, R00 to R19.
    """
    from stackroute import instances
    from stackroute.cli.live_progress import live_progress
    from stackroute.cli.outputs import read_sparing, require_free
    from stackroute.cli.result_text import result_text
    from stackroute.report.writing import is_data_file, require_reportable, write_report
    from stackroute.solve import solve as solve_problem

    outputs = tuple(dict.fromkeys(filter(None, outputs)))
    written = [*outputs, *reports, *filter(None, [settings["write_model"]])]
    require_free(written, [source])
    problem = read_sparing(source, shape, written)
    drawn = [*filter(is_data_file, outputs), *reports]
    for path in drawn:
        require_reportable(problem, path)
    with live_progress(enabled=not quiet) as progress:
        result = solve_problem(problem, progress=progress, **settings)
    # Whatever fails, the rest is still tried, so that the plan is not lost. The stack runs backwards.
    with ExitStack() as writes:
        for path in reversed(drawn):
            writes.callback(write_report, problem, result, path)
        for path in outputs:
            if not is_data_file(path):
                writes.callback(instances.write_result, result, path)
        if as_json:
            click.echo(instances.result_json(result).rstrip("\n"))
        elif not quiet:
            click.echo(_encodable(result_text(problem, result)))
    return _exit_status(result)


def _encodable(text: str) -> str:
    """A name that the terminal's code page lacks is spelt with escapes."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)


def _exit_status(result: "Result") -> ExitStatus:
    if result.stopped_by == "interrupt":
        return ExitStatus.INTERRUPTED
    return {"infeasible": ExitStatus.INFEASIBLE, "unknown": ExitStatus.NO_PLAN}.get(
        result.status, ExitStatus.OK
    )

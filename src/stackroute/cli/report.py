"""`stackroute report`."""

from typing import Any

import click

from stackroute.cli.problem_options import problem_options
from stackroute.input_warnings import collecting_warnings


@click.command()
@click.argument("source", metavar="PROBLEM")
@click.argument("plan_file", metavar="PLAN")
@click.option(
    "-o",
    "--output",
    "outputs",
    metavar="FILE",
    required=True,
    multiple=True,
    help="The file to write: .html, .png, .svg, .csv, .xlsx or .geojson. May be repeated.",
)
@problem_options
def report(source: str, plan_file: str, outputs: tuple[str, ...], shape: dict[str, Any]) -> None:
    """Show a plan as a page, a picture or a table.

    PLAN is a result file, a table of stops or a text file of routes. It is checked first, so give the
    flags that shaped the problem when it was solved.
    """
    from stackroute.cli.outputs import read_protecting_inputs, require_free
    from stackroute.errors import InputError
    from stackroute.instances.plans.reading import read_outcome
    from stackroute.report.checking import checked
    from stackroute.report.writing import require_reportable, write_report

    require_free(outputs, [source, plan_file])
    problem = read_protecting_inputs(source, shape, outputs)
    for path in outputs:
        require_reportable(problem, path)
    with collecting_warnings(strict=shape["strict"]) as doubts:
        outcome = read_outcome(plan_file, problem, shape["encoding"])
    try:
        result = checked(problem, outcome)
    except InputError as error:
        raise error.located(plan_file) from None
    result = result.replace(warnings=[*result.warnings, *map(str, doubts)])
    for path in outputs:
        write_report(problem, result, path)

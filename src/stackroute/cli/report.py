"""`stackroute report`."""

from typing import TYPE_CHECKING, Any

import click

from stackroute.cli.problem_options import problem_options

if TYPE_CHECKING:
    from stackroute.problem import Plan, Problem, Result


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
    from stackroute.cli.outputs import read_sparing, require_free
    from stackroute.errors import InputError
    from stackroute.report.checking import checked
    from stackroute.report.writing import require_reportable, write_report

    require_free(outputs, [source, plan_file])
    problem = read_sparing(source, shape, outputs)
    for path in outputs:
        require_reportable(problem, path)
    try:
        result = checked(problem, _read_outcome(plan_file, problem, shape["encoding"]))
    except InputError as error:
        raise error.located(plan_file) from None
    for path in outputs:
        write_report(problem, result, path)


def _read_outcome(path: str, problem: "Problem", encoding: str | None) -> "Result | Plan":
    import dataclasses

    from stackroute.files import read_bytes
    from stackroute.instances import result_file, route_file, stop_table
    from stackroute.instances.json_input import build, load_object, without_format
    from stackroute.instances.source import Source
    from stackroute.problem import Result

    content = read_bytes(path)
    if stop_table.is_stop_table(path, content, encoding):
        return stop_table.read_stop_table(path, content, problem, encoding)
    file = Source(path, encoding, content)
    if not file.is_json:
        return route_file.parse(file, problem)
    fields = without_format(file, load_object(file), result_file.FORMAT)
    if "status" not in fields:
        return result_file.parse_plan(file)
    # As for `check`, a plan may carry notes of its own.
    known = {field.name for field in dataclasses.fields(Result)}
    return build(file, Result, {name: value for name, value in fields.items() if name in known})

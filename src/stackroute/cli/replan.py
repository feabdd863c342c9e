"""`stackroute replan`."""

import dataclasses
import time
from functools import partial
from itertools import product
from typing import Any

import click

from stackroute.cli.lifetime import ending_on_ctrl_c
from stackroute.cli.method_options import method_options
from stackroute.cli.problem_options import problem_options
from stackroute.cli.solver_options import solver_options
from stackroute.cli.solver_run import output_options, run_and_write
from stackroute.errors import InputError
from stackroute.input_warnings import collecting_warnings


@click.command()
@click.argument("source", metavar="PROBLEM")
@click.argument("plan_file", metavar="PLAN")
@click.option("--at", required=True, metavar="TIME", help="Now: 12:00, a date and a time, or a number.")
@click.option("--add", metavar="ORDERS", help="New orders: a spreadsheet or a JSON problem.")
@click.option(
    "--write-problem",
    metavar="FILE",
    help="Write the problem with the new orders as JSON, for check, report and the next replan.",
)
@problem_options
@method_options
@solver_options
@output_options
def replan(
    source: str,
    plan_file: str,
    at: str,
    add: str | None,
    write_problem: str | None,
    shape: dict[str, Any],
    as_json: bool,
    outputs: tuple[str, ...],
    reports: tuple[str, ...],
    quiet: bool,
    output_format: str,
    **settings: Any,
) -> int:
    """Plan the rest of a day anew, with what is done held fixed.

    PLAN has been driven so far, so give the flags that shaped the problem when it was solved.
    The result is a plan for the whole day.
    """
    started = time.monotonic()
    with ending_on_ctrl_c():
        from stackroute import files, instances, replanning
        from stackroute.cli.result_outputs import ResultOutputs
        from stackroute.problem import Plan
        from stackroute.replanning.moment import time_of
        from stackroute.replanning.whole_day import driven_routes

        destinations = ResultOutputs(
            outputs, reports, as_json=as_json, quiet=quiet, output_format=output_format
        )
        problem_files = [write_problem] if write_problem else []
        own_shape, added_shape = _shapes(source, shape) if add else (shape, {})
        problem = destinations.read_problem(source, own_shape, None, plan_file, problem_files)
        with collecting_warnings(strict=shape["strict"]) as doubts:
            plan = instances.read_plan(plan_file, problem, encoding=shape["encoding"])
            try:
                plan = Plan(driven_routes(problem, plan))
            except InputError as error:
                raise error.located(plan_file) from None
            now = time_of(problem, at, plan.routes)
        if add:
            with files.noting_reads() as inputs:
                problem = replanning.add_orders(problem, add, at=now, **added_shape)
            for output, path in product([*destinations.files, *problem_files], inputs):
                files.require_distinct(output, path)
            destinations.require_possible(problem)
        problem = problem.replace(warnings=[*problem.warnings, *map(str, doubts)])
        for path in problem_files:
            instances.write_problem(problem, path)
    search = partial(replanning.replan, problem, plan, at=now, **settings)
    return run_and_write(search, problem, destinations, settings["time_limit"], started)


def _shapes(source: str, shape: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the flags for the problem and for the new orders. Those for orders skip any other format."""
    from stackroute.files import is_file, read_bytes
    from stackroute.instances.detection import detect_format
    from stackroute.orders.options import OrderOptions
    from stackroute.parsing.source import Source, reading
    from stackroute.tables.workbook import is_workbook

    kind = shape["format"]
    if kind is None and is_file(source):
        with reading(source):
            content = read_bytes(source)
            kind = (
                "orders"
                if is_workbook(content)
                else detect_format(Source(source, shape["encoding"], content))
            )
    if kind in ("orders", None):
        return shape, shape | {"sheet": None}
    # Flags for the vehicles stay, so that they are refused rather than passed over.
    for_orders = {field.name for field in dataclasses.fields(OrderOptions)} - {
        "shift_start",
        "shift_end",
        "days",
    }
    return shape | dict.fromkeys(for_orders), shape

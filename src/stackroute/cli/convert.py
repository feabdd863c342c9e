"""`stackroute convert`."""

from typing import Any

import click

from stackroute.cli.problem_options import problem_options
from stackroute.cli.problem_output import checked_outputs, emit_problem, output_option


@click.command()
@click.argument("source", metavar="PROBLEM")
@output_option
@problem_options
def convert(source: str, output: str, shape: dict[str, Any]) -> None:
    """Write any readable problem as stackroute's JSON.

    PROBLEM is a file, or a built-in name from R00 to R19.
    """
    from stackroute.cli.outputs import read_protecting_inputs

    outputs = checked_outputs(output, source, shape["strict"])
    emit_problem(read_protecting_inputs(source, shape, outputs), output, source)

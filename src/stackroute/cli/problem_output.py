"""Where the commands that make a problem file put it."""

from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from stackroute.problem import Problem

output_option = click.option(
    "-o", "--output", default="-", metavar="FILE", help="The JSON file to write. Default: standard output."
)


def emit_problem(problem: "Problem", output: str, source: str | None) -> None:
    from stackroute.files import require_distinct
    from stackroute.instances import problem_json, write_problem

    if output == "-":
        # As bytes, because JSON is UTF-8 whatever the terminal's encoding.
        click.echo(problem_json(problem).encode(), nl=False)
        return
    if source is not None:
        require_distinct(output, source)
    write_problem(problem, output)

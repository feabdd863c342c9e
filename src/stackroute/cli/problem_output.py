"""Where the commands that make a problem file put it."""

from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from stackroute.problem import Problem

output_option = click.option(
    "-o", "--output", default="-", metavar="FILE", help="The JSON file to write. Default: standard output."
)


def checked_outputs(output: str, source: str | None, strict: bool = False) -> list[str]:
    """Return the file to write as a list, once it is known to be free. Standard output gives none."""
    from stackroute.cli.outputs import require_free, warn_of_json

    outputs = [] if output == "-" else [output]
    require_free(outputs, [source] if source else [])
    warn_of_json(outputs, "a problem is written in no other format", strict)
    return outputs


def emit_problem(problem: "Problem", output: str, source: str | None) -> None:
    """Write a problem as JSON to the file `output`, or to standard output if that is "-"."""
    from stackroute.cli.printing import show
    from stackroute.files import require_distinct
    from stackroute.instances import problem_json, write_problem

    if output == "-":
        # As bytes, because JSON is UTF-8 whatever the terminal's encoding.
        show(problem_json(problem).encode())
        return
    if source is not None:
        require_distinct(output, source)
    write_problem(problem, output)

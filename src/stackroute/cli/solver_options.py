"""The options that `solve` and `compare` both pass to each solve."""

import click

from stackroute.cli.option_group import Command, with_options

_OPTIONS = (
    click.option(
        "--maxflow",
        type=click.Choice(["native", "networkx"]),
        default="native",
        help="The max-flow code for routing cuts.",
    ),
    click.option(
        "--time-limit",
        type=click.FloatRange(min=0),
        default=60.0,
        metavar="S",
        help="Seconds for each solve; 60 by default, inf for none.",
    ),
    click.option("--threads", type=click.IntRange(min=1), default=1, metavar="N", help="1 by default."),
    click.option("--seed", type=click.IntRange(min=0), default=0, metavar="N", help="0 by default."),
)


def solver_options(command: Command) -> Command:
    """Add `--maxflow`, `--time-limit`, `--threads` and `--seed` to a command."""
    return with_options(command, _OPTIONS)

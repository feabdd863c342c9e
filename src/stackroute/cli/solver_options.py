"""The options that `solve` and `compare` both pass to each solve."""

from collections.abc import Callable
from typing import TypeVar

import click

_T = TypeVar("_T")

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


def solver_options(command: Callable[..., _T]) -> Callable[..., _T]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command

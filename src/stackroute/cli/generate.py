"""`stackroute generate`."""

from typing import Any

import click

from stackroute.cli.problem_output import emit_problem, output_option


@click.group()
def generate() -> None:
    """Make instances by the recipes of the papers."""


@generate.command()
@click.option(
    "--class",
    "instance_class",
    type=click.Choice(["C1", "C2"], case_sensitive=False),
    metavar="C1|C2",
    default="C1",
    help="C1 (default): items of size 1, stacks of 1 to 3. C2: items of 1 to 10, stacks of 10 to 15.",
)
@click.option("--requests", type=click.IntRange(min=1), default=11, metavar="N", help="Default: 11.")
@click.option("--tsplib", metavar="FILE", help="Use the first 2N + 1 nodes of this file, not random points.")
@click.option("--stacks", type=click.IntRange(min=1), metavar="M", help="Default: drawn from 2 to 4.")
@click.option("--stack-capacity", type=click.FloatRange(min=0), metavar="Q", help="Default: drawn by class.")
@click.option("--seed", type=click.IntRange(min=0), default=0, metavar="N", help="Default: 0.")
@output_option
def pdtspms(output: str, **recipe: Any) -> None:
    """One vehicle with several LIFO stacks, after Côté et al."""
    from stackroute.instances import generate_pdtspms

    emit_problem(generate_pdtspms(**recipe), output, recipe["tsplib"])

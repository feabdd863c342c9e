"""`stackroute generate`."""

import re
from collections.abc import Callable
from typing import Any

import click

from stackroute.cli.problem_output import checked_outputs, emit_problem, output_option


@click.group()
def generate() -> None:
    """Make instances by the recipes of the papers."""


def _emit(generator: Callable[..., Any], recipe: dict[str, Any], output: str) -> None:
    checked_outputs(output, recipe["tsplib"])
    emit_problem(generator(**recipe), output, recipe["tsplib"])


def _class_option(help_text: str) -> Callable[..., Any]:
    classes = click.Choice(["C1", "C2"], case_sensitive=False)
    return click.option(
        "--class", "instance_class", type=classes, metavar="C1|C2", default="C1", help=help_text
    )


def _requests_option(default: int) -> Callable[..., Any]:
    counts = click.IntRange(min=1)
    return click.option("--requests", type=counts, default=default, metavar="N", help=f"Default: {default}.")


def _horizon(text: str) -> tuple[int, int]:
    if found := re.fullmatch(r"\s*(\d{1,12})\s*[-–,]\s*(\d{1,12})\s*", text):
        return int(found[1]), int(found[2])
    raise click.BadParameter(f"{text!r} is not two whole numbers, such as 500-1000.")


_tsplib_option = click.option(
    "--tsplib", metavar="FILE", help="Use the first 2N + 1 nodes of this file, not random points."
)
_seed_option = click.option("--seed", type=click.IntRange(min=0), default=0, metavar="N", help="Default: 0.")
_window_option = click.option(
    "--window", type=click.IntRange(min=0), default=15, metavar="W", help="Each window's length. Default: 15."
)
_horizon_option = click.option(
    "--horizon",
    type=_horizon,
    default="500-1000",
    metavar="P-D",
    help="Windows open by P at pickups and by D at deliveries. Default: 500-1000.",
)


@generate.command()
@_class_option("C1 (default): items of size 1, stacks of 1 to 3. C2: items of 1 to 10, stacks of 10 to 15.")
@_requests_option(11)
@_tsplib_option
@click.option("--stacks", type=click.IntRange(min=1), metavar="M", help="Default: drawn from 2 to 4.")
@click.option("--stack-capacity", type=click.FloatRange(min=0), metavar="Q", help="Default: drawn by class.")
@_seed_option
@output_option
def pdtspms(output: str, **recipe: Any) -> None:
    """One vehicle with several LIFO stacks, after Côté et al."""
    from stackroute.instances import generate_pdtspms

    _emit(generate_pdtspms, recipe, output)


@generate.command()
@_class_option("C1 (default): items of size 1, capacity 6. C2: items of 3 to 9, capacity 24 or 27.")
@_requests_option(25)
@_tsplib_option
@click.option("--stacks", type=click.IntRange(1, 3), default=2, metavar="M", help="Default: 2.")
@_window_option
@_horizon_option
@_seed_option
@output_option
def pdptwms(output: str, **recipe: Any) -> None:
    """A fleet with LIFO stacks, after Cherkesly et al."""
    from stackroute.instances.generator import generate_pdptwms

    _emit(generate_pdptwms, recipe, output)


@generate.command()
@_requests_option(25)
@_tsplib_option
@_window_option
@_horizon_option
@click.option(
    "--walls",
    type=click.Choice(["33-33", "25-50", "10-50", "0-50", "0-75", "0-100"]),
    default="0-50",
    help="A compartment's least and greatest size, in percent of the vehicle. Default: 0-50.",
)
@click.option(
    "--item-to-compartment",
    type=click.IntRange(1, 3),
    default=2,
    metavar="N",
    help="How many of the three compartments each item fits. Default: 2.",
)
@click.option(
    "--item-to-item",
    type=click.Choice(["0", "25", "50", "75", "100"]),
    default="50",
    help="The percentage of categories with which an item may share a compartment. Default: 50.",
)
@_seed_option
@output_option
def pdptwmc(output: str, item_to_item: str, **recipe: Any) -> None:
    """A fleet with compartments, after Aerts-Veenstra et al."""
    from stackroute.instances.generator import generate_pdptwmc

    recipe["item_to_item"] = int(item_to_item)
    _emit(generate_pdptwmc, recipe, output)

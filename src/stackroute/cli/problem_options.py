"""The options of every command that reads a problem."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar

import click

_T = TypeVar("_T")

# Spelt out here, so that `--help` need not import the library.
FORMATS = ("json", "dtspms", "tsppdl", "pdtsp", "ropke-cordeau", "li-lim", "sartori-buriol", "vrplib")
LOADING_RULES = ("free", "lifo", "rehandle", "rehandle-preventive")

_COUNT = click.IntRange(min=1)
_AMOUNT = click.FloatRange(min=0)
_OPTIONS: dict[str, tuple[Any, str | None, str]] = {
    "format": (click.Choice(FORMATS), "NAME", f"One of {', '.join(FORMATS)}. Detected if not given."),
    "requests": (_COUNT, "N", "Keep the first N requests."),
    "stacks": (_COUNT, "M", "Give each vehicle M equal compartments, LIFO unless --loading says otherwise."),
    "stack_capacity": (
        _AMOUNT,
        "Q",
        "Capacity of a stack. Default: the vehicle's / M; double TSP: ceil(N / M).",
    ),
    "loading": (click.Choice(LOADING_RULES), None, "The access rule of every compartment."),
    "rehandle_time": (_AMOUNT, "T", "Time to take out and put back one unit of size."),
    "capacity": (_AMOUNT, "Q", "Capacity of each vehicle."),
    "delivery_delay": (_AMOUNT, "D", "Open and close every delivery window D later."),
    "max_vehicles": (_COUNT, "K", "Use at most K vehicles."),
}


def problem_options(command: Callable[..., _T]) -> Callable[..., _T]:
    """Adds `--format` and the shaping flags, and passes them as one keyword for `read(source, **shape)`."""

    @functools.wraps(command)
    def with_shape(*arguments: Any, **options: Any) -> _T:
        shape = {name: options.pop(name) for name in _OPTIONS}
        return command(*arguments, shape=shape, **options)

    decorated: Callable[..., _T] = with_shape
    for name, (kind, metavar, text) in reversed(_OPTIONS.items()):
        decorated = click.option(f"--{name.replace('_', '-')}", type=kind, metavar=metavar, help=text)(
            decorated
        )
    return decorated

"""The options of every command that reads a problem."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar

import click

_T = TypeVar("_T")

# Spelt out here, so that `--help` need not import the library.
FORMATS = (
    "json",
    "dtspms",
    "tsppdl",
    "pdtsp",
    "ropke-cordeau",
    "li-lim",
    "sartori-buriol",
    "vrplib",
    "vroom",
    "orders",
    "grubhub",
)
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
    "max_weight": (_AMOUNT, "W", "The most weight that a vehicle carries."),
    "fixed_cost": (_AMOUNT, "C", "The cost of using a vehicle, in units of distance."),
    "open_routes": (bool, None, "A route ends at its last stop."),
    "speed": (
        click.FloatRange(min=0, min_open=True),
        "V",
        "Distance per unit of time; per hour with clock times.",
    ),
    "objective": (click.Choice(("cost", "vehicles-then-cost")), None, "What to minimise."),
    "pickups_first": (bool, None, "A route makes all its pickups before its first delivery."),
    "incompatible": (list, "A,B", "Goods that may not share a compartment. Repeatable."),
    "rounding": (
        click.Choice(("none", "nearest", "up", "down", "dimacs")),
        None,
        "Round distances this way, not as the format does. dimacs cuts them to one decimal.",
    ),
    "strict": (bool, None, "Make every warning about the input an error."),
    "encoding": (str, "NAME", "The code page of files that are not Unicode, such as cp1252."),
    "depot": (str, "X,Y", "Orders: where vehicles start and end, as X,Y or LAT,LON or a location."),
    "shift_start": (str, "TIME", "Orders: vehicles leave no earlier than this."),
    "shift_end": (str, "TIME", "Orders: routes end no later than this."),
    "fleet": (str, "FILE", "Orders: the vehicles and rules, in TOML or JSON."),
    "distances": (str, "FILE", "Orders: a labelled matrix of distances."),
    "durations": (str, "FILE", "Orders: a labelled matrix of travel times; minutes with clock times."),
    "decimal": (click.Choice(("point", "comma")), None, "Orders: the decimal mark, where 1,234 is in doubt."),
    "date_order": (click.Choice(("dmy", "mdy", "ymd")), None, "Orders: how to read 03/04/2027."),
    "sheet": (str, "NAME", "Orders: the sheet of the workbook."),
    "column": (list, "HEADING=NAME", "Orders: read this column as one of ours. Repeatable."),
    "ignore_columns": (str, "LIST", "Orders: columns to leave out, separated by commas."),
}


def problem_options(command: Callable[..., _T]) -> Callable[..., _T]:
    """Adds `--format` and the shaping flags, and passes them as one keyword for `read(source, **shape)`."""

    @functools.wraps(command)
    def with_shape(*arguments: Any, **options: Any) -> _T:
        shape = {name: options.pop(name) for name in _OPTIONS}
        shape = {name: None if value is False or value == () else value for name, value in shape.items()}
        return command(*arguments, shape=shape, **options)

    decorated: Callable[..., _T] = with_shape
    for name, (kind, metavar, text) in reversed(_OPTIONS.items()):
        traits: dict[str, Any] = (
            {"is_flag": True} if kind is bool else {"multiple": True} if kind is list else {"type": kind}
        )
        decorated = click.option(f"--{name.replace('_', '-')}", metavar=metavar, help=text, **traits)(
            decorated
        )
    return decorated

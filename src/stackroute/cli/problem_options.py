"""The options of every command that reads a problem."""

import functools
import re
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
    "darp",
)
LOADING_RULES = ("free", "lifo", "rehandle", "rehandle-preventive", "fifo")
_WITH_UNIT = re.compile(r"\.?\d[\d.,' ]*(?![eE][-+\d])([(\[]?[^\W\d_]|[:/])")
# The keywords of `read` whose flags are repeated, once for each entry.
_SINGULAR = {"breaks": "break", "limits": "limit"}


class NumberWithUnit(click.ParamType):  # type: ignore[type-arg]
    """A number that is not negative, or text such as `24t`, which `read` converts."""

    name = "number"

    def __init__(self, *, allows_zero: bool = True) -> None:
        self._number = click.FloatRange(min=0, min_open=not allows_zero)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        """Return a plain number as a float, and a number with a unit as it is."""
        has_unit = isinstance(value, str) and _WITH_UNIT.match(value)
        return value if has_unit else self._number.convert(value, param, ctx)


class SizeOfParts(NumberWithUnit):
    """The value of `--split`: a size, or `auto`, which is also what the flag alone means."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        """Return `True` for `auto`, `False` for `no`, and else the size."""
        if value in ("auto", "no"):
            return value == "auto"
        if isinstance(value, str) and not re.match(r"-?\.?\d", value):
            self.fail(f"{value!r} is no size; before a file's name, write --split=auto", param, ctx)
        return super().convert(value, param, ctx)


# The kind of a flag that has an opposite, --no-..., and is `None` if neither is given.
_EITHER_WAY = "either way"
_COUNT = click.IntRange(min=1)
_AMOUNT = NumberWithUnit()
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
    "capacity": (_AMOUNT, "Q", "Capacity of each vehicle, such as 33 or 12m3."),
    "delivery_delay": (_AMOUNT, "D", "Open and close every delivery window D later."),
    "max_vehicles": (_COUNT, "K", "Use at most K vehicles."),
    "max_weight": (_AMOUNT, "W", "The most weight that a vehicle carries, such as 24000kg."),
    "max_distance": (_AMOUNT, "D", "The longest distance of a route, such as 400km."),
    "max_stops": (click.IntRange(min=0), "N", "The most pickups and deliveries on a route."),
    "fixed_cost": (click.FloatRange(min=0), "C", "The cost of using a vehicle, in units of distance."),
    "max_duration": (_AMOUNT, "T", "The longest time from departure to end, such as 9h."),
    "max_driving": (_AMOUNT, "T", "The most travel time on a route, such as 4h30."),
    "breaks": (list, "FROM,TO,T", "A break of T that starts between two times: 11:30,13:30,45. Repeatable."),
    "speed_factor": (click.FloatRange(min=0, min_open=True), "F", "Divide all travel times by F."),
    "cost_per_distance": (_AMOUNT, "C", "The cost of a unit of distance, or as 1.2/km. Default: 1."),
    "cost_per_driving": (_AMOUNT, "C", "The cost of travel time: per minute with clock times, or as 30/h."),
    "cost_per_duration": (_AMOUNT, "C", "The cost of the time from departure to end, likewise."),
    "cost_per_service": (_AMOUNT, "C", "The cost of setup and service time, likewise."),
    "rehandle_cost": (click.FloatRange(min=0), "C", "The cost of rehandling one unit of size."),
    "penalty": (click.FloatRange(min=0), "C", "Any request may be left out, at this cost."),
    "max_ride_time": (_AMOUNT, "T", "The longest time from a pickup to its delivery, such as 90min."),
    "limits": (list, "NAME=Q", "The most of a further amount on board, such as volume=12m3. Repeatable."),
    "split": (
        SizeOfParts(allows_zero=False),
        "[SIZE]",
        "Cut requests into parts of at most SIZE, or else into parts that suit the compartments.",
    ),
    "open_routes": (bool, None, "A route ends at its last stop."),
    "speed": (
        NumberWithUnit(allows_zero=False),
        "V",
        "Distance per unit of time; per hour with clock times. Or as 50km/h.",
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
    "days": (_COUNT, "N", "Orders: the shift and the breaks hold on N days. Default: up to the last date."),
    "reload": (_EITHER_WAY, None, "Orders: whether vehicles may come back for those loaded at the depot."),
    "fleet": (str, "FILE", "Orders: the vehicles and rules, in TOML or JSON."),
    "distances": (str, "FILE", "Orders: a labelled matrix of distances."),
    "durations": (str, "FILE", "Orders: a labelled matrix of travel times; minutes with clock times."),
    "decimal": (click.Choice(("point", "comma")), None, "Orders: the decimal mark, where 1,234 is in doubt."),
    "date_order": (click.Choice(("dmy", "mdy", "ymd")), None, "Orders: how to read 03/04/2027."),
    "sheet": (str, "NAME", "Orders: the sheet of the workbook."),
    "column": (list, "HEADING=NAME", "Orders: read this column as one of ours. Repeatable."),
    "ignore_columns": (str, "LIST", "Orders: columns to leave out, separated by commas."),
    "allow_blanks": (str, "LIST", "Orders: columns whose blank cells need no warning."),
    "clock_times": (_EITHER_WAY, None, "Orders: whether 0830 and 1000 are clock times or numbers."),
    "next_day": (bool, None, "Orders: a clock time before its opening, pickup or shift is on the next day."),
    "skip_hidden_rows": (
        _EITHER_WAY,
        None,
        "Orders: whether to leave out a workbook's hidden and filtered rows.",
    ),
}


def problem_options(command: Callable[..., _T]) -> Callable[..., _T]:
    """Add the flags that `read` takes to a command, which gets their values as one dict, `shape`."""

    @functools.wraps(command)
    def with_shape(*arguments: Any, **options: Any) -> _T:
        shape = {name: options.pop(name) for name in _OPTIONS}
        unset = (
            name for name, value in shape.items() if value == () or (_OPTIONS[name][0] is bool and not value)
        )
        shape |= dict.fromkeys(list(unset))
        return command(*arguments, shape=shape, **options)

    decorated: Callable[..., _T] = with_shape
    for name, (kind, metavar, text) in reversed(_OPTIONS.items()):
        flag = _SINGULAR.get(name, name).replace("_", "-")
        declaration = f"--{flag}/--no-{flag}" if kind is _EITHER_WAY else f"--{flag}"
        traits: dict[Any, dict[str, Any]] = {
            bool: {"is_flag": True},
            list: {"multiple": True},
            _EITHER_WAY: {"default": None},
        }
        own = traits.get(kind, {"type": kind})
        if isinstance(kind, SizeOfParts):
            own |= {"is_flag": False, "flag_value": "auto"}
        decorated = click.option(declaration, name, metavar=metavar, help=text, **own)(decorated)
    return decorated

"""The flags that steer the running of a campaign."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar

import click

_T = TypeVar("_T")

_OPTIONS: dict[str, tuple[str, dict[str, Any], str]] = {
    "only": ("--only", {"multiple": True, "metavar": "GLOB"}, "Instances or groups to keep. Repeatable."),
    "configs": (
        "--config --entrant",
        {"multiple": True, "metavar": "GLOB"},
        "Run only these solver configurations now. Repeatable.",
    ),
    "jobs": ("--jobs", {"type": click.IntRange(min=1), "default": 1, "metavar": "N"}, "Solves at once."),
    "scheduler": ("--scheduler", {"metavar": "ADDRESS"}, "Solve on the workers of this Dask scheduler."),
    "allow_other_versions": (
        "--allow-other-versions",
        {"is_flag": True},
        "Accept Dask workers with another version or commit of stackroute.",
    ),
    "redo": (
        "--redo",
        {"type": click.Choice(["all", "failed", "unsolved", "other-commits"])},
        "Make these finished runs again, within --only and --config.",
    ),
    "no_run": ("--no-run", {"is_flag": True}, "Solve nothing; make the tables from what is stored."),
    "grace": (
        "--grace",
        {"type": click.FloatRange(min=0), "default": 10.0, "metavar": "S"},
        "Kill a run this long after 110% of its time limit; 10 by default.",
    ),
    "plots": (
        "--plots",
        {"type": click.Choice(["png", "svg", "pdf"])},
        "Draw the performance profile and the runs solved over time.",
    ),
    "strict": ("--strict", {"is_flag": True}, "Make every warning about the input an error."),
    "quiet": ("--quiet", {"is_flag": True}, "Show no progress."),
}


def campaign_options(command: Callable[..., _T]) -> Callable[..., _T]:
    """Add the flags to `command`, which gets them as `campaign_flags`: the keywords of `run_and_show`."""

    @functools.wraps(command)
    def gathered(*arguments: Any, **options: Any) -> _T:
        campaign_flags = {name: options.pop(name) for name in _OPTIONS}
        return command(*arguments, campaign_flags=campaign_flags, **options)

    decorated: Callable[..., _T] = gathered
    for name, (flags, attributes, text) in reversed(_OPTIONS.items()):
        decorated = click.option(*flags.split(), name, help=text, **attributes)(decorated)
    return decorated

"""The [[instances]] tables of a campaign file."""

import glob
import inspect
import math
import os
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from stackroute.bench.definition.campaign import Instance, Published
from stackroute.bench.suites import suite
from stackroute.errors import InputError
from stackroute.files import FilePath, is_file
from stackroute.input_limits import require_at_most
from stackroute.instances import generator, read
from stackroute.parsing.spelling import suggestion
from stackroute.problem import Problem

_GENERATORS: dict[str, Callable[..., Problem]] = {
    "pdtspms": generator.generate_pdtspms,
    "pdptwms": generator.generate_pdptwms,
    "pdptwmc": generator.generate_pdptwmc,
}
_MOST_COMBINATIONS = 1_000_000
_KINDS = ("files", "suite", "generate")
_FILE_KEYWORDS = ("tsplib", "fleet", "distances", "durations")
# One value of these is itself a list, as is a pair of numbers for `horizon` or `depot`.
_LIST_KEYWORDS = ("incompatible", "column", "ignore_columns")


def instance_set(table: dict[str, Any], folder: Path, data: FilePath | None) -> list[Instance]:
    """Return the instances of one [[instances]] table.

    Args:
        table: The table.
        folder: The campaign file's folder, to which paths are relative.
        data: The folder of third-party files.
    """
    if len(table.keys() & set(_KINDS)) != 1:
        raise InputError("needs exactly one of files, suite and generate")
    if "suite" in table:
        require_known(table, ("suite", "only", "group"))
        chosen = suite(text(table, "suite"), data).only(*texts(table, "only")).instances
        return [replace(item, group=text(table, "group") or item.group) for item in chosen]

    make: Callable[..., Problem] = read
    if "generate" in table:
        if (family := text(table, "generate")) not in _GENERATORS:
            raise InputError(f"generate must be one of {', '.join(_GENERATORS)} (got {family!r})")
        make, bases = _GENERATORS[family], {family: ()}
    keywords = [name for name in inspect.signature(make).parameters if name != "source"]
    require_known(table, (*_KINDS, "name", "group", "published", *keywords))
    sources: Mapping[str, tuple[str, ...]] = bases if "generate" in table else _sources(table, folder)
    variants = list(grid({name: value for name, value in table.items() if name in keywords}))
    require_at_most(_MOST_COMBINATIONS, len(variants) * len(sources), "instances")
    known = table.get("published", {})
    if not isinstance(known, dict):
        raise InputError("published must be a table of values by instance name")

    instances = []
    for (label, chosen_keywords), (base, source) in product(variants, sources.items()):
        name = "-".join(filter(None, (text(table, "name"), base, label)))
        problem = partial(make, *source, **_beside(folder, chosen_keywords))
        group = "-".join(filter(None, (text(table, "group") or text(table, "name"), label)))
        instances.append(Instance(name, problem, group, _published(name, known.get(name))))
    if strays := known.keys() - {instance.name for instance in instances}:
        example = f"; one is called {instances[0].name!r}"
        raise InputError(f"published names {min(strays)!r}, which is none of these instances{example}")
    return instances


def grid(table: Mapping[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield each combination of the values that are lists, after a label that names what varies."""
    choices = {name: value if _is_choice(name, value) else [value] for name, value in table.items()}
    for name in (name for name, values in choices.items() if not values):
        raise InputError(f"{name} is an empty list")
    require_at_most(_MOST_COMBINATIONS, math.prod(map(len, choices.values())), "combinations of values")
    for values in product(*choices.values()):
        chosen = dict(zip(choices, values, strict=True))
        yield "-".join(f"{name}={chosen[name]}" for name in chosen if len(choices[name]) > 1), chosen


def require_known(table: Mapping[str, Any], keys: tuple[str, ...]) -> None:
    """Raise an `InputError` if `table` has a key that is not one of `keys`."""
    for key in (key for key in table if key not in keys):
        hint = suggestion(key, keys) or f"; it may have {', '.join(keys)}"
        raise InputError(f"has the unknown key {key!r}{hint}")


def text(table: Mapping[str, Any], key: str) -> str:
    """Return the string under `key`, or an empty one if there is none."""
    if not isinstance(value := table.get(key, ""), str):
        raise InputError(f"{key} must be text in quotes (got {value!r})")
    return value


def texts(table: Mapping[str, Any], key: str) -> list[str]:
    """Return the string or the list of strings under `key`, as a list."""
    values = table.get(key, [])
    return [text({key: value}, key) for value in (values if isinstance(values, list) else [values])]


def _is_choice(name: str, value: Any) -> bool:
    if not isinstance(value, list) or name in _LIST_KEYWORDS:
        return False
    if name in ("horizon", "depot"):
        return not all(isinstance(item, int | float) for item in value)
    return name not in _FILE_KEYWORDS or all(isinstance(item, str) for item in value)


def _sources(table: Mapping[str, Any], folder: Path) -> dict[str, tuple[str]]:
    sources: list[str] = []
    for pattern in texts(table, "files"):
        if is_file(folder / pattern):
            sources.append(os.fspath(folder / pattern))
        elif re.fullmatch(r"[Rr]\d+", pattern):
            sources.append(pattern)
        elif found := _matches(pattern, folder):
            sources += found
        else:
            raise InputError(f"no file in {folder} matches {pattern!r}")
    if not sources:
        raise InputError("files is an empty list")
    by_stem = {Path(source).stem: (source,) for source in sources}
    if len(by_stem) == len(set(sources)):
        return by_stem
    return {Path(os.path.relpath(source, folder)).as_posix(): (source,) for source in sources}


def _matches(pattern: str, folder: Path) -> list[str]:
    names = glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207
    return sorted(os.fspath(folder / name) for name in names if is_file(folder / name))


def _beside(folder: Path, keywords: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: os.fspath(folder / value) if name in _FILE_KEYWORDS and isinstance(value, str) else value
        for name, value in keywords.items()
    }


def _published(name: str, value: Any) -> Published | None:
    try:
        return None if value is None else Published(**(value if isinstance(value, dict) else {"cost": value}))
    except InputError as error:
        raise InputError(f"the published value of {name!r}: {error}") from None

"""Digests of problems and settings, by which a finished run is recognised."""

import dataclasses
import datetime
import hashlib
import json
import os
import secrets
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from stackroute.bench.campaign import Instance
from stackroute.files import is_file, noting_reads
from stackroute.problem import Problem

_PACKAGE = Path(__file__).parents[1]
_READERS = ("instances", "orders", "tables", "parsing", "problem")
_THIS_PROCESS = secrets.token_hex(8)


def digest(value: Any) -> str:
    text = json.dumps(value, sort_keys=True, default=_plain)
    return hashlib.sha256(text.encode()).hexdigest()[:24]


def problem_digest(problem: Problem) -> str:
    return digest({name: value for name, value in _plain(problem).items() if name != "name"})


def instance_digests(instances: Sequence[Instance], memo: dict[str, str]) -> list[str]:
    """The digest of each problem. `memo` saves reading one whose files and readers are untouched."""
    folder_stamp, digests = cache(_folder_stamp), []
    for instance in instances:
        recipe = _recipe(instance)
        if recipe is None:
            digests.append(problem_digest(instance.load()))
            continue
        files = [value for value in (*recipe.args, *recipe.keywords.values()) if _names_file(value)]
        folders = [os.path.dirname(file) for file in files]  # noqa: PTH120
        stamps = list(map(folder_stamp, folders))
        key = digest([_readers_digest(), recipe.func.__name__, recipe.args, recipe.keywords, stamps])
        if key in memo:
            digests.append(memo[key])
            continue
        with noting_reads() as sources:
            digests.append(problem_digest(instance.load()))
        # A fleet file may name a matrix anywhere, and no stamp would show a change to that.
        stamped = {place.resolve() for folder in folders for place in _stamped_with(folder)}
        if all(Path(source).parent.resolve() in stamped for source in sources):
            memo[key] = digests[-1]
    return digests


def _plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value) and not callable(value):
        # Leaving out what is unset lets a later version add a field and still resume.
        fields = ((field, getattr(value, field.name)) for field in dataclasses.fields(value) if field.compare)
        return {field.name: item for field, item in fields if item is not None or field.default is not None}
    if isinstance(value, np.ndarray):
        return [value.shape, hashlib.sha256(np.ascontiguousarray(value).data).hexdigest()]
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    # Nothing tells whether such an object has changed, so no other process takes it for the same.
    return [_THIS_PROCESS, id(value), repr(value)]


def _recipe(instance: Instance) -> "partial[Problem] | None":
    """Only our own readers and generators are known to depend on nothing but their arguments."""
    make = instance.problem
    if isinstance(make, partial) and getattr(make.func, "__module__", "").startswith("stackroute.instances"):
        return make
    return None


def _names_file(value: object) -> bool:
    return isinstance(value, str | os.PathLike) and is_file(value)


def _stamped_with(folder: str) -> tuple[Path, Path]:
    """A problem may draw on the files beside it, and a TSPPDL pairing on those in ../tsplib."""
    return Path(folder), Path(folder, "../tsplib")


def _folder_stamp(folder: str) -> str:
    states = []
    for place in _stamped_with(folder):
        with suppress(FileNotFoundError, NotADirectoryError, PermissionError), os.scandir(place) as entries:
            for entry in filter(lambda entry: is_file(entry.path), entries):
                with suppress(FileNotFoundError):
                    state = entry.stat()
                    states.append((entry.path, state.st_size, state.st_mtime_ns, state.st_ctime_ns))
    return digest(sorted(states)) if states else secrets.token_hex(8)


@cache
def _readers_digest() -> str:
    sources = sorted(file for part in _READERS for file in (_PACKAGE / part).rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in (*sources, Path(__file__)))).hexdigest()

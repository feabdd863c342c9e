"""Digests of problems and settings, by which a finished run is recognised."""

import dataclasses
import datetime
import hashlib
import json
import os
import secrets
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import MISSING
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from pydantic.fields import FieldInfo

from stackroute.bench.definition.campaign import Instance
from stackroute.bench.definition.solver_config import OUR_SOLVER, SolverConfig
from stackroute.bench.execution.provenance import sources_digest
from stackroute.control import Settings
from stackroute.files import is_file, noting_reads
from stackroute.input_warnings import collecting_warnings
from stackroute.problem import Clock, Compartment, Plan, Problem, Request, Route, Vehicle, Visit
from stackroute.problem.record import Record

_READERS = ("instances", "orders", "tables", "parsing", "problem", "bench/storage")
# No method reads these fields, so a run stays valid when they change.
_LABELS = ("notes", "remarks")
_THIS_PROCESS = secrets.token_hex(8)
# Objects that a digest knows only by their `id`. They are kept alive, so that no other object gets that id.
_IDENTIFIED: dict[int, object] = {}

# A record's field is left out of a digest while it has its default, so that a later version can add fields
# and still resume. These were in the stored digests before that rule held. Never add to them.
_ALWAYS_INCLUDED: dict[type, set[str]] = {
    Problem: {"objective", "incompatible", "pickups_first"},
    Request: {"size", "weight"},
    Visit: {"service"},
    Vehicle: {"end", "fixed_cost", "rehandle_time", "compartments"},
    Compartment: {"min_capacity", "access"},
    Clock: {"pattern"},
    Plan: {"routes", "unserved"},
    Route: {"stops"},
    Settings: {
        *("method", "formulation", "cuts", "separators", "maxflow", "time_limit", "threads"),
        *("paths", "ng_size", "loading_in", "without", "allow_unserved"),
    },
}


class ProblemFingerprint(NamedTuple):
    """A problem's digest, and whether it has route rules, which no other process can run or recognise."""

    digest: str
    has_route_rules: bool = False


def problem_digest(problem: Problem) -> str:
    """Return the digest of a problem's data, without its name, notes, remarks and unused profiles."""
    if problem.used_profiles != problem.profiles:
        problem = problem.replace(profiles=problem.used_profiles)
    return _digest({name: value for name, value in _plain(problem).items() if name != "name"})


def config_digest(config: SolverConfig) -> str:
    """Return the digest of a solver configuration's name, solver and settings."""
    keywords = config.keywords
    if config.solver == OUR_SOLVER:
        keywords = _plain(Settings(**config.settings))
        if keywords["time_limit"] is None:
            del keywords["time_limit"]
    return _digest([config.name, config.solver, keywords])


def instance_fingerprints(instances: Sequence[Instance], memo: dict[str, str]) -> list[ProblemFingerprint]:
    """Return the fingerprint of each instance's problem.

    Args:
        instances: The instances.
        memo: A cache of digests, which is read and added to. It saves reading a problem whose files and
            readers are unchanged. One that gave warnings is always read, so that they are given again.
    """
    folder_stamp = cache(_folder_stamp)
    return [_fingerprint(instance, memo, folder_stamp) for instance in instances]


def _fingerprint(
    instance: Instance, memo: dict[str, str], folder_stamp: Callable[[str], str]
) -> ProblemFingerprint:
    if (recipe := _recipe(instance)) is None:
        problem = instance.load()
        return ProblemFingerprint(problem_digest(problem), bool(problem.route_rules))
    files = [value for value in (*recipe.args, *recipe.keywords.values()) if _names_file(value)]
    folders = [os.path.dirname(file) for file in files]  # noqa: PTH120
    stamps = list(map(folder_stamp, folders))
    key = _digest([_readers_digest(), recipe.func.__name__, recipe.args, recipe.keywords, stamps])
    if key in memo:
        return ProblemFingerprint(memo[key])
    with noting_reads() as sources, collecting_warnings() as warnings:
        digest = problem_digest(instance.load())
    # A fleet file may name a matrix anywhere, and no stamp would show a change to that.
    stamped = {place.resolve() for folder in folders for place in _stamped_with(folder)}
    if not warnings and all(Path(source).parent.resolve() in stamped for source in sources):
        memo[key] = digest
    return ProblemFingerprint(digest)


def _digest(value: Any) -> str:
    text = json.dumps(value, sort_keys=True, default=_plain)
    return hashlib.sha256(text.encode()).hexdigest()[:24]


def _plain(value: Any) -> Any:
    """Return what stands for `value` in the JSON that is hashed."""
    if dataclasses.is_dataclass(value) and not callable(value):
        items = ((name, getattr(value, name), default) for name, default in _omitted_at(type(value)).items())
        return {name: item for name, item, default in items if not _is_default(item, default)}
    if isinstance(value, np.ndarray):
        return [value.shape, hashlib.sha256(np.ascontiguousarray(value).data).hexdigest()]
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    # Nothing tells whether such an object has changed, so no other process takes it for the same.
    _IDENTIFIED[id(value)] = value
    return [_THIS_PROCESS, id(value), repr(value)]


@cache
def _omitted_at(kind: type) -> dict[str, Any]:
    """Return, for each field that a digest covers, the value at which it is left out, or `MISSING`."""
    always = set().union(*(_ALWAYS_INCLUDED.get(base, ()) for base in kind.__mro__))
    values = {}
    for field in dataclasses.fields(kind):
        default = field.default if field.default_factory is MISSING else field.default_factory()
        if isinstance(default, FieldInfo):
            default = default.get_default(call_default_factory=True)
        # Other people's dataclasses, among another solver's settings, lose only their unset fields.
        is_omitted = field.default is None or (issubclass(kind, Record) and field.name not in always)
        if field.compare and not (issubclass(kind, Record) and field.name in _LABELS):
            values[field.name] = default if is_omitted else MISSING
    return values


def _is_default(value: object, default: object) -> bool:
    return default is not MISSING and not isinstance(value, np.ndarray) and bool(value == default)


def _recipe(instance: Instance) -> "partial[Problem] | None":
    """Return the instance's call of one of our readers or generators, which depend only on their inputs."""
    make = instance.problem
    if isinstance(make, partial) and getattr(make.func, "__module__", "").startswith("stackroute.instances"):
        return make
    return None


def _names_file(value: object) -> bool:
    return isinstance(value, str | os.PathLike) and is_file(value)


def _stamped_with(folder: str) -> tuple[Path, Path]:
    """Return the folders that a file's problem may draw on: its own, and ../tsplib for TSPPDL pairings."""
    return Path(folder), Path(folder, "../tsplib")


def _folder_stamp(folder: str) -> str:
    """Return a digest of the names, sizes and times of the files that `_stamped_with` covers."""
    states = []
    for place in _stamped_with(folder):
        with suppress(FileNotFoundError, NotADirectoryError, PermissionError), os.scandir(place) as entries:
            for entry in filter(lambda entry: is_file(entry.path), entries):
                with suppress(FileNotFoundError):
                    state = entry.stat()
                    states.append((entry.path, state.st_size, state.st_mtime_ns, state.st_ctime_ns))
    return _digest(sorted(states)) if states else secrets.token_hex(8)


@cache
def _readers_digest() -> str:
    return sources_digest(*_READERS)

"""Reading and writing the problem file, `stackroute-problem/1`."""

import dataclasses
from typing import Any

import numpy as np

from stackroute.errors import InputError
from stackroute.files import FilePath, write_text
from stackroute.instances.goods_spelling import require_one_spelling
from stackroute.instances.json_files.json_output import json_text
from stackroute.parsing.json_input import load_object, placed, without_format
from stackroute.parsing.source import Source
from stackroute.problem import Problem

FORMAT = "stackroute-problem/1"
# Warnings are about the file that was read, and the one that we write leaves no doubt. Rules are Python code.
NOT_STORED = ("warnings", "route_rules")
_LARGEST_EXACT_INTEGER = 2**53


def parse(source: Source) -> Problem:
    """Return the problem in a file."""
    document = load_object(source, ("distances", "durations"))
    if "format" not in document and document.keys() & {"jobs", "shipments"}:
        raise source.error(f"is a VROOM problem, not {FORMAT}; read it with --format vroom")
    for name in document.keys() & NOT_STORED:
        raise placed(source, InputError(f"{name} is not a field of a problem file", path=(name,)))
    fields = without_format(source, document, FORMAT)
    try:
        problem = Problem(**fields)
        require_one_spelling(problem)
    except InputError as error:
        raise placed(source, _with_profile_named(error, fields.get("profiles"))) from None
    return problem


def _with_profile_named(error: InputError, profiles: Any) -> InputError:
    """Return the error with the key of its profile, where the file has a mapping and the record a list."""
    match error.path:
        case ("profiles", int(index), *rest) if isinstance(profiles, dict):
            name = list(profiles)[index]
            reason = error.reason.replace(f"profiles[{index}].", f"profile {name!r}: ", 1)
            return InputError(reason, path=("profiles", name, *rest))
    return error


def problem_json(problem: Problem) -> str:
    """Return the problem as JSON that reads back equal. Its warnings and default values are left out.

    Raises:
        InputError: If `problem` is no `Problem`, or has route rules.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"a problem file needs a Problem (got {type(problem).__name__})")
    if problem.route_rules:
        reason = "a problem with route_rules cannot be written to a file, since they are Python functions"
        raise InputError(f"{reason}; write problem.replace(route_rules=None)", path=("route_rules",))
    label = {"name": problem.name} if problem.name else {}
    return json_text({"format": FORMAT, **label, "objective": problem.objective, **_brief(problem)})


def write_problem(problem: Problem, path: FilePath) -> None:
    """Write a problem file, atomically.

    Args:
        problem: The problem, which must have no route rules.
        path: The file. It holds what `problem_json` returns, in UTF-8.

    Raises:
        InputError: If the problem cannot be stored, or the file cannot be written.
    """
    write_text(path, problem_json(problem))


def _brief(value: Any) -> Any:
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < _LARGEST_EXACT_INTEGER else value
    if isinstance(value, np.ndarray):
        is_whole = all(np.all((row == np.floor(row)) & (row < _LARGEST_EXACT_INTEGER)) for row in value)
        return value.astype(np.int64) if is_whole else value
    if isinstance(value, tuple):
        return [_brief(item) for item in value]
    if isinstance(value, dict):
        return {key: _brief(item) for key, item in value.items()}
    if dataclasses.is_dataclass(value):
        fields = ((field, getattr(value, field.name)) for field in dataclasses.fields(value))
        return {
            field.name: _brief(item)
            for field, item in fields
            if field.name not in NOT_STORED and (isinstance(item, np.ndarray) or item != field.default)
        }
    return value

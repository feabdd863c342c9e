"""Our own result file, which is also a plan file."""

import dataclasses
from typing import Any

from stackroute.errors import InputError
from stackroute.files import FilePath, write_text
from stackroute.instances.json_files.json_output import json_text
from stackroute.parsing.json_input import build, load_object, without_format
from stackroute.parsing.source import Source
from stackroute.problem import Plan, Result

FORMAT = "stackroute-result/1"


def parse_result(source: Source) -> Result:
    """Return the result in a file."""
    return build(source, Result, load_fields(source))


def load_fields(source: Source) -> dict[str, Any]:
    """Return the fields of a result or plan file, without its `format`."""
    return without_format(source, load_object(source), FORMAT)


def plan_of(source: Source, fields: dict[str, Any]) -> Plan:
    """Return the plan among a file's fields. It needs only `routes`, and may have notes of its own."""
    if fields.get("status") in ("infeasible", "unknown") and not fields.get("routes"):
        raise source.error(f"holds no plan: its status is {fields['status']!r}")
    if "routes" not in fields:
        raise source.error("holds no plan: routes is missing")
    unserved = fields.get("unserved")
    is_list_of_ids = isinstance(unserved, list) and all(type(name) in (str, int) for name in unserved)
    return build(source, Plan, {"routes": fields["routes"], "unserved": unserved if is_list_of_ids else ()})


def result_json(result: Result) -> str:
    """Return the result as JSON. It is ASCII with escapes, so that it survives a pipe in any encoding.

    Raises:
        InputError: If `result` is no `Result`.
    """
    return json_text(_document(result), ascii_only=True)


def write_result(result: Result, path: FilePath) -> None:
    """Write a result file, atomically.

    Args:
        result: What `solve` returned.
        path: The file, which will hold JSON in UTF-8.

    Raises:
        InputError: If `result` is no `Result`, or the file cannot be written.
    """
    write_text(path, json_text(_document(result)))


def _document(result: Result) -> dict[str, object]:
    if not isinstance(result, Result):
        raise InputError(
            f"a result file needs a Result, such as solve() returns (got {type(result).__name__})"
        )
    return {"format": FORMAT} | {f.name: getattr(result, f.name) for f in dataclasses.fields(result)}

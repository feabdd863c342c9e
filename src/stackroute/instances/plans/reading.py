"""From a file to a plan or a result."""

import dataclasses
from typing import Any

from stackroute.errors import InputError
from stackroute.files import FilePath, read_bytes
from stackroute.input_warnings import collecting_warnings
from stackroute.instances.json_files import result_file
from stackroute.instances.plans import route_file, stop_table
from stackroute.instances.vroom import solution_file
from stackroute.parsing.json_input import build
from stackroute.parsing.source import Source, reading
from stackroute.problem import Plan, Problem, Result


def read_plan(path: FilePath, problem: Problem, *, encoding: str | None = None, strict: bool = False) -> Plan:
    """Read the routes of a result file, a VROOM solution, a table of stops or a text file, unchecked.

    Args:
        path: The file. Its format is detected from its content.
        problem: The problem whose requests, locations and vehicles the file names.
        encoding: The code page of a file that is not Unicode, such as `"cp1252"`.
        strict: Whether a doubt about the file is an error instead of an `InputWarning`.

    Returns:
        The plan, with only those vehicles, compartments and times that the file states.

    Raises:
        InputError: If the file cannot be read or holds no plan.
    """
    with collecting_warnings(strict=strict):
        return read_plan_and_totals(path, problem, encoding)[0]


def read_plan_and_totals(
    path: FilePath, problem: Problem, encoding: str | None
) -> tuple[Plan, dict[str, Any]]:
    """Return the plan in a file, and all the fields of that file if it is JSON."""
    with reading(path):
        found = _plan_or_json(path, problem, encoding)
        if isinstance(found, Plan):
            return found, {}
        fields = result_file.load_fields(found)
        if solution_file.is_solution(fields):
            return solution_file.plan_of(found, fields, problem), {}
        return result_file.plan_of(found, fields), fields


def read_outcome(path: FilePath, problem: Problem, encoding: str | None) -> Result | Plan:
    """Return the result in a file if it has a status, and else its plan. Unknown keys are passed over."""
    with reading(path):
        found = _plan_or_json(path, problem, encoding)
        if isinstance(found, Plan):
            return found
        fields = result_file.load_fields(found)
        if solution_file.is_solution(fields):
            return solution_file.plan_of(found, fields, problem)
        if "status" not in fields:
            return result_file.plan_of(found, fields)
        known = {field.name for field in dataclasses.fields(Result)}
        return build(found, Result, {name: value for name, value in fields.items() if name in known})


def read_result(path: FilePath) -> Result:
    """Return the result that the file at `path` holds. Its plan is not checked.

    Raises:
        InputError: If the file cannot be read, or is no result file.
    """
    with reading(path):
        return result_file.parse_result(Source(path))


def _plan_or_json(path: FilePath, problem: Problem, encoding: str | None) -> Plan | Source:
    if not isinstance(problem, Problem):
        raise InputError(f"a plan is read for a Problem (got {type(problem).__name__})")
    # Read once, since the file may be a pipe.
    content = read_bytes(path)
    if stop_table.is_stop_table(path, content, encoding):
        return stop_table.read_stop_table(path, content, problem, encoding)
    source = Source(path, encoding, content)
    return source if source.is_json else route_file.parse(source, problem)

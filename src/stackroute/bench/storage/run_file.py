"""The file of one run: a result file, with the campaign's record of it among its statistics."""

import dataclasses
import json
import os
import sys
from datetime import UTC, datetime
from functools import cache
from typing import Any, BinaryIO

from stackroute.bench.definition.campaign import Instance, Published
from stackroute.bench.execution.task import TaskResult
from stackroute.bench.results.row import RunRow
from stackroute.bench.storage.planned_runs import PlannedRun
from stackroute.instances.json_files.json_output import json_text
from stackroute.instances.json_files.result_file import FORMAT
from stackroute.problem import Problem

# These come last, so that resuming reads only the head of each file.
_BULKY = ("routes", "history")


def run_text(planned: PlannedRun, problem: Problem, load_seconds: float, answer: TaskResult) -> str:
    """Return the text of a run's file. `load_seconds` is the time that reading `problem` took."""
    config, result = planned.config, answer.result
    record = {
        "instance": planned.instance.name,
        "group": planned.instance.group,
        "entrant": config.name,
        "seed": planned.seed,
        "failure": answer.failure,
        "error": answer.error,
        "megabytes": answer.megabytes,
        "finished": datetime.now(UTC).isoformat(timespec="milliseconds"),
        "problem_digest": planned.problem_digest,
        "objective": problem.objective,
        "solver": config.solver,
        "given": " ".join(f"{name}={_shown(config.keywords[name])}" for name in sorted(config.settings)),
        "settings": config.keywords,
        "published": planned.instance.published,
        "commit": answer.provenance.get("commit"),
        "hardware": answer.provenance.get("hardware", {}),
    }
    fields = {field.name: getattr(result, field.name) for field in dataclasses.fields(result)}
    fields["versions"] = answer.provenance.get("versions", {}) | result.versions
    fields["statistics"] = result.statistics | {"campaign": record | {"load_seconds": load_seconds}}
    bulky = {name: fields.pop(name) for name in _BULKY}
    return json_text({"format": FORMAT, **fields, **bulky})


def read_row(path: str, instance: Instance | None) -> RunRow | None:
    """Return the row of a run's file, or `None` if the file is missing, cut short or not ours.

    Args:
        path: The file.
        instance: If given, its group and published value replace the stored ones.
    """
    try:
        with open(path, "rb", buffering=0) as file:  # noqa: PTH123
            head = _head(file)
            file.seek(-4, os.SEEK_END)
            if not file.read(4).rstrip().endswith(b"\n}"):
                return None
        return _row(json.loads(head + b'"routes": []}'), path, instance)
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None


def _head(file: BinaryIO) -> bytes:
    text = b""
    while (end := text.find(b'\n  "routes":')) < 0 and (more := file.read(4096 + len(text))):
        text += more
    return text[:end]


def _row(result: dict[str, Any], path: str, instance: Instance | None) -> RunRow:
    statistics = result["statistics"]
    record = statistics["campaign"]
    stored = record["published"]
    numbers = {sys.intern(name): item for name, item in statistics.items() if type(item) in (int, float)}
    return RunRow(
        instance=record["instance"],
        group=instance.group if instance else record["group"],
        entrant=record["entrant"],
        seed=record["seed"],
        status=record["failure"] or result["status"],
        stopped_by=result["stopped_by"],
        vehicles=result["vehicles"],
        cost=result["cost"],
        bound=result["bound"],
        gap=result["gap"],
        seconds=result["seconds"],
        megabytes=record["megabytes"],
        method=result["method"],
        error=record["error"],
        commit=record["commit"],
        processor=record["hardware"].get("processor"),
        finished=record["finished"],
        settings=record["given"],
        time_limit=record["settings"]["time_limit"],
        vehicles_first=record["objective"] == "vehicles-then-cost",
        vehicles_bound=result["vehicles_bound"],
        unserved=len(result["unserved"]),
        statistics=numbers | {"load_seconds": record["load_seconds"]},
        published=instance.published if instance else stored and _published(**stored),
        file=path,
    )


@cache
def _published(**fields: Any) -> Published:
    return Published(**fields)


def _shown(value: object) -> str:
    return ",".join(map(str, value)) or "none" if isinstance(value, tuple) else str(value)

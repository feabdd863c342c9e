"""Plans as data, one line of JSON each."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from stackroute import Problem, Route
from stackroute.bench import BenchmarkResults
from stackroute.files import require_writable, write_text


def numbered(problem: Problem, routes: Sequence[Route]) -> list[list[int]]:
    """Return the routes as lists in which n loads the nth request, and -n unloads it."""
    number = {request.id: index + 1 for index, request in enumerate(problem.requests)}
    return [
        [number[stop.request] * (1 if stop.action == "pickup" else -1) for stop in route.stops]
        for route in routes
    ]


def require_writable_beside(path: Path, out: Path) -> None:
    """Fail before the runs. The file may lie in a folder that the campaign has yet to make for `out`."""
    if path.parent.exists() or not out.resolve().is_relative_to(path.parent.resolve()):
        require_writable(path)


def write_lines(path: Path, records: Iterable[dict[str, Any]]) -> None:
    """Write each record as one line of JSON."""
    write_text(path, "".join(json.dumps(record, separators=(",", ":")) + "\n" for record in records))


def write_plans(path: Path, results: BenchmarkResults) -> None:
    """Write the first solver's plan wherever a value is published, in the form of docs/records.jsonl."""
    instances = {instance.name: instance for instance in results.campaign.instances}
    records = []
    for row in results.of(results.campaign.configs[0].name):
        if row.published and row.cost is not None:
            instance = instances[row.instance]
            shape = dict(instance.problem.keywords)
            file = shape.pop("source", None)
            routes = numbered(instance.load(), row.result().routes)
            records.append(
                {
                    "name": row.instance,
                    "source": f"{file.parent.name}/{file.name}" if file else instance.problem.args[0],
                    "shape": shape,
                    "status": row.status,
                    "published": [row.published.vehicles, row.published.cost],
                    "found": [row.vehicles, round(row.cost, 2)],
                    "routes": [" ".join(map(str, route)) for route in routes],
                }
            )
    write_lines(path, records)

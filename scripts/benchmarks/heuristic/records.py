"""Plans that beat a published value, one line of JSON each."""

import json
from collections.abc import Iterable
from pathlib import Path

from benchmarks.heuristic.cases import Case
from benchmarks.heuristic.summary import Runs, against_table
from benchmarks.plans import write_lines


def keep_records(path: Path, cases: Iterable[Case], runs: Runs) -> int:
    """Add this benchmark's records to a file, whose own stay unless beaten. Returns how many it holds."""
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    records = {record["name"]: record for record in map(json.loads, lines)}
    by_name = {case.name: case for case in cases}
    for (name, solver, _), run in runs.items():
        case = by_name.get(name)
        if case is None or solver not in ("heuristic", "genetic") or against_table(run, case) >= 0:
            continue
        found = [run["vehicles"], round(run["cost"], 2)]
        if name not in records or found < records[name]["found"]:
            records[name] = {
                "name": name,
                "source": case.source,
                "shape": case.shape,
                "published": [case.vehicles, case.cost],
                "found": found,
                "routes": [" ".join(map(str, route)) for route in run["routes"]],
            }
    write_lines(path, (records[name] for name in sorted(records)))
    return len(records)

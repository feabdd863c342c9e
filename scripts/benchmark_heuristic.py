"""Measure the heuristics against published values, OR-Tools and PyVRP, one thread a run.

Each run is appended to the results file, and is not run again.
"""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from benchmarks.heuristic import scale
from benchmarks.heuristic.cases import rows
from benchmarks.heuristic.measuring import PEERS, measure
from benchmarks.heuristic.records import keep_records
from benchmarks.heuristic.summary import Runs, summarise

SOLVERS = ["heuristic", "genetic", *PEERS]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help="default: all")
    parser.add_argument(
        "--data", type=Path, default=Path("../shared"), help="holds benchmarks/ and reference/"
    )
    parser.add_argument("--results", type=Path, default=Path("build/heuristic-results.jsonl"))
    parser.add_argument("--solvers", nargs="*", choices=SOLVERS, default=SOLVERS, help="none: only summarise")
    parser.add_argument("--peer-python", help="a Python with ortools and pyvrp; without it they are not run")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--records", type=Path, help="add the plans that beat a published value to this file")
    options = parser.parse_args()
    if not (options.data / "reference").is_dir():
        parser.error(f"{options.data} has no reference/; name the data with --data")
    known = [*rows(options.data), "scale"]
    if unknown := set(options.rows) - set(known):
        parser.error(f"no row {min(unknown)!r}; there are {', '.join(known)}")
    options.rows = options.rows or known
    options.solvers = [solver for solver in options.solvers if options.peer_python or solver not in PEERS]
    return options


class Results:
    def __init__(self, path: Path, seed: int) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
        self.path, self.seed = path, seed
        entries = map(json.loads, path.read_text(encoding="utf-8").splitlines())
        self.runs: Runs = {tuple(entry["key"]): entry["run"] for entry in entries if entry["seed"] == seed}

    def add(self, key: tuple[str, str, float], run: dict[str, Any]) -> None:
        self.runs[key] = run
        with self.path.open("a", encoding="utf-8") as file:
            file.write(json.dumps({"key": key, "seed": self.seed, "run": run}) + "\n")
        print(*key, run["vehicles"], run["cost"], file=sys.stderr)


def main() -> None:
    options = arguments()
    table, results = rows(options.data), Results(options.results, options.seed)
    for name in options.rows:
        print(f"\n{name}")
        if name == "scale":
            for label, (file, loading, seconds) in scale.cases(options.data).items():
                key = (label, "heuristic", seconds)
                if key not in results.runs and "heuristic" in options.solvers:
                    results.add(key, scale.measure(file, loading, seconds, options.seed))
                print(f"  {label}: {results.runs.get(key, 'not run')}")
            continue
        row = table[name]
        for case in row.cases:
            for solver, seconds in row.seconds.items():
                if (key := (case.name, solver, seconds)) not in results.runs and solver in options.solvers:
                    problem = case.read(options.data)
                    results.add(key, measure(problem, solver, seconds, options.seed, options.peer_python))
        print(*(f"  {line}" for line in summarise(row, results.runs)), sep="\n", flush=True)
    if options.records:
        cases = [case for row in table.values() for case in row.cases]
        print(f"\n{options.records} holds {keep_records(options.records, cases, results.runs)} plans")


if __name__ == "__main__":
    main()

"""Measure the heuristics against published values, OR-Tools and PyVRP, one thread a run.

Each run is appended to the results file, and is not run again. The runner's own files lie beside it.
"""

import argparse
import json
import os
import sys
from collections import defaultdict
from collections.abc import Callable
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from benchmarks.heuristic import scale
from benchmarks.heuristic.cases import rows
from benchmarks.heuristic.records import keep_records
from benchmarks.heuristic.summary import Runs, summarise
from benchmarks.peers import PYTHON_VARIABLE
from benchmarks.plans import numbered, require_writable_beside
from benchmarks.resuming import add_resuming_flags
from stackroute import Problem
from stackroute.bench import Campaign, Instance, RunRow, SolverConfig, run_campaign

PEERS = ("ortools", "pyvrp")
SOLVERS = ["heuristic", "genetic", *PEERS]


def arguments() -> argparse.Namespace:
    """Return the parsed command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help="default: all")
    parser.add_argument("--data", type=Path, default=Path("../shared"), help="holds the third-party files")
    parser.add_argument("--results", type=Path, default=Path("build/heuristic-results.jsonl"))
    parser.add_argument("--solvers", nargs="*", choices=SOLVERS, default=SOLVERS, help="none: only summarise")
    parser.add_argument("--peer-python", help="a Python with ortools and pyvrp; without it they are not run")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--records", type=Path, help="add the plans that beat a published value to this file")
    parser.add_argument("--redo", action="store_true", help="make the finished runs again")
    add_resuming_flags(parser)
    options = parser.parse_args()
    known = [*rows(), "scale"]
    if unknown := set(options.rows) - set(known):
        parser.error(f"no row {min(unknown)!r}; there are {', '.join(known)}")
    options.rows = options.rows or known
    options.solvers = [solver for solver in options.solvers if options.peer_python or solver not in PEERS]
    os.environ[PYTHON_VARIABLE] = options.peer_python or sys.executable
    return options


class Results:
    """The runs of one seed in the results file, by instance, solver and seconds."""

    def __init__(self, path: Path, seed: int) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
        self.path, self.seed = path, seed
        entries = map(json.loads, path.read_text(encoding="utf-8").splitlines())
        self.runs: Runs = {tuple(entry["key"]): entry["run"] for entry in entries if entry["seed"] == seed}

    def add(self, key: tuple[str, str, float], run: dict[str, Any]) -> None:
        """Append a run to the file."""
        self.runs[key] = run
        with self.path.open("a", encoding="utf-8") as file:
            file.write(json.dumps({"key": key, "seed": self.seed, "run": run}) + "\n")
        print(*key, run["vehicles"], run["cost"], file=sys.stderr)


def config(solver: str, seconds: float) -> SolverConfig:
    """Return the configuration of one of `SOLVERS`."""
    if solver in PEERS:
        return SolverConfig(solver, {"time_limit": seconds}, f"benchmarks.peers:{solver}")
    return SolverConfig(solver, {"method": solver, "time_limit": seconds})


def figures(row: RunRow, problem: Problem) -> dict[str, Any]:
    """Return what the results file keeps of a run."""
    routes = {} if row.cost is None else {"routes": numbered(problem, row.result().routes)}
    return {"vehicles": row.vehicles, "cost": row.cost, "seconds": round(row.seconds, 2), **routes}


def measure(
    options: argparse.Namespace,
    results: Results,
    instances: list[Instance],
    budgets: dict[str, float],
    describe: Callable[[RunRow, Problem], dict[str, Any]],
) -> None:
    """Run what the results file lacks. Instances that lack the same solvers form one campaign."""
    by_name = {instance.name: instance for instance in instances}
    lacking = defaultdict(list)
    for name, instance in by_name.items():
        if not options.no_run and any(fnmatchcase(name, pattern) for pattern in options.only or "*"):
            new = (x for x in budgets if options.redo or (name, x, budgets[x]) not in results.runs)
            lacking[tuple(solver for solver in new if solver in options.solvers)].append(instance)
    lacking.pop((), None)

    def keep(row: RunRow, *_: int) -> None:
        if row.error:
            print(f"{row.instance}, {row.config}: {row.error}", file=sys.stderr)
        else:
            run = describe(row, by_name[row.instance].load())
            results.add((row.instance, row.config, budgets[row.config]), run)

    folder = options.results.with_name(f"{options.results.stem}-runs")
    for solvers, chosen in lacking.items():
        campaign = Campaign(chosen, [config(solver, budgets[solver]) for solver in solvers], [options.seed])
        if run_campaign(campaign, folder, jobs=options.jobs, redo="all", progress=keep).interrupted:
            sys.exit(130)


def main() -> None:
    """Run `scripts/benchmark heuristic`."""
    options = arguments()
    if options.records:
        require_writable_beside(options.records, options.results.parent)
    table, results = rows(), Results(options.results, options.seed)
    for name in options.rows:
        print(f"\n{name}")
        if name == "scale":
            for seconds, instances in scale.instances(options.data).items():
                measure(options, results, instances, {"heuristic": seconds}, scale.figures)
                for instance in instances:
                    run = results.runs.get((instance.name, "heuristic", seconds), "not run")
                    print(f"  {instance.name}: {run}")
            continue
        row = table[name]
        measure(options, results, [case.instance(options.data) for case in row.cases], row.seconds, figures)
        print(*(f"  {line}" for line in summarise(row, results.runs)), sep="\n", flush=True)
    if options.records:
        cases = [case for row in table.values() for case in row.cases]
        print(f"\n{options.records} holds {keep_records(options.records, cases, results.runs)} plans")

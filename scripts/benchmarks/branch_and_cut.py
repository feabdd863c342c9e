"""Measure branch-and-cut: formulations, cuts and backends, and CP-SAT beside them."""

import argparse
import os
import sys
from collections.abc import Iterable
from pathlib import Path

from benchmarks.peers import PYTHON_VARIABLE
from benchmarks.resuming import add_resuming_flags
from benchmarks.tables import M3
from stackroute import write_problem
from stackroute.bench import BenchmarkResults, Campaign, SolverConfig, suite
from stackroute.cli import run
from stackroute.cli.campaign_running import run_and_show

# The paper's plain models already have the PDTSP cuts.
CUT_SETS = ("pdtsp", "pdtsp,lifo", "pdtsp,conflict", "pdtsp,rounded", "all")


def _double_tsp(options: argparse.Namespace, *patterns: str, peer: bool) -> int:
    cpsat = SolverConfig("CP-SAT", {"time_limit": options.peer_limit}, "benchmarks.peers:cpsat")
    return _prove(options, suite("dtspms").only(*patterns), [cpsat] if peer else [])


def _small_pdtsp_files(options: argparse.Namespace) -> int:
    return _prove(options, suite("pdtsp", options.data).only("prob5", "prob10", "prob15"))


def _generated(options: argparse.Namespace) -> int:
    return _prove(options, suite("pdtspms", options.data).only("*-23-*"))


def _every_formulation_and_backend(options: argparse.Namespace) -> int:
    flags = f"--requests 8 --stacks 2 --backend scip,gurobi,highs,pulp --time-limit {options.time_limit}"
    return _compare(options, "R00", "R01", "R02", *flags.split(), "--runs", options.out / "pairs.csv")


def _table_1(options: argparse.Namespace) -> int:
    for kind in ("C1", "C2"):
        paths = []
        for instance in suite("pdtspms", options.data).only(f"*-23-{kind}").instances:
            paths.append(options.out / f"{instance.name.replace('-23', '')}.json")
            write_problem(instance.load(), paths[-1])
        flags = [f"--time-limit={options.table_limit}", *(f"--cuts={cuts}" for cuts in CUT_SETS)]
        table = options.out / f"table1-{kind}"
        if status := _compare(options, *paths, *flags, f"--output={table}.md", f"--runs={table}-runs.csv"):
            return status
    return 0


def _prove(options: argparse.Namespace, campaign: Campaign, peers: Iterable[SolverConfig] = ()) -> int:
    configs = [SolverConfig("M3", M3 | {"time_limit": options.time_limit}), *peers]
    return run_and_show(
        campaign.replace(configs=configs, paper=None),
        options.out / options.part,
        afterwards=_show_callbacks,
        **{name: getattr(options, name) for name in ("only", "configs", "redo", "no_run", "jobs")},
    )


def _compare(options: argparse.Namespace, *arguments: object) -> int:
    folder = options.out / options.part
    return run(["compare", *map(str, arguments), f"--out={folder}", f"--jobs={options.jobs}"])


def _show_callbacks(results: BenchmarkResults) -> None:
    for group in dict.fromkeys(row.group for row in results.rows):
        in_callbacks, in_solver = (
            sum(row.statistics.get(key, 0) for row in results.of("M3", group))
            for key in ("callback_seconds", "solver_seconds")
        )
        if in_solver:
            print(f"{group}: callbacks {in_callbacks / in_solver:.1%} of the solver's time", flush=True)


PARTS = {
    "3x4": lambda options: _double_tsp(options, "3x4", peer=True),
    "2x5": lambda options: _double_tsp(options, "R0?-2x5", peer=False),
    "classes": lambda options: _double_tsp(options, "R0?-2x6", "R0?-3x5", "R0?-4x4", peer=True),
    "pairs": _every_formulation_and_backend,
    "pdtsp": _small_pdtsp_files,
    "generated": _generated,
    "table1": _table_1,
}


def main() -> None:
    """Run `scripts/benchmark branch-and-cut`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=list(PARTS))
    parser.add_argument("--data", type=Path, default=Path("../shared"), help="holds the third-party files")
    parser.add_argument("--out", type=Path, default=Path("runs"), help="for the runs and the tables")
    parser.add_argument("--peer-python", default=sys.executable, help="a Python that has ortools")
    parser.add_argument("--peer-limit", type=float, default=30, help="seconds for each CP-SAT run")
    parser.add_argument(
        "--time-limit", type=float, default=1800, help="seconds for each run that should prove"
    )
    parser.add_argument("--table-limit", type=float, default=10, help="seconds for each run of Table 1")
    parser.add_argument("--config", dest="configs", action="append", default=[], help="M3 or CP-SAT")
    parser.add_argument("--redo", choices=["all", "failed", "unsolved", "other-commits"])
    add_resuming_flags(parser)
    options = parser.parse_args()
    is_partial = options.only or options.configs or options.redo or options.no_run
    if is_partial and {"pairs", "table1"} & set(options.parts):
        parser.error("pairs and table1 resume, but take no --only, --config, --redo or --no-run")
    os.environ[PYTHON_VARIABLE] = options.peer_python
    options.out.mkdir(parents=True, exist_ok=True)
    for part in options.parts:
        print(f"== {part}", flush=True)
        options.part = part
        if status := PARTS[part](options):
            sys.exit(int(status))

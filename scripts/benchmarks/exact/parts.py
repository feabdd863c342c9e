"""The parts of scripts/benchmark_branch_and_cut.py."""

from argparse import Namespace
from collections.abc import Iterable

from benchmarks.table_script import M3

from stackroute import write_problem
from stackroute.bench import Campaign, Entrant, Findings, suite
from stackroute.cli import run
from stackroute.cli.campaigning import conduct

# The paper's plain models already have the PDTSP cuts.
CUT_SETS = ("pdtsp", "pdtsp,lifo", "pdtsp,conflict", "pdtsp,rounded", "all")


def double_tsp(options: Namespace, *patterns: str, peer: bool) -> int:
    cpsat = Entrant("CP-SAT", {"time_limit": options.peer_limit}, "benchmarks.peers:cpsat")
    return _prove(options, suite("dtspms").only(*patterns), [cpsat] if peer else [])


def small_pdtsp_files(options: Namespace) -> int:
    return _prove(options, suite("pdtsp", options.data).only("prob5", "prob10", "prob15"))


def generated(options: Namespace) -> int:
    return _prove(options, suite("pdtspms", options.data).only("*-23-*"))


def every_formulation_and_backend(options: Namespace) -> int:
    flags = f"--requests 8 --stacks 2 --backend scip,gurobi,highs,pulp --time-limit {options.time_limit}"
    return _compare(options, "R00", "R01", "R02", *flags.split(), "--runs", options.out / "pairs.csv")


def table_1(options: Namespace) -> int:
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


def _prove(options: Namespace, campaign: Campaign, peers: Iterable[Entrant] = ()) -> int:
    entrants = [Entrant("M3", M3 | {"time_limit": options.time_limit}), *peers]
    return conduct(
        campaign.replace(entrants=entrants, paper=None),
        options.out / options.part,
        afterwards=_show_callbacks,
        **{name: getattr(options, name) for name in ("only", "entrants", "redo", "no_run", "jobs")},
    )


def _compare(options: Namespace, *arguments: object) -> int:
    folder = options.out / options.part
    return run(["compare", *map(str, arguments), f"--out={folder}", f"--jobs={options.jobs}"])


def _show_callbacks(findings: Findings) -> None:
    for group in dict.fromkeys(row.group for row in findings.rows):
        in_callbacks, in_solver = (
            sum(row.statistics.get(key, 0) for row in findings.of("M3", group))
            for key in ("callback_seconds", "solver_seconds")
        )
        if in_solver:
            print(f"{group}: callbacks {in_callbacks / in_solver:.1%} of the solver's time", flush=True)

"""The campaigns behind the tables of docs/benchmarks.md: a part of a suite, and its baselines."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click

from benchmarks.peers import PYTHON_VARIABLE
from benchmarks.plans import require_writable_beside, write_plans
from stackroute.bench import Campaign, SolverConfig, suite
from stackroute.cli import run_command
from stackroute.cli.campaign_options import campaign_options
from stackroute.cli.campaign_running import run_and_show
from stackroute.control.settings import TECHNIQUES

M3 = {"method": "branch-and-cut", "formulation": "M3", "backend": "scip"}
_SECONDS = click.FloatRange(min=0)


class BenchmarkTable(NamedTuple):
    """The runs of one table.

    Attributes:
        summary: Its line in `--help`.
        suite: The suite that gives the instances and our settings.
        only: Patterns for the instances or groups to keep; all by default.
        published: If given, only instances whose published value has this status are kept.
        baselines: The solvers that ours is compared with. Each has its own time limit.
        with_paper: Whether the suite's figures from the paper apply to these instances.
    """

    summary: str
    suite: str
    only: Sequence[str] = ()
    published: str | None = None
    baselines: Sequence[SolverConfig] = ()
    with_paper: bool = True

    def campaign(self, data: Path | None, time_limit: float | None, cap: float | None) -> Campaign:
        """Return the campaign. `time_limit` replaces our time limit, and `cap` that of the baselines."""
        whole = suite(self.suite, data).only(*self.only)
        [ours] = whole.configs
        memory = {"memory_limit": ours.settings["memory_limit"]}
        return Campaign(
            [
                instance
                for instance in whole.instances
                if not self.published or (instance.published and instance.published.status == self.published)
            ],
            [
                ours.with_settings(_limit(time_limit)),
                *(baseline.with_settings(memory | _limit(cap)) for baseline in self.baselines),
            ],
            paper=whole.paper if self.with_paper else None,
        )


def _limit(seconds: float | None) -> dict[str, float]:
    return {} if seconds is None else {"time_limit": seconds}


def _without(name: str, techniques: str, seconds: float = 120) -> SolverConfig:
    return SolverConfig(name, {"method": "branch-and-price", "without": techniques, "time_limit": seconds})


TABLES = {
    "dtspms": BenchmarkTable("the double TSPs of Côté et al.'s Table 4", "dtspms"),
    "dtspms_peers": BenchmarkTable(
        "three of its classes, against our own M3 and CP-SAT",
        "dtspms",
        only=("2x6", "2x7", "3x5"),
        baselines=(
            SolverConfig("M3", M3 | {"time_limit": 60}),
            SolverConfig("CP-SAT", {"time_limit": 60}, "benchmarks.peers:cpsat"),
        ),
        with_paper=False,
    ),
    "dtspms_large": BenchmarkTable(
        "four classes beyond that table", "dtspms-large", only=("2x9", "2x10", "3x8", "4x7")
    ),
    "pdtspms": BenchmarkTable(
        "generated as in its Tables 2 and 3, against our own M3",
        "pdtspms",
        baselines=(SolverConfig("M3", M3 | {"time_limit": 30}),),
    ),
    "tsppdl": BenchmarkTable("the TSPPDL files of 25 and 51 nodes", "tsppdl"),
    "pdptwl": BenchmarkTable(
        "the published LIFO optima of AA to DD, against the thesis's algorithm",
        "pdptwl",
        only=("AA", "BB", "CC", "DD"),
        published="optimal",
        baselines=(_without("thesis", "all"),),
    ),
    "pdptwl_open": BenchmarkTable(
        "the LIFO instances that Cherkesly's thesis leaves open", "pdptwl", published="best_known"
    ),
    "pdptw": BenchmarkTable("AA and BB with free loading", "pdptw", only=("AA", "BB")),
    "pdptwms": BenchmarkTable("generated on a280, with one, two and three stacks", "pdptwms"),
    "pdptwh": BenchmarkTable(
        "AA and BB with a rehandling time of 1, against the chapter's algorithm",
        "pdptwh",
        only=("AA-h?-d1", "BB-h?-d1"),
        baselines=(_without("plain", "all"),),
    ),
    "pdptwh_printed": BenchmarkTable(
        "the values of Table 3.4 of Veenstra's thesis", "pdptwh", published="upper_bound", with_paper=False
    ),
    "pdptwmc": BenchmarkTable(
        "generated with compartments, with and without the symmetry reductions",
        "pdptwmc",
        baselines=(_without("no-symmetry", "symmetry"),),
    ),
    "techniques": BenchmarkTable(
        "each technique of branch-and-price off in turn, on instances that need cuts",
        "pdptwl",
        only=("AA60", "BB55", "CC55", "DD45"),
        baselines=[
            _without(technique, technique, 20)
            for technique in TECHNIQUES
            if not technique.endswith("symmetry") and technique != "unfolding"
        ],
    ),
}


@click.command(
    "scripts/benchmark table",
    help="Run the campaign of a table, or what is left of it, and print it. NAME is one of these:\n\n\b\n"
    + "\n".join(f"{name:16}{table.summary}" for name, table in TABLES.items()),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.argument("name", type=click.Choice(list(TABLES)), metavar="NAME")
@click.option("--data", type=Path, default="../shared", show_default=True, help="Third-party files.")
@click.option("--out", type=Path, help="The folder of the runs and the tables; runs/NAME by default.")
@click.option("--time-limit", type=_SECONDS, metavar="S", help="Seconds for each of our runs.")
@click.option("--cap", type=_SECONDS, metavar="S", help="Seconds for each run of a baseline or a peer.")
@click.option("--peer-python", metavar="FILE", help="A Python that has the peers.")
@click.option("--plans", type=Path, help="Write our plans beside the published values, as JSON lines.")
@campaign_options
def _command(
    name: str,
    out: Path | None,
    peer_python: str | None,
    plans: Path | None,
    campaign_flags: dict[str, Any],
    **options: Any,
) -> int:
    out = out or Path("runs", name)
    if peer_python:
        os.environ[PYTHON_VARIABLE] = peer_python
    if plans:
        require_writable_beside(plans, out)
    keep = plans and (lambda results: write_plans(plans, results))
    return run_and_show(TABLES[name].campaign(**options), out, afterwards=keep, **campaign_flags)


def main() -> int:
    """Run `scripts/benchmark table`."""
    return run_command(_command, sys.argv[1:])

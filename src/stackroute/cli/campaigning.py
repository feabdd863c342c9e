"""Running a campaign at the terminal, for `stackroute bench` and the benchmark scripts."""

import functools
import os
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from stackroute.cli.exit_status import ExitStatus
from stackroute.text import printable

if TYPE_CHECKING:
    from stackroute.bench import Campaign, Findings
    from stackroute.files import FilePath

_T = TypeVar("_T")
_SLOW_TO_READ = 1000
_LINES_OF_A_KIND = 10

_OPTIONS: dict[str, tuple[str, dict[str, Any], str]] = {
    "only": ("--only", {"multiple": True, "metavar": "GLOB"}, "Instances or groups to keep. Repeatable."),
    "entrants": (
        "--entrant",
        {"multiple": True, "metavar": "GLOB"},
        "Run only these entrants now. Repeatable.",
    ),
    "jobs": ("--jobs", {"type": click.IntRange(min=1), "default": 1, "metavar": "N"}, "Solves at once."),
    "scheduler": ("--scheduler", {"metavar": "ADDRESS"}, "Solve on the workers of this Dask scheduler."),
    "redo": (
        "--redo",
        {"type": click.Choice(["all", "failed", "unsolved", "other-commits"])},
        "Make these finished runs again, within --only and --entrant.",
    ),
    "no_run": ("--no-run", {"is_flag": True}, "Solve nothing; make the tables from what is stored."),
    "grace": (
        "--grace",
        {"type": click.FloatRange(min=0), "default": 10.0, "metavar": "S"},
        "Kill a run this long after 110% of its time limit; 10 by default.",
    ),
    "plots": (
        "--plots",
        {"type": click.Choice(["png", "svg", "pdf"])},
        "Draw the performance profile and the runs solved over time.",
    ),
    "quiet": ("--quiet", {"is_flag": True}, "Show no progress."),
}


def campaign_options(command: Callable[..., _T]) -> Callable[..., _T]:
    """Adds the flags, and passes them as one keyword for `conduct(campaign, out, **conducting)`."""

    @functools.wraps(command)
    def gathered(*arguments: Any, **options: Any) -> _T:
        conducting = {name: options.pop(name) for name in _OPTIONS}
        return command(*arguments, conducting=conducting, **options)

    decorated: Callable[..., _T] = gathered
    for name, (flag, attributes, text) in reversed(_OPTIONS.items()):
        decorated = click.option(flag, name, help=text, **attributes)(decorated)
    return decorated


def conduct(
    campaign: "Campaign",
    out: "FilePath",
    *,
    only: Sequence[str] = (),
    no_run: bool = False,
    plots: str | None = None,
    quiet: bool = False,
    afterwards: Callable[["Findings"], None] | None = None,
    **running: Any,
) -> ExitStatus:
    """Run, and print the tables. A contradiction is raised only after everything is shown and written."""
    from stackroute.bench import CampaignError, run_campaign
    from stackroute.bench.layouts import ratio_table, summary_table
    from stackroute.bench.outputs import plot_files, require_all_writable
    from stackroute.bench.plots import require_matplotlib, write_plots
    from stackroute.cli.campaign_progress import campaign_progress
    from stackroute.cli.printing import show

    if plots:
        require_matplotlib()
        if os.path.isdir(out):  # noqa: PTH112
            require_all_writable(Path(out), plot_files(plots))
    campaign, fault = campaign.only(*only), None
    if not quiet and len(campaign.instances) >= _SLOW_TO_READ:
        click.echo(f"reading {len(campaign.instances):,} instances", err=True)
    try:
        with campaign_progress(enabled=not (quiet or no_run)) as progress:
            findings = run_campaign(campaign, out, run=not no_run, progress=progress, **running)
    except CampaignError as error:
        findings, fault = error.findings, error
    show(summary_table(findings).plain())
    if len(campaign.entrants) > 1:
        show(f"\n{ratio_table(findings).plain()}")
    for line in _remarks(findings):
        click.echo(printable(line), err=True)
    if plots:
        write_plots(findings, Path(out), plots)
    if afterwards:
        afterwards(findings)
    if fault:
        raise fault
    return _exit_status(findings)


def _remarks(findings: "Findings") -> list[str]:
    improved = [
        f"improves on the published value: {row.instance}, {row.entrant}, cost {row.cost:.10g}"
        + (f" with {row.vehicles} vehicles" if row.vehicles_first else "")
        for row in findings.rows
        if row.verdict == "improves"
    ]
    failed = [
        f"{row.status}: {row.instance}, {row.entrant}: {row.error}" for row in findings.rows if row.error
    ]
    lines = []
    for kind in (improved, failed):
        more = len(kind) - _LINES_OF_A_KIND
        lines += kind[:_LINES_OF_A_KIND] + [f"and {more} more; see results.csv"] * (more > 0)
    if len(commits := Counter(row.commit or "unknown" for row in findings.rows)) > 1:
        counts = ", ".join(f"{count} from {name[:7]}{name[40:]}" for name, count in commits.items())
        lines.append(f"the runs are from several commits: {counts}")
    if findings.interrupted:
        lines.append("interrupted; the same command goes on from here")
    return lines


def _exit_status(findings: "Findings") -> ExitStatus:
    statuses = {row.status for row in findings.rows}
    if findings.interrupted:
        return ExitStatus.INTERRUPTED
    if "error" in statuses:
        return ExitStatus.INTERNAL_ERROR
    return ExitStatus.BAD_INPUT if "refused" in statuses else ExitStatus.OK

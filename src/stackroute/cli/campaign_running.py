"""Running a campaign at the terminal, for `stackroute bench` and the benchmark scripts."""

import os
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from stackroute.cli.exit_status import ExitStatus
from stackroute.text import printable

if TYPE_CHECKING:
    from stackroute.bench import BenchmarkResults, Campaign
    from stackroute.files import FilePath

_SLOW_TO_READ = 1000
_LINES_OF_A_KIND = 10


def run_and_show(
    campaign: "Campaign",
    out: "FilePath",
    *,
    only: Sequence[str] = (),
    no_run: bool = False,
    plots: str | None = None,
    quiet: bool = False,
    afterwards: Callable[["BenchmarkResults"], None] | None = None,
    **running: Any,
) -> ExitStatus:
    """Run a campaign with its progress shown, print its tables, and return the exit status.

    Args:
        campaign: The campaign.
        out: Its folder.
        only: Patterns of the instances to keep.
        no_run: Whether only the tables are made.
        plots: The suffix of the plots, if they are wanted.
        quiet: Whether the progress is hidden.
        afterwards: Called with the results, after the tables.
        **running: Further keywords of `run_campaign`.

    Raises:
        CampaignError: For a contradiction, but only after everything is shown and written.
    """
    from stackroute.bench import CampaignError, run_campaign
    from stackroute.bench.storage.outputs import require_all_writable
    from stackroute.bench.tables.layouts import ratio_table, summary_table
    from stackroute.bench.tables.plots import plot_files, require_matplotlib, write_plots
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
            results = run_campaign(campaign, out, run=not no_run, progress=progress, **running)
    except CampaignError as error:
        results, fault = error.results, error
    show(summary_table(results).plain())
    if len(campaign.configs) > 1:
        show(f"\n{ratio_table(results).plain()}")
    for line in _remarks(results):
        click.echo(printable(line), err=True)
    if plots:
        write_plots(results, Path(out), plots)
    if afterwards:
        afterwards(results)
    if fault:
        raise fault
    return _exit_status(results)


def _remarks(results: "BenchmarkResults") -> list[str]:
    from stackroute.bench.execution.provenance import short_commit

    improved = [
        f"improves on the published value: {row.instance}, {row.config}, cost {row.cost:.10g}"
        + (f" with {row.vehicles} vehicles" if row.vehicles_first else "")
        for row in results.rows
        if row.verdict == "improves"
    ]
    failed = [f"{row.status}: {row.instance}, {row.config}: {row.error}" for row in results.rows if row.error]
    lines = []
    for kind in (improved, failed):
        more = len(kind) - _LINES_OF_A_KIND
        lines += kind[:_LINES_OF_A_KIND] + [f"and {more} more; see results.csv"] * (more > 0)
    if len(commits := Counter(row.commit for row in results.rows)) > 1:
        counts = ", ".join(f"{count} from {short_commit(name)}" for name, count in commits.items())
        lines.append(f"the runs are from several commits: {counts}")
    if results.interrupted:
        lines.append("interrupted; the same command goes on from here")
    return lines


def _exit_status(results: "BenchmarkResults") -> ExitStatus:
    statuses = {row.status for row in results.rows}
    if results.interrupted:
        return ExitStatus.INTERRUPTED
    if "error" in statuses:
        return ExitStatus.INTERNAL_ERROR
    return ExitStatus.BAD_INPUT if "refused" in statuses else ExitStatus.OK

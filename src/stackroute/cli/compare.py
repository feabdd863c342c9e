"""`stackroute compare`."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from stackroute.cli.exit_status import ExitStatus
from stackroute.cli.problem_options import problem_options
from stackroute.cli.solver_options import solver_options
from stackroute.errors import InputError
from stackroute.text import printable

if TYPE_CHECKING:
    from stackroute.bench import Comparison, Trial

Writers = dict[str, Callable[["Comparison"], str]]

# As for `solve`, the letter case is free.
_FORMULATIONS = {name.lower(): name for name in ("M1", "M2", "M3", "three-index")}


@click.command()
@click.argument("sources", metavar="PROBLEM...", nargs=-1, required=True)
@click.option(
    "--formulation",
    "formulations",
    multiple=True,
    default=["M1,M2,M3"],
    metavar="LIST",
    help="Formulations to compare. Default: M1,M2,M3.",
)
@click.option(
    "--cuts",
    multiple=True,
    default=["all"],
    metavar="SET",
    help="all (default), none or a comma list of families. Repeat it to compare sets.",
)
@click.option(
    "--backend",
    "backends",
    multiple=True,
    default=["scip"],
    metavar="LIST",
    help="Backends to compare. Default: scip.",
)
@solver_options
@click.option("--json", "as_json", is_flag=True, help="Print the table and every run as JSON.")
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    metavar="FILE",
    help="Also write the table: .csv, .md or .tex. Repeatable.",
)
@click.option("--runs", metavar="FILE.csv", help="Write one row for each run.")
@click.option("--out", metavar="DIR", help="Keep the runs in this folder, and resume from it.")
@click.option("--jobs", type=click.IntRange(min=1), default=1, metavar="N", help="Solves at once.")
@click.option("--scheduler", metavar="ADDRESS", help="Solve on the workers of this Dask scheduler.")
@click.option("--allow-other-versions", is_flag=True, help="Accept workers with another stackroute.")
@click.option("--quiet", is_flag=True, help="Show no progress.")
@problem_options
def compare(
    sources: Sequence[str],
    formulations: Sequence[str],
    cuts: Sequence[str],
    backends: Sequence[str],
    as_json: bool,
    outputs: Sequence[str],
    runs: str | None,
    quiet: bool,
    shape: dict[str, Any],
    **settings: Any,
) -> ExitStatus:
    """Compare formulations, sets of cuts and backends of branch-and-cut.

    Each PROBLEM is a file, or a built-in name from R00 to R19. Each run has a process of its own.
    """
    from stackroute import bench
    from stackroute.bench.comparison.tables import comparison_json, plain_table
    from stackroute.cli.outputs import read_protecting_inputs
    from stackroute.cli.printing import show

    writers = _writers(outputs, runs, sources)
    problems = {source: read_protecting_inputs(source, shape, list(writers)) for source in sources}
    fault = None
    try:
        comparison = bench.compare(
            problems,
            formulations=[_FORMULATIONS.get(name.lower(), name) for name in _split(formulations)],
            cuts=cuts,
            backends=_split(backends),
            progress=None if quiet else _show_progress,
            **settings,
        )
    except bench.ComparisonError as error:
        comparison, fault = error.comparison, error

    errors = [*dict.fromkeys(trial.error for trial in comparison.trials if trial.error)]
    errors += _write_files(comparison, writers)
    show(comparison_json(comparison, fault) if as_json else plain_table(comparison))
    for message in errors:
        click.echo(f"error: {printable(message)}", err=True)
    if fault:
        raise fault
    if comparison.interrupted:
        click.echo(f"interrupted; runs finished: {len(comparison.trials)}", err=True)
        return ExitStatus.INTERRUPTED
    return ExitStatus.BAD_INPUT if errors else ExitStatus.OK


def _split(lists: Sequence[str]) -> list[str]:
    return [name.strip() for text in lists for name in text.split(",")]


def _writers(outputs: Sequence[str], runs: str | None, sources: Sequence[str]) -> Writers:
    from stackroute.bench.comparison.tables import runs_csv, table_format
    from stackroute.files import require_distinct, require_writable

    writers: Writers = {output: table_format(output) for output in outputs}
    if runs is not None:
        if Path(runs).suffix.lower() != ".csv":
            raise InputError("the file of runs must end in .csv", file=runs)
        writers[runs] = runs_csv
    for path in writers:
        require_writable(path)
        for source in sources:
            require_distinct(path, source)
    if runs is not None and any(Path(runs).resolve() == Path(output).resolve() for output in outputs):
        raise InputError("is named for both the table and the runs", file=runs)
    return writers


def _write_files(comparison: "Comparison", writers: Writers) -> list[str]:
    """Write every file that can be written, and say why the others cannot."""
    from stackroute.files import write_text

    errors = []
    # An interrupt before the first result should not replace the tables of an earlier comparison.
    for path, writer in writers.items() if comparison.trials else ():
        try:
            write_text(path, writer(comparison))
        except InputError as error:
            errors.append(str(error))
    return errors


def _show_progress(trial: "Trial", number: int, total: int) -> None:
    outcome = "failed"
    if result := trial.result:
        cost = "" if result.cost is None else f", cost {result.cost:.10g}"
        outcome = f"{result.status}{cost}, {result.seconds:.2f} s"
    click.echo(printable(f"[{number}/{total}] {trial.problem}, {trial.setup}: {outcome}"), err=True)

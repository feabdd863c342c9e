"""Runs a campaign, or what is left of it."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from stackroute.aliases import old_keywords
from stackroute.bench.definition.campaign import Campaign, matching
from stackroute.bench.dispatch import Dispatcher
from stackroute.bench.execution.cluster import DaskWorkers
from stackroute.bench.execution.provenance import commit
from stackroute.bench.execution.workers import InProcessWorker, LocalWorkers, Workers
from stackroute.bench.results.benchmark_results import BenchmarkResults
from stackroute.bench.results.conflicts import conflicts
from stackroute.bench.results.row import RunRow
from stackroute.bench.storage.outputs import require_all_writable, table_files
from stackroute.bench.storage.planned_runs import PlannedRun, planned_runs
from stackroute.bench.storage.store import Store
from stackroute.bench.tables.layouts import write_tables
from stackroute.errors import InputError, InternalError
from stackroute.files import FilePath
from stackroute.input_warnings import collecting_warnings

_SECONDS_BETWEEN_RESULTS = 5.0
_CONFLICTS_NAMED = 10


@old_keywords
class CampaignError(InternalError):
    """A run contradicts a published value or another run. All runs are stored nevertheless.

    Attributes:
        results: What `run_campaign` would have returned.
    """

    def __init__(self, message: str, results: BenchmarkResults) -> None:
        super().__init__(message)
        self.results = results


@old_keywords
def run_campaign(
    campaign: Campaign,
    out: FilePath,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    allow_other_versions: bool = False,
    configs: Sequence[str] = (),
    redo: str | None = None,
    run: bool = True,
    grace: float = 10.0,
    strict: bool = False,
    progress: Callable[[RunRow, int, int], None] | None = None,
) -> BenchmarkResults:
    """Make the runs that a campaign's folder lacks, and write results.csv and the tables there.

    Args:
        campaign: The campaign.
        out: Its folder, which is made if it is missing.
        jobs: How many runs are made at once on this machine.
        scheduler: The address of a Dask scheduler, whose workers then make the runs.
        allow_other_versions: Whether those workers may have another version or commit of stackroute.
        configs: Names or patterns of the solver configurations to run now; all by default.
        redo: Which finished runs are made again: "all", "failed", "unsolved" or "other-commits".
        run: If false, nothing is solved, and the tables are made from what is stored.
        grace: The seconds after 110% of its time limit at which a run is killed.
        strict: Whether a warning from reading an instance is an error.
        progress: Called with each finished run, its number, and how many there were to make.

    Returns:
        The finished runs. After Ctrl-C they are those so far, marked `interrupted`.

    Raises:
        InputError: If an argument or an instance is not valid, or the folder cannot be written.
        BackendError: If a backend is missing, or the workers cannot be used.
        CampaignError: If a run contradicts a published value or another run.
    """
    _require_valid(jobs, scheduler, grace)
    is_stale = _staleness(redo)
    names = {config.name: "" for config in campaign.configs}
    patterns = [configs] if isinstance(configs, str) else configs
    chosen = matching("solver configuration", names, patterns) if run else ()
    store = Store(out)
    with collecting_warnings(strict=strict):
        by_file = {planned.file_name: planned for planned in planned_runs(campaign, store.memo)}
    with store.opened():
        require_all_writable(store.folder, table_files(with_ratios=len(campaign.configs) > 1))
        store.expect(by_file)
        store.refresh()
        rows = {name: store.row(name) for name in by_file}
        to_do = [
            planned
            for planned, row in zip(by_file.values(), rows.values(), strict=True)
            if planned.config.name in chosen and (row is None or is_stale(row))
        ]
        made, interrupted, next_results = 0, False, 0.0

        def finished(planned: PlannedRun, row: RunRow) -> None:
            nonlocal made, next_results
            made, rows[planned.file_name] = made + 1, row
            if (now := time.monotonic()) >= next_results:
                # A spreadsheet may have the file open. The runs go on, and the last write says so if it must.
                with suppress(InputError):
                    store.write_results()
                # However long the file grows, writing it stays a hundredth of the time.
                next_results = now + max(_SECONDS_BETWEEN_RESULTS, 100 * (time.monotonic() - now))
            if progress:
                progress(row, made, len(to_do))

        try:
            if to_do:
                workers = _workers(to_do, jobs, scheduler, allow_other_versions)
                Dispatcher(store, workers, grace, strict, finished).run(to_do)
        except KeyboardInterrupt:
            interrupted = True
        finally:
            store.write_results()
        stored = (store.row(name) or row for name, row in rows.items())
        results = BenchmarkResults(campaign, tuple(filter(None, stored)), made, interrupted)
    write_tables(results, store.folder)
    if faults := list(dict.fromkeys(conflicts(results.rows))):
        more = f"; and {len(faults) - _CONFLICTS_NAMED} more" if len(faults) > _CONFLICTS_NAMED else ""
        raise CampaignError(f"CONTRADICTION: {'; '.join(faults[:_CONFLICTS_NAMED])}{more}", results)
    return results


def _require_valid(jobs: int, scheduler: str | None, grace: float) -> None:
    if not isinstance(jobs, int) or jobs < 1:
        raise InputError(f"jobs must be a whole number, 1 or more (got {jobs!r})")
    if scheduler is not None and jobs != 1:
        raise InputError(
            "give jobs or a scheduler, not both: a cluster runs one solve for each worker thread"
        )
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
        raise InputError(f"the scheduler must be an address such as tcp://host:8786 (got {scheduler!r})")
    if not isinstance(grace, int | float) or math.isnan(grace) or grace < 0:
        raise InputError(f"grace must be a number of seconds, 0 or more (got {grace!r})")


def _staleness(redo: str | None) -> Callable[[RunRow], bool]:
    current = commit() if redo == "other-commits" else None
    tests: dict[str | None, Callable[[RunRow], bool]] = {
        None: lambda row: False,
        "all": lambda row: True,
        "failed": lambda row: row.error is not None,
        "unsolved": lambda row: not row.solved,
        "other-commits": lambda row: row.commit != current,
    }
    if redo not in tests:
        raise InputError(f"redo must be one of {', '.join(filter(None, tests))} (got {redo!r})")
    return tests[redo]


def _workers(to_do: Sequence[PlannedRun], jobs: int, scheduler: str | None, any_version: bool) -> Workers:
    configs = {planned.config.name: planned.config for planned in to_do}.values()
    for config in configs if scheduler is None else ():
        config.require_available()
    local = [f"the configuration {each.name!r} holds a function" for each in configs if not each.can_travel]
    local += [f"the instance {run.instance.name!r} has route rules" for run in to_do if run.has_route_rules]
    if local and (jobs > 1 or scheduler is not None):
        raise InputError(f"{local[0]} that no other process can import, so it needs one job and no scheduler")
    if local:
        return InProcessWorker()
    return LocalWorkers(min(jobs, len(to_do))) if scheduler is None else DaskWorkers(scheduler, any_version)

"""Runs a campaign, or what is left of it."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from stackroute.bench.campaign import Campaign, matching
from stackroute.bench.cluster import Cluster
from stackroute.bench.dispatch import Dispatcher
from stackroute.bench.findings import Findings
from stackroute.bench.jobs import Job, jobs_of
from stackroute.bench.layouts import write_tables
from stackroute.bench.outputs import require_all_writable, table_files
from stackroute.bench.provenance import commit
from stackroute.bench.row import Row
from stackroute.bench.store import Store
from stackroute.bench.verdicts import conflicts
from stackroute.bench.workers import ThisMachine, ThisProcess, Workers
from stackroute.errors import InputError, InternalError
from stackroute.files import FilePath

_SECONDS_BETWEEN_RESULTS = 5.0
_CONFLICTS_NAMED = 10


class CampaignError(InternalError):
    """A run contradicts a published value or another run. All is stored, and `findings` holds it."""

    def __init__(self, message: str, findings: Findings) -> None:
        super().__init__(message)
        self.findings = findings


def run_campaign(
    campaign: Campaign,
    out: FilePath,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    entrants: Sequence[str] = (),
    redo: str | None = None,
    run: bool = True,
    grace: float = 10.0,
    progress: Callable[[Row, int, int], None] | None = None,
) -> Findings:
    """Make the runs that the folder `out` lacks, and write results.csv and the tables there.

    The keywords mirror the flags. `progress` gets each finished run, its number and how many were to do.
    After Ctrl-C the findings are returned as they stand, marked `interrupted`.
    """
    _require_valid(jobs, scheduler, grace)
    is_stale = _staleness(redo)
    names = {entrant.name: "" for entrant in campaign.entrants}
    chosen = matching("entrant", names, [entrants] if isinstance(entrants, str) else entrants) if run else ()
    store = Store(out)
    planned = {job.file_name: job for job in jobs_of(campaign, store.memo)}
    with store.opened():
        require_all_writable(store.folder, table_files(with_ratios=len(campaign.entrants) > 1))
        store.expect(planned)
        store.refresh()
        rows = {name: store.row(name) for name in planned}
        to_do = [
            job
            for job, row in zip(planned.values(), rows.values(), strict=True)
            if job.entrant.name in chosen and (row is None or is_stale(row))
        ]
        made, interrupted, next_results = 0, False, 0.0

        def finished(job: Job, row: Row) -> None:
            nonlocal made, next_results
            made, rows[job.file_name] = made + 1, row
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
                Dispatcher(store, _workers(to_do, jobs, scheduler), grace, finished).run(to_do)
        except KeyboardInterrupt:
            interrupted = True
        finally:
            store.write_results()
        stored = (store.row(name) or row for name, row in rows.items())
        findings = Findings(campaign, tuple(filter(None, stored)), made, interrupted)
    write_tables(findings, store.folder)
    if faults := list(dict.fromkeys(conflicts(findings.rows))):
        more = f"; and {len(faults) - _CONFLICTS_NAMED} more" if len(faults) > _CONFLICTS_NAMED else ""
        raise CampaignError(f"CONTRADICTION: {'; '.join(faults[:_CONFLICTS_NAMED])}{more}", findings)
    return findings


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


def _staleness(redo: str | None) -> Callable[[Row], bool]:
    current = commit() if redo == "other-commits" else None
    tests: dict[str | None, Callable[[Row], bool]] = {
        None: lambda row: False,
        "all": lambda row: True,
        "failed": lambda row: row.error is not None,
        "unsolved": lambda row: not row.solved,
        "other-commits": lambda row: row.commit != current,
    }
    if redo not in tests:
        raise InputError(f"redo must be one of {', '.join(filter(None, tests))} (got {redo!r})")
    return tests[redo]


def _workers(to_do: Sequence[Job], jobs: int, scheduler: str | None) -> Workers:
    for entrant in {job.entrant.name: job.entrant for job in to_do}.values():
        if not entrant.can_travel:
            if jobs > 1 or scheduler is not None:
                raise InputError(
                    f"entrant {entrant.name!r} holds a function that other processes cannot import, "
                    "so it needs one job and no scheduler"
                )
            return ThisProcess()
        if scheduler is None:
            entrant.require_available()
    return ThisMachine(min(jobs, len(to_do))) if scheduler is None else Cluster(scheduler)

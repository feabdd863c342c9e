"""A campaign's folder: a file for each run, and results.csv, which is made from them."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from operator import attrgetter
from pathlib import Path

from stackroute.bench.definition.campaign import Instance
from stackroute.bench.results.row import RunRow
from stackroute.bench.storage.locks import Locks
from stackroute.bench.storage.outputs import RESULTS, require_no_foreign_files
from stackroute.bench.storage.planned_runs import PlannedRun
from stackroute.bench.storage.run_file import read_row
from stackroute.bench.tables.text_table import csv_text
from stackroute.errors import InputError
from stackroute.files import FilePath, require_writable, write_text

_FIRST = ("instance", "status", "vehicles", "cost", "bound", "gap", "seconds")
_PUBLISHED = ("published", "published_vehicles", "published_status", "published_source", "verdict")
_THEN = ("group", "entrant", "seed", "stopped_by", "megabytes", "method", "error", "settings")
_LAST = ("commit", "processor", "finished")
_first_cells, _last_cells = attrgetter(*_FIRST), attrgetter(*_THEN, *_LAST)


class Store:
    """A campaign's folder, and the rows that have been read from it.

    Attributes:
        folder: The folder.
        memo: The stored cache of `instance_fingerprints`.
        locks: The claims on runs, while the store is `opened`.
    """

    def __init__(self, folder: FilePath) -> None:
        self.folder = Path(folder)
        self._memo_file = self.folder / "solves" / "digests.memo"
        self._solves = os.fspath(self.folder.absolute() / "solves") + os.sep
        self._instances: dict[str, Instance] = {}
        self._rows: dict[str, RunRow] = {}
        self._inodes: dict[str, int] = {}
        self.memo: dict[str, str] = {}
        with suppress(OSError, ValueError, TypeError):
            self.memo = dict(json.loads(self._memo_file.read_bytes()))
        self._remembered = len(self.memo)

    @contextmanager
    def opened(self) -> Iterator[None]:
        """Make the folder and its lock file, and save the memo. Nothing is written before this.

        Raises:
            InputError: If the folder cannot be written, or holds other files that would be overwritten.
        """
        if not os.path.isdir(self._solves):  # noqa: PTH112
            require_no_foreign_files(self.folder)
        try:
            Path(self._solves).mkdir(parents=True, exist_ok=True)
            self.locks = Locks(Path(self._solves, "claims.lock"))
        except (OSError, ValueError) as error:
            cause = str(getattr(error, "strerror", None) or error).lower()
            raise InputError(f"cannot be a campaign's folder: {cause}", file=str(self.folder)) from None
        with closing(self.locks):
            require_writable(self._memo_file)
            if len(self.memo) > self._remembered:
                write_text(self._memo_file, json.dumps(self.memo))
            yield

    def expect(self, runs: Mapping[str, PlannedRun]) -> None:
        """Note these runs, by file name, as the campaign's own."""
        self._instances |= {name: planned.instance for name, planned in runs.items()}

    def row(self, name: str) -> RunRow | None:
        """Return the row of the file `name` as it was last read, or `None`."""
        return self._rows.get(name)

    def reread(self, name: str) -> RunRow | None:
        """Read the file `name` again, and return its row or `None`."""
        self._rows.pop(name, None)
        if row := read_row(self._solves + name, self._instances.get(name)):
            self._rows[name] = row
        return row

    def save(self, name: str, text: str) -> None:
        """Write the run's file `name` atomically."""
        write_text(self._solves + name, text)

    def refresh(self) -> None:
        """Read what other processes have written, replaced or deleted."""
        with os.scandir(self._solves) as entries:
            inodes = {entry.name: entry.inode() for entry in entries if entry.name.endswith(".json")}
        for name in {name for name, _ in inodes.items() ^ self._inodes.items()}:
            self.reread(name)
        self._inodes = inodes

    def write_results(self) -> None:
        """Write results.csv, with a row for each instance, configuration, seed and settings in the folder.

        Where several runs agree in those, this campaign's own is listed, or else the latest.
        """
        self.locks.take(RESULTS, wait=True)
        try:
            self.refresh()
            others = sorted(self._rows.keys() - self._instances.keys(), key=lambda n: self._rows[n].finished)
            rows = [self._rows[name] for name in (*others, *self._instances) if name in self._rows]
            latest = {(row.instance, row.config, row.seed, row.settings): row for row in rows}
            head = (*_FIRST, *_PUBLISHED, *_THEN, *_LAST, "file")
            write_text(self.folder / RESULTS, csv_text([head, *map(self._cells, latest.values())]))
        finally:
            self.locks.release(RESULTS)

    def _cells(self, row: RunRow) -> list[object]:
        known = row.published
        published = (known.cost, known.vehicles, known.status, known.source) if known else (None,) * 4
        return [
            *_first_cells(row),
            *(*published, row.verdict),
            *_last_cells(row),
            f"solves/{row.file.removeprefix(self._solves)}",
        ]

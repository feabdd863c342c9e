"""Where a suite's facts and files come from. The package carries published values, but no instance files."""

import csv
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import NoReturn

from stackroute.bench.definition.campaign import PaperTable, Published
from stackroute.bench.suites.errata import ERRATA
from stackroute.errors import InputError
from stackroute.files import is_file
from stackroute.problem import Problem

# By folder: the collection, and where it is published.
COLLECTIONS = {
    "darp": "Cordeau and Laporte's dial-a-ride files, from https://github.com/garciparedes/jinete",
    "li-lim": "Li and Lim's PDPTW files, from https://www.sintef.no/projectweb/top/pdptw/li-lim-benchmark/",
    "pdtsp": "Dumitrescu et al.'s PDTSP files, from https://github.com/vidalt/PDTSP",
    "ropke-cordeau": "Ropke and Cordeau's PDPTW files, from https://github.com/artalvpes/VRPSolverDemos",
    "sartori-buriol": "Sartori and Buriol's files, from https://github.com/cssartori/pdptw-instances",
    "tsplib": "Reinelt's TSPLIB files, from https://github.com/mastqe/tsplib",
    "tsppdl": "Li et al.'s TSPPDL pairings, from https://github.com/davidemmanuellopez/tsppdl-unicen",
}


@dataclass
class DataFolder:
    """The user's folder of third-party files. One that is missing is an error only when it is needed."""

    folder: Path | None

    def __post_init__(self) -> None:
        self._find = cache(self._search)

    def recipe(
        self, file: str, make: Callable[..., Problem], keyword: str, **others: object
    ) -> Callable[[], Problem]:
        """Return a function that calls `make` with `others`, and with the path of `file` as `keyword`."""
        path = self._find(file)
        return partial(self._lacks, file) if path is None else partial(make, **{keyword: path}, **others)

    def _search(self, file: str) -> Path | None:
        if self.folder is None:
            return None
        collection, _, inside = file.partition("/")
        name = Path(file).name
        places = (file, f"benchmarks/{file}", f"{collection}/{name}", inside, name)
        return next((self.folder / place for place in places if is_file(self.folder / place)), None)

    def _lacks(self, file: str) -> NoReturn:
        lack = "no folder was named with --data" if self.folder is None else f"it is not in {self.folder}"
        raise InputError(
            f"the suite needs {file}, but {lack}. It is one of {COLLECTIONS[file.partition('/')[0]]}; "
            "--only picks the instances whose files you have"
        )


def published_rows(name: str) -> list[dict[str, str]]:
    """Return the rows of the package's file published/NAME.csv."""
    with (Path(__file__).with_name("published") / f"{name}.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def published(row: dict[str, str], tolerance: float = 0.0) -> Published:
    """Return the value in one of the `published_rows`, with its erratum if it has one."""
    return Published(
        float(row.get("cost") or row["distance"]),
        int(row["vehicles"]) if "vehicles" in row else None,
        row["status"],  # type: ignore[arg-type]
        row["source"],
        tolerance,
        float(row["published_seconds"]) if row.get("published_seconds") else None,
        next((why for cells, why in ERRATA if cells.items() <= row.items()), ""),
    )


def paper_table(name: str, labels: int, source: str) -> PaperTable:
    """Return the table in published/paper-NAME.csv. Its first `labels` columns name the groups."""
    rows = published_rows(f"paper-{name}")
    _, *head = rows[0]
    cells = {row["group"]: [row[column] for column in head] for row in rows}
    return PaperTable(source, tuple(head[:labels]), tuple(head[labels:]), cells)

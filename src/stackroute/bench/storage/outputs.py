"""The files that a campaign writes at the top of its folder."""

from collections.abc import Iterable
from pathlib import Path

from stackroute.bench.tables.plots import plot_files
from stackroute.errors import InputError
from stackroute.files import is_file, require_writable

RESULTS = "results.csv"


def table_files(*, with_ratios: bool) -> list[str]:
    """Return the names of results.csv and the tables."""
    tables = ["summary", "instances", *["ratios"] * with_ratios]
    return [RESULTS, *(f"{table}.{suffix}" for table in tables for suffix in ("md", "csv", "tex"))]


def require_all_writable(folder: Path, names: Iterable[str]) -> None:
    """Raise an `InputError` if one of these files in `folder` cannot be written."""
    for name in names:
        require_writable(folder / name)


def require_no_foreign_files(folder: Path) -> None:
    """Raise an `InputError` if a new campaign in `folder` would overwrite a file that is there."""
    plots = (name for suffix in ("png", "svg", "pdf") for name in plot_files(suffix))
    for path in filter(is_file, (folder / name for name in (*table_files(with_ratios=True), *plots))):
        raise InputError("is in the way of a campaign's own files; choose another folder", file=str(path))

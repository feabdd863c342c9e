"""A file of the kind that its suffix names."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from stackroute.errors import InputError
from stackroute.files import FilePath, require_writable, write_bytes
from stackroute.files.paths import failure, name_of_file
from stackroute.problem import Plan, Problem, Result
from stackroute.report.checking import checked
from stackroute.report.geojson import coordinates, geojson_bytes
from stackroute.report.page import page_bytes
from stackroute.report.picture import picture_bytes, require_matplotlib
from stackroute.report.spreadsheet import csv_bytes, xlsx_bytes

_Writer = Callable[[Problem, Result], bytes]
_DATA: dict[str, _Writer] = {".csv": csv_bytes, ".xlsx": xlsx_bytes, ".geojson": geojson_bytes}
_PICTURES: dict[str, _Writer] = {f".{kind}": partial(picture_bytes, kind=kind) for kind in ("png", "svg")}
_WRITERS: dict[str, _Writer] = {".html": page_bytes, ".htm": page_bytes, **_PICTURES, **_DATA}


def write_report(problem: Problem, result: Result | Plan, path: FilePath) -> None:
    """Write a report, atomically.

    Args:
        problem: The problem that was solved.
        result: A result or a bare plan. It is checked first.
        path: The file. Its suffix chooses the kind: .html, .png, .svg, .csv, .xlsx or .geojson.

    Raises:
        InputError: If the plan does not check, the suffix is unknown or the file cannot be written.
        UnsupportedError: If a picture is asked for and matplotlib is not installed.
    """
    result = checked(problem, result)
    require_reportable(problem, path)
    require_writable(path)
    try:
        content = _WRITERS[_suffix(path)](problem, result)
    except OSError as error:  # a workbook is put together in temporary files
        raise failure(error, os.fspath(path), "written") from None
    write_bytes(path, content)


def require_reportable(problem: Problem, path: FilePath) -> None:
    """Raise now, and not after a long solve, if this kind of file cannot be made for this problem."""
    suffix = _suffix(path)
    if suffix not in _WRITERS:
        raise InputError(
            "a report must end in .html, .png, .svg, .csv, .xlsx or .geojson", file=os.fspath(path)
        )
    if suffix in _PICTURES:
        require_matplotlib()
    if suffix == ".geojson":
        coordinates(problem)


def is_data_file(path: FilePath) -> bool:
    """Return whether the suffix asks for the stops as a table or as GeoJSON."""
    return _suffix(path) in _DATA


def _suffix(path: FilePath) -> str:
    return Path(name_of_file(path)).suffix.lower()

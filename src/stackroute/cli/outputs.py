"""Refusing, before any work is done, the files that a command must not or cannot write."""

import os
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any

from stackroute import files
from stackroute.errors import InputError
from stackroute.input_warnings import collecting_warnings, warn
from stackroute.instances import read
from stackroute.problem import Problem

_NOT_JSON = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".toml", ".html", ".htm", ".png", ".svg", ".pdf")


def require_free(outputs: Sequence[str], sources: Sequence[str]) -> None:
    """Raise `InputError` if an output cannot be written, is named twice, or is one of the `sources`."""
    seen: set[str] = set()
    for path in outputs:
        for source in sources:
            files.require_distinct(path, source)
        files.require_writable(path)
        if os.path.realpath(path) in seen:
            raise InputError("is named for two outputs; choose another name for one", file=path)
        seen.add(os.path.realpath(path))


def warn_of_json(outputs: Sequence[str], hint: str, strict: bool) -> None:
    """Warn of each output that will hold JSON although its suffix promises another format."""
    with collecting_warnings(strict=strict):
        for path in outputs:
            if Path(path).suffix.lower() in _NOT_JSON:
                warn(f"{path!r} will hold JSON; {hint}")


def read_protecting_inputs(source: str, shape: dict[str, Any], outputs: Sequence[str]) -> Problem:
    """Read a problem, and refuse an output that is one of its files, such as a fleet file's matrix."""
    with files.noting_reads() as inputs:
        problem = read(source, **shape)
    for output, path in product(outputs, inputs):
        files.require_distinct(output, path)
    return problem

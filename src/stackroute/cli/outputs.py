"""Refusing, before any work is done, the files that a command must not or cannot write."""

import os
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any

import click

from stackroute import files
from stackroute.errors import InputError
from stackroute.instances import read
from stackroute.problem import Problem

_NOT_JSON = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".toml", ".html", ".htm", ".png", ".svg", ".pdf")


def require_free(outputs: Sequence[str], sources: Sequence[str]) -> None:
    seen: set[str] = set()
    for path in outputs:
        for source in sources:
            files.require_distinct(path, source)
        files.require_writable(path)
        if os.path.realpath(path) in seen:
            raise InputError("is named for two outputs; choose another name for one", file=path)
        seen.add(os.path.realpath(path))


def warn_of_json(outputs: Sequence[str], hint: str) -> None:
    """JSON may go under any name, but some names promise something else."""
    for path in outputs:
        if Path(path).suffix.lower() in _NOT_JSON:
            click.echo(f"warning: {path!r} will hold JSON; {hint}", err=True)


def read_sparing(source: str, shape: dict[str, Any], outputs: Sequence[str]) -> Problem:
    """No output may replace any file of the problem, such as a matrix that only the fleet file names."""
    with files.noting_reads() as inputs:
        problem = read(source, **shape)
    for output, path in product(outputs, inputs):
        files.require_distinct(output, path)
    return problem

"""Refusing, before any work is done, the files that a command must not or cannot write."""

import os
from collections.abc import Sequence

from stackroute import files
from stackroute.errors import InputError


def require_free(outputs: Sequence[str], sources: Sequence[str]) -> None:
    seen: set[str] = set()
    for path in outputs:
        for source in sources:
            files.require_distinct(path, source)
        files.require_writable(path)
        if os.path.realpath(path) in seen:
            raise InputError("is named for two outputs; choose another name for one", file=path)
        seen.add(os.path.realpath(path))

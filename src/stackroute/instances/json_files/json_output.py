"""Writing strict JSON with one record a line, so that files read and compare well."""

import dataclasses
import json
import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

_NON_ASCII = re.compile(r"[^\n -~]")


def json_text(document: Mapping[str, Any], *, ascii_only: bool = False) -> str:
    """Return a document as JSON. Invisible characters are escaped, and an infinite number is null."""

    def escaped(found: re.Match[str]) -> str:
        return found[0] if found[0].isprintable() and not ascii_only else json.dumps(found[0])[1:-1]

    text = _layout(_plain(document), "") + "\n"
    return text if text.isascii() and "\x7f" not in text else _NON_ASCII.sub(escaped, text)


def _plain(value: Any) -> Any:
    if _is_matrix(value) and np.isfinite(value).all():
        return value
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else str(value)


def _layout(value: Any, indent: str) -> str:
    if indent and not _holds_records(value):
        return json.dumps(value, ensure_ascii=False, allow_nan=False, default=np.ndarray.tolist)
    inner = indent + "  "
    if isinstance(value, dict):
        opening, closing = "{}"
        rows = [f"{_layout(key, inner)}: {_layout(item, inner)}" for key, item in value.items()]
    else:
        opening, closing = "[]"
        rows = [_layout(item, inner) for item in value]
    return f"{opening}\n{inner}" + f",\n{inner}".join(rows) + f"\n{indent}{closing}"


def _holds_records(value: Any) -> bool:
    if isinstance(value, dict):
        return any(map(_holds_records, value.values()))
    if isinstance(value, list):
        return bool(value) and isinstance(value[0], dict | list | np.ndarray)
    return _is_matrix(value)


def _is_matrix(value: Any) -> bool:
    """Return whether a value is a matrix, which stays an array until its rows are written one by one."""
    return isinstance(value, np.ndarray) and value.ndim == 2 and value.size > 0 and value.dtype.kind in "if"

"""Where a field stands in JSON text, for the line number of an error."""

import json
import re
from collections.abc import Iterator

from stackroute.errors import FieldPath

_BETWEEN_VALUES = re.compile(r"[\s,:]*")
_STRING_OR_BRACE = re.compile(r'("(?:[^"\\]++|\\.)*+")(\s*+:)?|[{}]')
# Keeps no number, so that passing over a matrix takes little time and memory.
_SKIPPER = json.JSONDecoder(parse_float=bool, parse_int=bool)


def line_at(text: str, offset: int) -> int:
    """Return the number of the line that holds `offset`, from 1."""
    return text.count("\n", 0, offset) + 1


def offset_of(text: str, path: FieldPath) -> int:
    """Return the offset of the field at `path` or, if that is missing, of the object that lacks it."""
    offset = _next_value(text, 0)
    for step in path:
        child = next((start for key, start in _children(text, offset) if key == step), None)
        if child is None:
            break
        offset = child
    return offset


def repeated_keys(text: str) -> Iterator[tuple[str, int]]:
    """Yield each key that its object has had before, with its offset."""
    open_objects: list[set[str]] = []
    for token in _STRING_OR_BRACE.finditer(text):
        if token[0] == "{":
            open_objects.append(set())
        elif token[0] == "}":
            open_objects.pop()
        elif token[2]:
            key = json.loads(token[1])
            if key in open_objects[-1]:
                yield key, token.start()
            open_objects[-1].add(key)


def _children(text: str, offset: int) -> Iterator[tuple[str | int, int]]:
    """Yield the key or index, and the offset, of each value in the valid JSON container at `offset`."""
    opening = text[offset]
    if opening not in "[{":
        return
    index = 0
    offset = _next_value(text, offset + 1)
    while text[offset] not in "]}":
        key: str | int = index
        if opening == "{":
            key, end = _SKIPPER.raw_decode(text, offset)
            offset = _next_value(text, end)
        yield key, offset
        offset = _next_value(text, _SKIPPER.raw_decode(text, offset)[1])
        index += 1


def _next_value(text: str, offset: int) -> int:
    gap = _BETWEEN_VALUES.match(text, offset)
    return gap.end() if gap else offset

"""Parsing JSON strictly, and finding the line of a field for an error."""

import json
import re
from collections.abc import Iterator
from typing import Any, TypeVar

from stackroute.errors import FieldPath, InputError
from stackroute.instances.source import Source, quoted
from stackroute.problem.record import Record

_R = TypeVar("_R", bound=Record)
_BETWEEN_VALUES = re.compile(r"[\s,:]*")
_STRING_OR_BRACE = re.compile(r'("(?:[^"\\]|\\.)*")(\s*:)?|[{}]')
_DECODER = json.JSONDecoder()


def load_object(source: Source) -> dict[str, Any]:
    if source.encoding_doubt:
        raise source.encoding_doubt.located(source.file)

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        fields = dict(pairs)
        if len(fields) < len(pairs):
            key, offset = next(_repeated_keys(source.text))
            raise source.error(f"the key {quoted(key)} is given twice", _line_at(source.text, offset))
        return fields

    try:
        document = json.loads(source.text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        raise source.error(f"is not valid JSON: {_diagnosis(error)}", error.lineno) from None
    except InputError:
        raise
    except RecursionError:
        raise source.error("is nested too deeply") from None
    except ValueError:
        raise source.error("holds a number with too many digits") from None
    if not isinstance(document, dict):
        raise source.error("must hold one JSON object, {...}", 1)
    return document


def without_format(source: Source, document: dict[str, Any], expected: str) -> dict[str, Any]:
    """The other fields, once `format` is known to be absent or the expected one."""
    found = document.get("format", expected)
    if found != expected:
        is_other_version = str(found).startswith(expected.split("/")[0] + "/")
        hint = "; a newer stackroute may read it" if is_other_version else ""
        reason = f"format is {quoted(str(found))}, but {expected!r} is needed here{hint}"
        raise placed(source, InputError(reason, path=("format",)))
    return {key: value for key, value in document.items() if key != "format"}


def build(source: Source, kind: type[_R], fields: dict[str, Any]) -> _R:
    try:
        return kind(**fields)
    except InputError as error:
        raise placed(source, error) from None


def placed(source: Source, error: InputError) -> InputError:
    """The error at the line of its field or, if that is missing, of the object that lacks it."""
    return error.located(source.file, _line_at(source.text, _offset_of(source.text, error.path)))


def _diagnosis(error: json.JSONDecodeError) -> str:
    rest = error.doc[error.pos :].strip()
    if not rest:
        return "it ends too early; is it cut short?"
    if rest[0] in "]}" and error.doc[: error.pos].rstrip().endswith(","):
        return f"a comma stands before the {rest[0]} at column {error.colno}"
    if rest.startswith(("//", "/*", "#")):
        return "comments are not allowed"
    message, found = error.msg.removesuffix(" at"), quoted(rest.partition("\n")[0])
    return f"{message[0].lower()}{message[1:]} at column {error.colno} (found {found})"


def _offset_of(text: str, path: FieldPath) -> int:
    offset = _next_value(text, 0)
    for step in path:
        child = next((start for key, start in _children(text, offset) if key == step), None)
        if child is None:
            break
        offset = child
    return offset


def _children(text: str, offset: int) -> Iterator[tuple[str | int, int]]:
    """The key or index, and the offset, of each value in the valid JSON container at `offset`."""
    opening = text[offset]
    if opening not in "[{":
        return
    index = 0
    offset = _next_value(text, offset + 1)
    while text[offset] not in "]}":
        key: str | int = index
        if opening == "{":
            key, end = _DECODER.raw_decode(text, offset)
            offset = _next_value(text, end)
        yield key, offset
        offset = _next_value(text, _DECODER.raw_decode(text, offset)[1])
        index += 1


def _repeated_keys(text: str) -> Iterator[tuple[str, int]]:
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


def _next_value(text: str, offset: int) -> int:
    gap = _BETWEEN_VALUES.match(text, offset)
    return gap.end() if gap else offset


def _line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1

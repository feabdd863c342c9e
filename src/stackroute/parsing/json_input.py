"""Parsing JSON strictly, with errors that name the line."""

import json
import secrets
from collections.abc import Sequence
from typing import Any, TypeVar

from stackroute.errors import InputError
from stackroute.input_limits import too_deep
from stackroute.parsing.json_matrices import FoundMatrix, find_matrices
from stackroute.parsing.json_places import line_at, offset_of, repeated_keys
from stackroute.parsing.nesting import require_bounded, too_many_digits
from stackroute.parsing.source import Source, quoted, reading
from stackroute.problem.record import Record

_R = TypeVar("_R", bound=Record)
_EXCERPT = 200


def load_object(source: Source, matrix_keys: Sequence[str] = ()) -> dict[str, Any]:
    """Return the JSON object in a file. A square matrix under one of `matrix_keys` comes as an array."""
    with reading(source.file):
        if source.encoding_doubt:
            raise source.encoding_doubt
        document = _parse(source, list(find_matrices(source.text, matrix_keys)))
        if not isinstance(document, dict):
            raise source.error("must hold one JSON object, {...}", 1)
        require_bounded(document)
    return document


def _parse(source: Source, matrices: list[FoundMatrix]) -> Any:
    """Return the parsed text. The parser sees a placeholder string where each matrix stands."""
    text, token = source.text, secrets.token_hex(16)
    placeholders = {f"{token}{number}": matrix for number, matrix in enumerate(matrices)}
    pieces, offset = [], 0
    for name, matrix in placeholders.items():
        pieces += [text[offset : matrix.start], f'"{name}"']
        offset = matrix.end

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        fields = dict(pairs)
        if len(fields) < len(pairs):
            key, start = next(repeated_keys(text))
            raise source.error(f"the key {quoted(key)} is given twice", line_at(text, start))
        for key, value in pairs if placeholders else ():
            if isinstance(value, str) and value in placeholders:
                fields[key] = placeholders[value].values
        return fields

    try:
        return json.loads("".join([*pieces, text[offset:]]), object_pairs_hook=as_object)
    except json.JSONDecodeError as error:
        position = error.pos
        for name, matrix in placeholders.items():
            if position > matrix.start:
                position = max(position + matrix.end - matrix.start - len(name) - 2, matrix.start)
        whole = json.JSONDecodeError(error.msg, text, position)
        raise source.error(f"is not valid JSON: {_diagnosis(whole)}", whole.lineno) from None
    except InputError:
        raise
    except RecursionError:
        raise too_deep() from None
    except ValueError:
        raise too_many_digits() from None


def without_format(source: Source, document: dict[str, Any], expected: str) -> dict[str, Any]:
    """Return a document's other fields, once its `format` is known to be absent or the expected one."""
    found = document.get("format", expected)
    if not isinstance(found, str) or found != expected:
        is_other_version = str(found).startswith(expected.split("/")[0] + "/")
        hint = "; a newer stackroute may read it" if is_other_version else ""
        reason = f"format is {quoted(str(found))}, but {expected!r} is needed here{hint}"
        raise placed(source, InputError(reason, path=("format",)))
    return {key: value for key, value in document.items() if key != "format"}


def build(source: Source, kind: type[_R], fields: dict[str, Any]) -> _R:
    """Return the record made of `fields`. An error names the line of the field at fault."""
    try:
        return kind(**fields)
    except InputError as error:
        raise placed(source, error) from None


def placed(source: Source, error: InputError) -> InputError:
    """Return the error with the line of its field or, if that is missing, of the object that lacks it."""
    return error.located(source.file, line_at(source.text, offset_of(source.text, error.path)))


def _diagnosis(error: json.JSONDecodeError) -> str:
    rest = error.doc[error.pos : error.pos + _EXCERPT].strip()
    if not rest:
        return "it ends too early; is it cut short?"
    if rest[0] in "]}" and error.doc[max(error.pos - _EXCERPT, 0) : error.pos].rstrip().endswith(","):
        return f"a comma stands before the {rest[0]} at column {error.colno}"
    if rest.startswith(("//", "/*", "#")):
        return "comments are not allowed"
    message, found = error.msg.removesuffix(" at"), quoted(rest.partition("\n")[0])
    return f"{message[0].lower()}{message[1:]} at column {error.colno} (found {found})"

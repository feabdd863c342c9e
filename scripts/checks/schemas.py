"""Derive the JSON Schemas in src/stackroute/schemas from the classes. A test keeps them in step."""

import argparse
import json
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema

from stackroute import Problem, Result
from stackroute.files import write_text
from stackroute.instances.json_files import problem_file, result_file

FOLDER = Path(__file__).resolve().parents[2] / "src" / "stackroute" / "schemas"
_AMOUNT = {"type": "number", "minimum": 0}
_NAME = {"type": ["string", "number"], "minLength": 1}
_BOUNDS = {"ge": "minimum", "le": "maximum"}


class _AsInFiles(GenerateJsonSchema):
    """What a file may hold, where that is more than the classes' types say."""

    def function_plain_schema(self, schema: Any) -> dict[str, Any]:
        return {"type": "array", "items": {"type": "array", "items": _AMOUNT}}

    def str_schema(self, schema: Any) -> dict[str, Any]:
        return dict(_NAME) if schema.get("min_length") else {"type": ["string", "number"]}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def _standard(value: Any) -> Any:
    """Return a schema with the standard words for bounds, and the same for every version of pydantic."""
    if isinstance(value, dict):
        stated = {key: item for key, item in value.items() if (key, item) != ("additionalProperties", True)}
        return {_BOUNDS.get(key, key): _standard(item) for key, item in stated.items()}
    return [_standard(item) for item in value] if isinstance(value, list) else value


def _schema(kind: type, format: str) -> dict[str, Any]:
    schema = _standard(TypeAdapter(kind).json_schema(schema_generator=_AsInFiles))
    schema["properties"] = {"format": {"const": format}, **schema["properties"]}
    return {"$schema": _AsInFiles.schema_dialect, **schema}


def schemas() -> dict[str, dict[str, Any]]:
    """Return each schema by its file name."""
    problem = _schema(Problem, problem_file.FORMAT)
    fields = {name: definition["properties"] for name, definition in problem["$defs"].items()}
    side = {"type": ["number", "null"], "minimum": 0}
    window = {"type": "array", "items": side, "minItems": 2, "maxItems": 2}
    for owner in ("Visit", "Vehicle", "Break"):
        fields[owner]["window"] = window | {"type": ["array", "null"]}
    for owner in ("Visit", "Break"):
        fields[owner]["windows"] = {"type": ["array", "null"], "items": window, "minItems": 1}
    named = {"type": "string", "minLength": 1}
    fields["Vehicle"]["on_board"]["items"] = {"anyOf": [fields["Vehicle"]["on_board"]["items"], named]}
    # In a mapping, the key is the id.
    unnamed = {key: value for key, value in problem["$defs"]["Profile"].items() if key != "required"}
    by_id = {"type": "object", "additionalProperties": unnamed}
    problem["properties"]["profiles"] = {"anyOf": [problem["properties"]["profiles"], by_id]}
    for end in ("pickup", "delivery"):
        fields["Request"][end] = {"anyOf": [fields["Request"][end], named]}
    for name in problem_file.NOT_STORED:
        problem["properties"].pop(name, None)
    del fields["Vehicle"]["end"]["default"]
    problem["properties"]["vehicles"]["minItems"] = 1
    return {"problem.schema.json": problem, "result.schema.json": _schema(Result, result_file.FORMAT)}


def main() -> int:
    """Run `scripts/check schemas`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="replace the schemas that are out of date")
    write = parser.parse_args().write
    texts = {FOLDER / name: json.dumps(schema, indent=2) + "\n" for name, schema in schemas().items()}
    stale = [path for path, text in texts.items() if not path.exists() or path.read_text("utf-8") != text]
    for path in stale:
        if write:
            write_text(path, texts[path])
        print(f"{path.name} {'was written' if write else 'is out of date; give --write'}")
    return int(bool(stale) and not write)

import json
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator

import stackroute
from checks.schemas import schemas
from stackroute.instances import problem_json, result_json
from tests.support.random_problems import mixed_problem
from tests.support.samples import SAMPLES, edited_sample


def validator(kind):
    text = (files("stackroute") / "schemas" / f"{kind}.schema.json").read_text(encoding="utf-8")
    return Draft202012Validator(json.loads(text))


def test_the_schemas_are_those_of_the_classes():
    derived = schemas()
    for kind in ("problem", "result"):
        Draft202012Validator.check_schema(validator(kind).schema)
        assert validator(kind).schema == derived[f"{kind}.schema.json"], "run scripts/check schemas --write"


def test_what_is_written_is_valid():
    for seed in range(8):
        problem = mixed_problem(seed, 3).replace(clock=stackroute.Clock() if seed % 2 else None)
        result = stackroute.solve(problem, method="heuristic", iterations=10, allow_unserved=seed < 4)
        validator("problem").validate(json.loads(problem_json(problem)))
        validator("result").validate(json.loads(result_json(result)))
    for kind in ("problem", "result"):
        validator(kind).validate(json.loads((SAMPLES / f"{kind}.json").read_bytes()))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"weight"', '"wieght"'),
        ('"weight": 400', '"weight": -1'),
        ('"count": 2', '"count": -2'),
        ('"lifo"', '"sideways"'),
        ("[20, 30]", "[20]"),
        ("problem/1", "problem/2"),
        ('"pickup": {"location": "b"},', ""),
    ],
)
def test_the_schema_refuses_what_the_reader_refuses(tmp_path, old, new):
    path = edited_sample(tmp_path, "problem.json", old, new)
    assert not validator("problem").is_valid(json.loads(path.read_bytes()))
    with pytest.raises(stackroute.InputError):
        stackroute.read(path)

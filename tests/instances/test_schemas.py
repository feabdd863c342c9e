import json
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator

import stackroute
from checks.schemas import schemas
from stackroute.instances import problem_json, result_json
from tests.support.random_problems import mixed_problem
from tests.support.samples import SAMPLES, edited_sample
from tests.support.working_days import working_day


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


def test_a_working_day_is_written_validly_and_reads_back(tmp_path):
    for seed in range(30):
        problem = working_day(seed, 4)
        stackroute.write_problem(problem, tmp_path / "day.json")
        validator("problem").validate(json.loads((tmp_path / "day.json").read_bytes()))
        assert stackroute.read(tmp_path / "day.json") == problem


def test_the_short_forms_of_a_working_day_are_valid(tmp_path):
    windows = [[None, 1], [5, None]]
    breaks = [{"window": [0, None]}, {"windows": windows}]
    document = {
        "locations": [{"id": "a", "x": 0, "y": 0}],
        "requests": [{"id": "A", "delivery": {"location": "a", "windows": windows}, "notes": {"floor": 3}}],
        "vehicles": [{"id": "van", "start": "a", "on_board": ["A"], "profile": "bike", "breaks": breaks}],
        "profiles": {"bike": {"durations": [[0]]}},
    }
    validator("problem").validate(document)
    (tmp_path / "day.json").write_text(json.dumps(document))
    assert stackroute.read(tmp_path / "day.json").profiles[0].id == "bike"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"weight"', '"wieght"'),
        ('"weight": 400', '"weight": -1'),
        ('"count": 2', '"count": -2'),
        ('"lifo"', '"sideways"'),
        ("[20, 30]", "[20]"),
        ("problem/1", "problem/2"),
        ('"pickup": {"location": "b"},', '"pickup": {},'),
        ('"count": 2', '"breaks": [{"windows": []}]'),
        ('"count": 2', '"on_board": [{"compartment": "left"}]'),
        ('"weight": 400', '"amounts": {"volume": -1}'),
        ('"requests"', '"profiles": {"bike": {"distance": [[0]]}}, "requests"'),
    ],
)
def test_the_schema_refuses_what_the_reader_refuses(tmp_path, old, new):
    path = edited_sample(tmp_path, "problem.json", old, new)
    assert not validator("problem").is_valid(json.loads(path.read_bytes()))
    with pytest.raises(stackroute.InputError):
        stackroute.read(path)

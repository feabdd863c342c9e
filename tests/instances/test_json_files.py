import json
import math

import numpy as np
import pytest

from stackroute.errors import InputError
from stackroute.instances import problem_json, read, read_result, result_json, write_problem, write_result
from stackroute.problem import Location, Problem, Request, Result, Route, Stop, Vehicle
from tests.support.random_problems import mixed_problem
from tests.support.samples import SAMPLES, edited_sample


def strict_json(text):
    return json.loads(text, parse_constant=pytest.fail)


@pytest.mark.parametrize("seed", range(60))
def test_a_problem_reads_back_equal(seed, tmp_path):
    problem = mixed_problem(seed)
    write_problem(problem, tmp_path / "problem")
    assert read(tmp_path / "problem") == problem


@pytest.mark.parametrize("name", ["倉庫 é", "e\u0301", 'a"\\b', "\x1b[2J\x9b\n\0", "\u2028\U000e0001", "007"])
def test_awkward_ids_and_numbers_read_back_equal(name, tmp_path):
    problem = Problem(
        [Location(name, 1e300, 0.1 + 0.2)],
        [Request(name, name, name, size=0)],
        [Vehicle(name, name, count=0, capacity=0, compartments=[{"id": name, "accepts": []}])],
        distances=[[1e22]],
        name=name,
    )
    write_problem(problem, tmp_path / "problem.json")
    assert read(tmp_path / "problem.json") == problem
    assert problem_json(problem).replace("\n", "").isprintable()


def test_a_null_end_is_an_open_route_and_a_missing_end_is_the_start(tmp_path):
    assert read(SAMPLES / "problem.json").vehicles[0].end == "depot"
    problem = read(edited_sample(tmp_path, "problem.json", '"count": 2', '"end": null'))
    assert problem.vehicles[0].end is None
    assert strict_json(problem_json(problem))["vehicles"][0]["end"] is None


def test_an_open_window_is_null():
    problem = read(SAMPLES / "problem.json")
    assert problem.requests[0].delivery.window == (5, math.inf)
    assert strict_json(problem_json(problem))["requests"][0]["delivery"]["window"] == [5, None]


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("[20, 30]", "[30, 20]", 15, "request 'B': delivery.window must not close"),
        ('"location": "c"', '"location": "z"', 15, "request 'B'.*unknown location 'z'"),
        ('"id": "B"', '"id": "A"', 13, "used twice"),
        ('"weight"', '"wieght"', 10, "did you mean 'weight'"),
        ('"weight": 400', '"size": 400', 10, "'size' is given twice"),
        ('"x": 6', '"x": NaN', 7, "location 'c': x must be a finite number"),
        ('"x": 6', '"x": "6"', 7, "location 'c': x must be a valid number"),
        ('"lifo"', '"sideways"', 20, "compartment 'left': access"),
        ('"goods": "frozen"', '"goods": "Frozen "', 10, "looks like 'frozen'"),
        ('["frozen"]', '["frozen."]', 10, "looks like 'frozen.'"),
        ("problem/1", "problem/2", 2, "newer stackroute"),
        ('"y": 8}', '"y": 8,}', 7, "not valid JSON"),
        ('"vehicles"', '"cls": 1, "vehicles"', 17, "cls is not a known field"),
        ('"vehicles"', '"distances": [[0, 1],\n[-1, 0]], "vehicles"', 18, r"distances\[1\]\[0\]"),
    ],
)
def test_an_error_names_its_field_and_line(tmp_path, old, new, line, message):
    path = edited_sample(tmp_path, "problem.json", old, new)
    with pytest.raises(InputError, match=message) as raised:
        read(path)
    assert (raised.value.file, raised.value.line) == (str(path), line)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[]", "one JSON object"),
        ("{}", "locations is missing"),
        ("[" * 100_000, "nested too deeply|ends too early"),
        ('{"a": ' + "1" * 5000 + "}", "too many digits"),
        ('{"vehicles": [], "shipments": []}', "VROOM"),
    ],
    ids=["list", "empty", "deep", "long number", "vroom"],
)
def test_other_json_is_refused(tmp_path, text, message):
    (tmp_path / "other").write_text(text)
    with pytest.raises(InputError, match=message):
        read(tmp_path / "other")


def test_a_result_reads_back_equal(tmp_path):
    stops = [Stop("Ä", "pickup", "left", 0.1 + 0.2, ()), Stop("Ä", "delivery", rehandled=["B"])]
    result = Result(
        "feasible", "interrupt", cost=6, routes=[Route("t", stops)], statistics={"cuts": {"a": 1}}
    )
    write_result(result, tmp_path / "result.json")
    assert read_result(tmp_path / "result.json") == result
    assert result_json(result).isascii()
    assert strict_json(result_json(result)) == strict_json((tmp_path / "result.json").read_bytes())


def test_a_result_has_every_key_and_only_numbers_that_json_allows():
    statistics = {"root": -math.inf, "nodes": np.int64(3), "times": np.array([0.5, math.nan])}
    document = strict_json(result_json(Result("unknown", statistics=statistics)))
    assert document["statistics"] == {"root": None, "nodes": 3, "times": [0.5, None]}
    assert (document["format"], document["bound"], document["routes"]) == ("stackroute-result/1", None, [])


def test_the_example_in_the_manual_is_valid(tmp_path):
    manual = (SAMPLES.parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")
    (tmp_path / "example.json").write_text(
        manual.split("## Problem file")[1].split("```json")[1].split("```")[0]
    )
    assert read(tmp_path / "example.json").requests[0].id == "milk"


def test_route_rules_cannot_be_written_or_read(tmp_path):
    problem = read(SAMPLES / "problem.json").replace(route_rules=[lambda route: 0.0])
    with pytest.raises(InputError, match="route_rules cannot be written to a file"):
        write_problem(problem, tmp_path / "ruled.json")
    assert not list(tmp_path.iterdir())
    for field in ("route_rules", "warnings"):
        path = edited_sample(tmp_path, "problem.json", '"requests"', f'"{field}": [], "requests"')
        with pytest.raises(InputError, match=f"{field} is not a field of a problem file"):
            read(path)

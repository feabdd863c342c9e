import dataclasses
import math
import pickle

import numpy as np
import pytest

from stackroute.errors import InputError
from stackroute.problem import Location, Problem, Request, Result, Stop, with_tolerance
from tests.support.plans import on_a_line, plan
from tests.support.random_problems import mixed_problem


def refusal(build, *arguments, **options):
    with pytest.raises(InputError) as caught:
        build(*arguments, **options)
    return caught.value


@pytest.mark.parametrize("value", [math.nan, math.inf, -1, "2", True, None, 10**400])
@pytest.mark.parametrize("field", ["size", "weight"])
def test_amounts_name_their_field_and_request(field, value):
    error = refusal(on_a_line, {"A": {}, "B": {field: value}})
    assert str(error).startswith(f"request 'B': {field} must")
    assert error.path == ("requests", 1, field)


@pytest.mark.parametrize("window", [(5, 1), (0, math.nan), (math.nan, 1), (-1, 1), (1,), "12", 3, (0, "9")])
def test_windows(window):
    assert "request 'B': pickup.window" in str(refusal(on_a_line, {"B": {"pickup": {"window": window}}}))


def test_a_window_may_have_open_ends():
    assert on_a_line(vehicles=[{"window": (None, None)}]).vehicles[0].window == (0, math.inf)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (
            {"requests": {"A": {"pickup": {"location": "x"}}}},
            "request 'A': pickup.location names the unknown",
        ),
        (
            {"requests": {"A": {"wieght": 1}}},
            "request 'A': wieght is not a known field; did you mean 'weight'",
        ),
        ({"vehicles": []}, "vehicles must list at least one"),
        ({"vehicles": [{"id": "v"}, {"id": "v"}]}, "vehicle 'v': id is used twice"),
        ({"vehicles": [{"end": "x"}]}, "vehicle 'v0': end names the unknown"),
        ({"vehicles": [{"count": 1.5}]}, "vehicle 'v0': count must"),
        ({"vehicles": [{"count": True}]}, "vehicle 'v0': count must"),
        ({"vehicles": [{"count": -1}]}, "vehicle 'v0': count must"),
        ({"holds": [{"id": "c"}, {"id": "c"}]}, "compartment 'c': id is used twice"),
        ({"holds": [{"access": "sideways"}]}, "vehicle 'v0': compartment 'c0': access must"),
        ({"holds": [{"accepts": "ice"}]}, "accepts must be a list"),
        ({"holds": [{"capacity": 1, "min_capacity": 2}]}, "compartment 'c0': min_capacity exceeds"),
        (
            {"holds": [{"min_capacity": 2}] * 2, "vehicles": [{"capacity": 3}]},
            "vehicle 'v0': capacity is less",
        ),
        ({"incompatible": [("a", "b", "c")]}, "incompatible[0]"),
        ({"pickups_first": "no"}, "pickups_first must"),
        ({"objective": "time"}, "objective must"),
        ({"distances": [[0, 1], [1]]}, "distances[1] has 1 entries"),
        ({"distances": [[0, 1], [1, 0]]}, "distances has 2 rows, but there are 5"),
        ({"distances": [[0, "1"], [1, 0]]}, "distances[0][1] must be a number"),
        ({"durations": [[0, 1], [-1, 0]]}, "durations[1][0] must be finite and not negative"),
        ({"durations": np.full((5, 5), np.nan)}, "durations[0][0] must be finite"),
        ({"durations": np.zeros((5, 4))}, "durations must be a square"),
    ],
)
def test_errors_name_their_place(options, words):
    assert words in str(refusal(on_a_line, **options))


@pytest.mark.parametrize("field", ["requests", "locations"])
def test_duplicate_ids(field):
    problem = on_a_line()
    error = refusal(problem.replace, **{field: getattr(problem, field) * 2})
    assert error.path == (field, len(getattr(problem, field)), "id")


def test_records_built_alone_name_themselves():
    assert str(refusal(Request, "A", "a", "b", -1)).startswith("request 'A': size must")
    assert str(refusal(Location, "a", x=1)).startswith("location 'a': y is missing")
    assert "action must" in str(refusal(Stop, "A", "drop"))


def between(*locations):
    return float(Problem(locations, [], [{"id": "v", "start": "a"}]).distance(0, 1))


def test_distances_from_coordinates():
    assert between(Location("a", 1, 1), Location("b", 4, 5)) == 5
    half_the_globe = math.pi * 6371.0088
    for one, other, degrees in [((0, 0), (90, 0), 90), ((0, 179), (0, -179), 2), ((60, 0), (60, 180), 60)]:
        distance = between(Location("a", None, None, *one), Location("b", None, None, *other))
        assert distance == pytest.approx(half_the_globe * degrees / 180)


def test_unusable_coordinates():
    assert "location 'b': x is missing" in str(
        refusal(between, Location("a", 0, 0), Location("b", lat=0, lon=0))
    )
    assert "location 'b': y is too large" in str(
        refusal(between, Location("a", 0, 0), Location("b", 0, 1e200))
    )
    assert "lat must" in str(refusal(Location, "a", lat=91, lon=0))


def test_a_problem_cannot_be_changed():
    matrix = np.ones((5, 5))
    problem = on_a_line(distances=matrix)
    matrix[0, 1] = 7
    assert problem.duration(0, 1) == 1
    assert not problem.distances.flags.writeable
    with pytest.raises(dataclasses.FrozenInstanceError):
        problem.name = "other"


def test_records_survive_pickling():
    routes = plan("A:c0@1 -A/B").routes
    for original in [*map(mixed_problem, range(20)), routes, Result("feasible", routes=routes)]:
        assert pickle.loads(pickle.dumps(original)) == original
    assert hash(pickle.loads(pickle.dumps(mixed_problem(0)))) == hash(mixed_problem(0))


def test_errors_survive_pickling():
    error = refusal(on_a_line, {"A": {"size": -1}}).located("orders.json", 7)
    copy = pickle.loads(pickle.dumps(error))
    assert (str(copy), copy.path) == (str(error), error.path)
    assert str(copy).startswith("orders.json, line 7: request 'A'")


def test_tolerance():
    assert 0.3 < 0.1 + 0.2 <= with_tolerance(0.3) < 0.300001
    assert with_tolerance(1.8e9) < 1.8e9 + 0.001
    assert with_tolerance(None) == math.inf

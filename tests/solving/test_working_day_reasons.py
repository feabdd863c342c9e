"""The reasons for infeasibility under the rules of a working day."""

import pytest

from stackroute import Break
from stackroute.control import StopToken
from stackroute.solving.reasons import evident_infeasibility
from stackroute.solving.reasons.conflict import small_conflict
from tests.support.exhaustive import exhaustive_optimum
from tests.support.plans import on_a_line
from tests.support.working_days import working_day


def feasible(problem):
    return exhaustive_optimum(problem) is not None


@pytest.mark.parametrize("first", [0, 100])
def test_no_feasible_day_is_accused(first):
    evident = conflicts = 0
    for seed in range(first, first + 100):
        problem = working_day(seed, 3)
        problem = problem.replace(vehicles=[vehicle.replace(count=1) for vehicle in problem.vehicles])
        reasons = evident_infeasibility(problem)
        conflict = small_conflict(
            problem, lambda part, _: False, lambda part: not feasible(part), StopToken()
        )
        conflict += small_conflict(problem, lambda part, _: feasible(part), lambda part: True, StopToken())
        assert not (reasons or conflict) or not feasible(problem), seed
        evident, conflicts = evident + bool(reasons), conflicts + bool(conflict)
    assert 2 < evident < conflicts


def only_a(vehicle=(), **fields):
    return on_a_line({"A": fields}, vehicles=[dict(vehicle), {"count": 0}])


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (only_a(vehicles=["v1"]), "none that it allows is available"),
        (only_a({"limits": {"volume": 2}}, amounts={"volume": 3}), "has volume 3, too much"),
        (only_a({"max_driving": 5}), "driving time is at least 6, over the limit of 5"),
        (only_a({"speed_factor": 0.5}, delivery={"window": (0, 5)}), "due by 5, and the earliest is 6"),
        (only_a({"max_duration": 5}), "max_duration"),
        (only_a(max_ride_time=1), "max_ride_time"),
        (only_a({"breaks": [Break((2, 2), 4)]}, pickup={"window": (1, 1), "service": 2}), "break"),
    ],
)
def test_the_rule_that_stands_in_the_way_is_named(problem, reason):
    (found,) = evident_infeasibility(problem)
    assert found.startswith("request 'A' ")
    assert reason in found
    optional = problem.replace(requests=[problem.requests[0].replace(penalty=3)])
    assert evident_infeasibility(optional) == []


def test_all_that_is_loaded_at_the_start_must_fit():
    problem = on_a_line(vehicles=[{"count": 1, "capacity": 1}])
    problem = problem.replace(requests=[request.replace(pickup=None) for request in problem.requests])
    assert evident_infeasibility(problem) == [
        "of the requests without a pickup, a total size of 2 must fit in 1"
    ]

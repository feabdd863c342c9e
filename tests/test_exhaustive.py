"""The reference solver against small cases with plain optima."""

import pytest

from tests.support.exhaustive import can_drive, exhaustive_optimum
from tests.support.exhaustive_holds import rehandling_choices
from tests.support.plans import LIFO, REHANDLE, due, on_a_line

URGENT = {"A": due(3), "B": due(4)}
APART = {"A": {**due(3), "goods": "ice"}, "B": {**due(4), "goods": "soup"}}
ONE = [{"count": 1}]
OPEN = [{"count": 1, "end": None}]


@pytest.mark.parametrize(
    ("requests", "options", "expected"),
    [
        (URGENT, {"vehicles": ONE}, (1, 8)),
        (URGENT, {"vehicles": ONE, "holds": [LIFO, LIFO]}, (1, 8)),
        (URGENT, {"vehicles": ONE, "holds": [LIFO]}, None),
        (URGENT, {"vehicles": [{"count": 2}], "holds": [LIFO]}, (2, 14)),
        (URGENT, {"vehicles": [{"fixed_cost": 10}], "holds": [LIFO]}, (2, 34)),
        (URGENT, {"vehicles": ONE, "holds": [REHANDLE]}, (1, 8)),
        (URGENT, {"vehicles": [{"count": 1, "rehandle_time": 0.1}], "holds": [REHANDLE]}, None),
        (APART, {"vehicles": ONE, "incompatible": [("soup", "ice")]}, None),
        (APART, {"vehicles": ONE, "incompatible": [("soup", "ice")], "holds": [{}, {}]}, (1, 8)),
        (APART, {"holds": [{"accepts": ["ice"]}]}, None),
        (None, {"vehicles": OPEN}, (1, 4)),
        (None, {"vehicles": OPEN, "holds": [LIFO]}, (1, 5)),
        (None, {"vehicles": [{"capacity": 1}]}, (1, 10)),
        (None, {"vehicles": [{"capacity": 1}], "pickups_first": True}, (2, 14)),
        (None, {"vehicles": [{"window": (0, 7)}]}, None),
        ({"A": {"weight": 2}, "B": {"weight": 2}}, {"vehicles": [{"max_weight": 3}]}, (1, 10)),
    ],
)
def test_optima_on_a_line(requests, options, expected):
    assert exhaustive_optimum(on_a_line(requests, **options)) == expected


def test_the_two_objectives():
    problem = on_a_line(URGENT, vehicles=[{"capacity": 1}, {"fixed_cost": 100}])
    assert exhaustive_optimum(problem) == (2, 14)
    assert exhaustive_optimum(problem.replace(objective="vehicles-then-cost")) == (1, 108)


@pytest.mark.parametrize(("capacity", "expected"), [(1.5, False), (2, True)])
def test_walls_do_not_move_on_the_way(capacity, expected):
    problem = on_a_line(
        APART | {"B": {"goods": "soup"}},
        vehicles=[{"capacity": capacity}],
        holds=[{"accepts": ["ice"]}, {"accepts": ["soup"]}],
    )
    assert can_drive(problem, problem.vehicles[0], [(0, True), (0, False), (1, True), (1, False)]) == expected


def test_rehandling_choices_of_veenstras_figure_3_6():
    levels = [{7}, {5, 6}, {2, 3, 4}, {1}]
    choices = {
        "".join(map(str, sorted(moved))) for moved in rehandling_choices("rehandle-preventive", levels, 3)
    }
    assert choices == {"1", "12", "14", "124", "1245", "1246", "12456", "124567"}
    assert rehandling_choices("rehandle", levels, 3) == [{1}]
    assert rehandling_choices("lifo", levels, 3) == []

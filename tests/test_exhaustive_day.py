"""The reference for working days, against small cases and against the plain reference."""

import pytest

from stackroute import Break
from tests.support.exhaustive import RouteSearch, exhaustive_optimum
from tests.support.exhaustive_day import OrderSearch
from tests.support.plans import LIFO, REHANDLE, on_a_line
from tests.support.ruled_problems import limited_problem

PAID_BY_TIME = {"count": 1, "cost_per_distance": 0, "cost_per_duration": 1}


def changed(problem, **requests):
    return problem.replace(requests=[r.replace(**requests.get(r.id, {})) for r in problem.requests])


def only_a(vehicle, **fields):
    return on_a_line({"A": fields}, vehicles=[{**PAID_BY_TIME, **vehicle}])


def loaded(hold, order, **vehicle):
    problem = changed(on_a_line(holds=[hold]), A={"pickup": None}, B={"pickup": None})
    return problem.replace(vehicles=[problem.vehicles[0].replace(on_board=order, end=None, **vehicle)])


AT_ONE, AT_TEN = {"pickup": {"window": (1, 1)}}, {"delivery": {"window": (10, 10)}}


@pytest.mark.parametrize(
    ("problem", "cost"),
    [
        (only_a({}, **AT_TEN), 6),
        (only_a({}, **AT_ONE, **AT_TEN), 13),
        (only_a({"max_duration": 12}, **AT_ONE, **AT_TEN), None),
        (only_a({}, **AT_ONE, **AT_TEN, max_ride_time=8), None),
        (only_a({}, pickup={"window": (1, 1), "setup": 1}, **AT_TEN, max_ride_time=8), 13),
        (only_a({}, **AT_ONE, delivery={"windows": [(0, 2), (5, 6), (9, 9)]}), 8),
        (only_a({"breaks": [Break((2, 2), 4)]}), 6),
        (only_a({"breaks": [Break((2, 2), 4)]}, **AT_ONE), 10),
        (only_a({"breaks": [Break((2, 2), 4)]}, **AT_ONE, **AT_TEN), 13),
        (only_a({"breaks": [Break((2, 2), 4)]}, pickup={"window": (1, 1), "service": 2}), None),
        (only_a({"breaks": [Break((2, 2), 4, limits={"x": 0})]}, **AT_ONE, amounts={"x": 1}), None),
        (only_a({"speed_factor": 2, "cost_per_driving": 10}), 33),
        (only_a({"limits": {"x": 1}}, returns={"x": 2}), None),
        (only_a({}, penalty=5), 5),
        (changed(only_a({"end": None}), A={"delivery": None}), 1),
        (loaded(LIFO, ["A", "B"]), 5),
        (loaded(LIFO, ["B", "A"]), 4),
        (loaded({"access": "fifo"}, ["B", "A"]), 5),
        (loaded(REHANDLE, ["A", "B"], rehandle_cost=0.25), 4.25),
        (changed(loaded(LIFO, ["A", "B"]), B={"delivery": None}), None),
        (changed(loaded(LIFO, ["A", "B"], fixed_cost=7), A={"delivery": None}, B={"delivery": None}), 7),
    ],
)
def test_small_cases_on_a_line(problem, cost):
    best = exhaustive_optimum(problem)
    assert (best and best.cost) == (cost and pytest.approx(cost))


def test_both_references_agree_where_both_apply():
    for problem in (limited_problem(seed, 3) for seed in range(40)):
        for vehicle in problem.vehicles:
            plain = RouteSearch(problem, vehicle).cheapest_routes()
            assert OrderSearch(problem, vehicle).cheapest_routes() == pytest.approx(plain)

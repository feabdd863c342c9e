"""Walls, rehandling times and unserved requests."""

import pytest

from stackroute.checker import check, inspect_plan
from stackroute.problem import Plan, Route, Stop
from tests.support.plans import REHANDLE, on_a_line, plan, route


def test_a_wall_stands_at_the_peak_load_or_the_minimum():
    sizes = {"A": {"size": 0.1}, "B": {"size": 0.2}, "C": {"size": 4}, "D": {"size": 3}}
    problem = on_a_line(sizes, holds=[{"capacity": 0.3}, {"min_capacity": 1}, {"min_capacity": 2}, {}])
    [completed] = inspect_plan(problem, plan("A:c0 B:c0 -A -B C:c1 -C D:c1 -D")).plan.routes
    assert completed.compartment_sizes == {"c0": 0.3, "c1": 4, "c2": 2, "c3": 0}


def test_worked_out_fields_are_never_trusted_and_leave_equality_alone():
    problem = on_a_line({"A": {}, "B": {"size": 3}}, vehicles=[{"rehandle_time": 2}], holds=[REHANDLE])
    stops = [stop.replace(rehandle_time=9) for stop in route("A B -A -B").stops]
    [completed] = inspect_plan(problem, Plan([Route(None, stops, {"c0": 1})])).plan.routes
    assert [stop.rehandle_time for stop in completed.stops] == [0, 0, 6, 0]
    assert completed.compartment_sizes == {"c0": 4}
    assert completed.stops[2] == Stop("A", "delivery", "c0", 3, ("B",))
    assert {completed} == {Route("v0", completed.stops)}


@pytest.mark.parametrize(
    ("stops", "unserved", "strict", "lenient"),
    [
        ("A -A", "BC", ["missing", "missing"], []),
        ("A -A", "", ["missing", "missing"], []),
        ("A -A", "B", ["missing", "missing"], ["missing"]),
        ("A -A B C -C", "", ["missing"], ["missing"]),
        ("A -A B -B C -C", "B", ["unserved"], ["unserved"]),
        ("A -A B -B C -C", "Z", ["unknown_request"], ["unknown_request"]),
    ],
)
def test_a_partial_plan_checks_only_when_allowed(stops, unserved, strict, lenient):
    problem, partial = on_a_line({"A": {}, "B": {}, "C": {}}), Plan([route(stops)], list(unserved))
    assert [found.kind for found in check(problem, partial)] == strict
    assert [found.kind for found in check(problem, partial, allow_unserved=True)] == lenient


def test_the_checker_lists_what_is_left_out():
    assert inspect_plan(on_a_line(), plan("B -B"), allow_unserved=True).plan.unserved == ("A",)

"""Working days from spreadsheets, with plans whose times the checker works out."""

import pytest

from stackroute import Plan, Route, Stop, check
from stackroute.checker import inspect_plan

HEAD = "id,pickup_x,pickup_y,delivery_x,delivery_y,pickup_early,pickup_late,delivery_late"
PLAN = Plan([Route("vehicle", [Stop("A", "pickup"), Stop("A", "delivery")])])
SHIFT = {"speed": 70, "shift_start": "07:00", "shift_end": "19:00"}
HAUL = "A,0,0,700,0,2027-05-10 16:00,2027-05-10 16:00,2027-05-11 18:00"


@pytest.mark.parametrize(("breaks", "arrival"), [(None, "14:00"), ("11:30,13:30,45", "14:45")])
def test_a_long_haul_stops_for_the_night_and_for_lunch(table, breaks, arrival):
    problem = table(HEAD, HAUL, open_routes=True, breaks=breaks, **SHIFT)
    verdict = inspect_plan(problem, PLAN)
    assert not verdict.violations
    assert problem.time_text(verdict.plan.routes[0].stops[1].start) == f"2027-05-11 {arrival}"


def test_the_way_home_needs_a_further_day(table):
    assert check(table(HEAD, HAUL, **SHIFT), PLAN)
    problem = table(HEAD, HAUL, days=3, **SHIFT)
    assert problem.time_text(inspect_plan(problem, PLAN).plan.routes[0].end) == "2027-05-12 12:00"


def test_nothing_is_loaded_at_night(table):
    row = "A,0,0,7,0,2027-05-10 20:00,2027-05-11 {},2027-05-11 18:00"
    assert check(table(HEAD, row.format("06:59"), **SHIFT), PLAN)
    assert not check(table(HEAD, row.format("07:00"), **SHIFT), PLAN)

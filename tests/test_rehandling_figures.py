"""Figures 3.2, 3.3 and 3.6 of Veenstra's chapter on rehandling, with windows that force their routes."""

from itertools import combinations

import pytest

from stackroute import solve
from stackroute.checker import check, inspect_plan
from stackroute.problem import Compartment, Location, Problem, Request, Vehicle, Visit
from tests.support.exhaustive import can_drive, exhaustive_optimum
from tests.support.plans import plan

COMPULSORY, PREVENTIVE = "rehandle", "rehandle-preventive"


def forced(stops, access, pauses):
    """One vehicle and stops 1 apart on a line, each due at one instant. `pauses` gives time to spare."""
    words, visits, clock = stops.split(), {}, 0
    for word in words:
        clock += 1
        visits[word] = Visit(word, (clock, clock))
        clock += pauses.get(word, 0)
    return Problem(
        [Location(word, x, 0) for x, word in enumerate(["depot", *words])],
        [Request(word, visits[word], visits[f"-{word}"]) for word in words if not word.startswith("-")],
        [Vehicle("v", "depot", count=1, rehandle_time=1, compartments=[Compartment("c", access=access)])],
    )


def rehandled(route):
    return {stop.request: "".join(sorted(stop.rehandled)) for stop in route.stops if stop.rehandled}


FOUR = "1 2 3 -1 4 -2 -3 -4"
FIGURE_3_2, FIGURE_3_3 = {"1": "23", "2": "4", "3": "4"}, {"1": "23", "2": "34"}
# Delivering a and b leaves the levels of figure 3.6: 7, then 5 and 6, then 2, 3 and 4, and 1 on top.
NINE = "7 a 5 6 -a b 2 3 4 -b 1 -3 -5 -1 -2 -4 -6 -7"

# The stops, the access rule, the pauses, and what the only legal plan rehandles, if there is one.
CASES = [
    (FOUR, COMPULSORY, {"-1": 2, "-2": 1, "-3": 1}, FIGURE_3_2),
    (FOUR, PREVENTIVE, {"-1": 2, "-2": 1, "-3": 1}, FIGURE_3_2),
    (FOUR, COMPULSORY, {"-1": 2, "-2": 2}, None),
    (FOUR, PREVENTIVE, {"-1": 2, "-2": 2}, FIGURE_3_3),
    (FOUR, PREVENTIVE, {"-1": 2, "-2": 1}, None),
    (FOUR, "lifo", {"-1": 9, "-2": 9, "-3": 9}, None),
    (NINE, PREVENTIVE, {"-a": 2, "-b": 3, "-3": 4}, {"a": "56", "b": "234", "3": "1245"}),
    (NINE, PREVENTIVE, {"-a": 2, "-b": 3, "-3": 3}, None),
    (NINE, COMPULSORY, {"-a": 2, "-b": 3, "-3": 9}, None),
]
each_case = pytest.mark.parametrize(("stops", "access", "pauses", "expected"), CASES)


@each_case
def test_the_checker_finds_the_figures(stops, access, pauses, expected):
    verdict = inspect_plan(forced(stops, access, pauses), plan(stops))
    assert (None if verdict.violations else rehandled(verdict.plan.routes[0])) == expected


@each_case
def test_exhaustive_search_agrees(stops, access, pauses, expected):
    problem = forced(stops, access, pauses)
    ids = [request.id for request in problem.requests]
    order = [(ids.index(word.lstrip("-")), word in ids) for word in stops.split()]
    assert can_drive(problem, problem.vehicles[0], order) == (expected is not None)
    if stops == FOUR:
        assert exhaustive_optimum(problem) == (expected and (1, 16))


@each_case
def test_branch_and_price_proves_the_figures(stops, access, pauses, expected):
    result = solve(forced(stops, access, pauses), method="branch-and-price")
    assert result.status == ("infeasible" if expected is None else "optimal")
    assert [rehandled(route) for route in result.routes] == ([] if expected is None else [expected])


@pytest.mark.parametrize(
    ("access", "expected"),
    [(COMPULSORY, {"1"}), (PREVENTIVE, {"1", "12", "14", "124", "1245", "1246", "12456", "124567"})],
)
def test_the_checker_allows_just_the_choices_of_figure_3_6(access, expected):
    problem = forced(NINE, access, dict.fromkeys(NINE.split(), 9))
    stated = NINE.replace("-a", "-a/5,6").replace("-b", "-b/2,3,4")
    choices = ("".join(items) for count in range(7) for items in combinations("124567", count))
    legal = {
        moved for moved in choices if not check(problem, plan(stated.replace("-3", f"-3/{','.join(moved)}")))
    }
    assert legal == expected

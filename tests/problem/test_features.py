"""The table of features covers every field, and the gate refuses whatever the table does not list."""

import dataclasses
import typing

import pytest

import stackroute
from checks import features as manual
from stackroute import (
    Compartment,
    Location,
    Problem,
    Request,
    UnsupportedError,
    Vehicle,
    Visit,
    colgen,
    enumeration,
    heuristics,
    models,
)
from stackroute.control import Run, StopToken
from stackroute.problem import features
from stackroute.problem.features import FEATURES, Component, features_of, supports, unsupported_feature
from stackroute.problem.record import record
from stackroute.solving.reasons import evident_infeasibility, impossible_requests
from tests.support.plans import LIFO, due, on_a_line
from tests.support.trials import draw

KEYS = [key for row in FEATURES for key in row.keys.split()]
METHODS = [
    {"method": "auto"},
    {"method": "auto", "allow_unserved": True},
    {"method": "heuristic"},
    {"method": "genetic"},
    {"method": "branch-and-price"},
    {"method": "enumeration"},
    {"method": "branch-and-cut"},
    {"method": "branch-and-cut", "formulation": "three-index"},
]
ONE_VAN = on_a_line(vehicles=[{"count": 1}], holds=[LIFO])


def field_keys(kind):
    """Also of the records within it, so that a new kind of record is found too."""
    for field in dataclasses.fields(kind):
        key = f"{kind.__name__}.{field.name}"
        if typing.get_origin(field.type) is typing.Literal:
            yield from (
                f"{key}={choice}" for choice in typing.get_args(field.type) if choice != field.default
            )
        else:
            yield key
        for inner in records_in(field.type) if key not in ("Problem.clock", "Problem.starting_plan") else ():
            yield from field_keys(inner)


def records_in(hint):
    if isinstance(hint, type) and dataclasses.is_dataclass(hint):
        yield hint
    for argument in typing.get_args(hint):
        yield from records_in(argument)


def test_every_field_has_exactly_one_row():
    listed = [key for row in FEATURES if row.test is None for key in row.keys.split()]
    assert sorted(listed) == sorted(set(field_keys(Problem)))


def test_the_problems_of_the_differential_run_use_every_feature():
    used = set().union(*(features_of(draw(seed)[0]) for seed in range(300)))
    # tests/test_edges.py has the fleet without vehicles.
    # No method sees the last three.
    assert set(KEYS) - used == {"no-vehicle", "Vehicle.notes", "Break.notes", "Problem.starting_plan"}


def test_the_manual_has_the_present_table():
    assert manual.table() in manual.PAGE.read_text(encoding="utf-8"), "run scripts/check features --write"


def test_only_what_differs_from_its_default_is_a_feature():
    plain = features_of(ONE_VAN)
    assert {"Compartment.access=lifo", "Location.x"} <= plain
    van = ONE_VAN.vehicles[0]
    assert features_of(ONE_VAN.replace(vehicles=[van.replace(max_stops=0)])) - plain == {"Vehicle.max_stops"}
    assert features_of(ONE_VAN.replace(vehicles=[van, Vehicle("none", "0", count=0, max_stops=2)])) == plain
    timed = on_a_line({"A": {}, "B": due(9)}, vehicles=[{"count": 1}], holds=[LIFO])
    assert features_of(timed) - plain == {"Visit.window", "deadlines"}


@record
class RatedVehicle(Vehicle):
    cost_rate: float = 1.0


@record
class PrizedRequest(Request):
    prize: float = 0.0


def with_cost_rate(rate):
    return ONE_VAN.replace(vehicles=[RatedVehicle("van", "0", count=1, cost_rate=rate)])


def with_prize(prize):
    return ONE_VAN.replace(requests=[*ONE_VAN.requests, PrizedRequest("C", "1", "2", prize=prize)])


def with_access(access):
    part = Compartment("lane")
    object.__setattr__(part, "access", access)
    return ONE_VAN.replace(vehicles=[Vehicle("van", "0", count=1, compartments=[part])])


UNKNOWN = {
    "cost_rate": with_cost_rate(10),
    "prize": with_prize(5),
    "access=sideways": with_access("sideways"),
}


@pytest.mark.parametrize("keywords", METHODS, ids=str)
@pytest.mark.parametrize("name", UNKNOWN)
def test_a_field_without_a_row_is_refused_by_name(name, keywords):
    with pytest.raises(UnsupportedError, match=f"cannot handle .*{name}; no other method can"):
        stackroute.solve(UNKNOWN[name], **keywords)


@pytest.mark.parametrize(
    "method",
    [
        heuristics.ruin_and_recreate,
        heuristics.genetic_search,
        colgen.branch_and_price,
        enumeration.enumerate_tours,
        models.branch_and_cut,
        models.three_index,
    ],
)
def test_a_method_that_is_called_directly_refuses_too(method):
    with pytest.raises(UnsupportedError, match="cost_rate"):
        method(with_cost_rate(10), Run(stop=StopToken(5)))


def test_a_new_field_at_its_default_changes_nothing():
    assert stackroute.solve(with_cost_rate(1.0)).cost == stackroute.solve(with_prize(0.0)).cost == 8


def test_the_checker_takes_no_unknown_access_for_free_access():
    plan = stackroute.solve(with_access("free")).plan
    with pytest.raises(AssertionError, match="sideways"):
        stackroute.check(with_access("sideways"), plan)


def test_no_infeasibility_is_proved_for_an_unknown_field():
    late = Request("late", Visit("4", (0, 1)), "1")
    known, unknown = (with_cost_rate(rate).replace(requests=[late]) for rate in (1.0, 2.0))
    assert evident_infeasibility(known)
    assert (evident_infeasibility(unknown), impossible_requests(unknown, StopToken())) == ([], {})


@pytest.mark.parametrize(
    ("supported_by", "chosen"),
    [
        (Component.HEURISTIC, ("heuristic", "feasible")),
        (Component.BRANCH_AND_PRICE, ("branch-and-price", "optimal")),
        (Component.BRANCH_AND_CUT, ("branch-and-cut", "optimal")),
    ],
)
def test_auto_chooses_by_the_table(monkeypatch, supported_by, chosen):
    row = features.Feature("RatedVehicle.cost_rate", "a harmless field", supported_by)
    monkeypatch.setattr(features, "FEATURES", (*FEATURES, row))
    result = stackroute.solve(with_cost_rate(2.0), iterations=20)
    assert (result.method, result.status, result.cost) == (*chosen, 8)


def test_a_refusal_names_the_first_obstacle():
    fleet = Problem([Location("a", 0, 0)], [Request("A", Visit("a", (0, 1)), "a")], [Vehicle("van", "a")])
    assert unsupported_feature(Component.BRANCH_AND_CUT, fleet) == "time windows"
    assert supports(Component.THREE_INDEX, fleet)

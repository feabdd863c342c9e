"""A case for each rule of a working day."""

import json

import pytest

from stackroute.checker import SearchLimitError, check, evaluation, inspect_plan
from stackroute.cli import run
from stackroute.instances import write_problem
from stackroute.problem import Clock, Route
from tests.support.plans import LIFO, REHANDLE, due, on_a_line, plan, route

CROSSED, NESTED = "A B -A -B", "A B -B -A"
LUNCH = {"window": (2, 3), "duration": 4}


def day(requests=None, *, loaded="", staying="", on_board=(), holds=None, vehicles=None, **vehicle):
    """`on_a_line`, where the requests in `loaded` have no pickup, and those in `staying` no delivery."""
    problem = on_a_line(requests, vehicles=vehicles or [vehicle], holds=holds)
    first, *others = problem.vehicles
    return problem.replace(
        requests=[
            r.replace(
                pickup=None if r.id in loaded else r.pickup, delivery=None if r.id in staying else r.delivery
            )
            for r in problem.requests
        ],
        vehicles=[first.replace(on_board=list(on_board)), *others],
    )


def found(problem, *routes):
    return [(violation.kind, violation.stop) for violation in check(problem, plan(*routes))]


def timed(text, **times):
    return route(text).replace(**times)


@pytest.mark.parametrize(
    ("problem", "given", "kind", "stop", "words"),
    [
        (day(max_duration=3.5), CROSSED, "max_duration", 3, "takes at least 8, over the max_duration of 3.5"),
        (day(max_duration=9), timed(CROSSED, departure=0, end=10), "max_duration", 3, "takes 10, over"),
        (day(max_driving=5, speed_factor=0.5), CROSSED, "max_driving", 2, "driving time is 16, over"),
        (day({"A": {"max_ride_time": 3}, "B": {}}), NESTED, "max_ride_time", 3, "takes at least 4, over"),
        (day({"A": {"max_ride_time": 3}}), "A@1 -A@6", "max_ride_time", 1, "takes at least 5, over"),
        (day({"A": {"max_ride_time": 2}}, loaded="A"), "-A", "max_ride_time", 0, "takes at least 3, over"),
        (
            day({"A": {"max_ride_time": 3}}, breaks=[{**LUNCH, "window": (2, 2)}]),
            "A@1 -A",
            "max_ride_time",
            1,
            "no schedule keeps",
        ),
        (day({"A": due(6)}, breaks=[{"window": (1, 2), "duration": 4}]), "A -A", "break", 1, "start by 2"),
        (day(breaks=[LUNCH]), timed(CROSSED, breaks=[1]), "break", None, "at 1, outside its window"),
        (day(breaks=[LUNCH]), timed(CROSSED, breaks=[]), "break", None, "has 1 break, but"),
        (day(breaks=[LUNCH, {}]), timed(CROSSED, breaks=[2, 5]), "break", None, "before break 1 is over"),
        (
            day({"A": {"pickup": {"service": 2}}}, breaks=[LUNCH]),
            timed("A@1 -A", breaks=[2]),
            *("break", 0, "break 1, stated to start at 2"),
        ),
        (
            day({"A": {"amounts": {"m3": 2}}}, breaks=[{"window": (2, 2), "limits": {"m3": 1}}]),
            *("A@1 -A", "break", 1, "than its limits allow"),
        ),
        (
            day(window=(2, 99)),
            timed(CROSSED, departure=1),
            "departure",
            None,
            "leave at 1, before its window",
        ),
        (day(), timed("A@1 B -A -B", departure=0.5), "start_time", 0, "cannot before 1.5"),
        (
            day(loaded="A"),
            timed("A@2 B -A -B", departure=1),
            "start_time",
            0,
            "loaded at the departure, at 1",
        ),
        (day(), timed(CROSSED, end=7), "end", 3, "at 7, but cannot before 8"),
        (day(end=None), timed("A B -A -B@4", end=5), "end", 3, "ends when its last stop does"),
        (day(window=(0, 9)), timed(CROSSED, end=10), "vehicle_window", 3, "ends its route at 10"),
        (day({"A": {"pickup": {"windows": [(0, 2), (5, 6)]}}}), "A@3 -A", "window", 0, "next opens at 5"),
        (day({"A": {"delivery": {"windows": [(0, 1), (2, 2)]}}}), "A -A", "window", 1, "its last window"),
        (day({"A": {"pickup": {"setup": 2}, **due(4)}}), "A -A", "window", 1, "starts at 5"),
        (
            day({"A": {"vehicles": ["v1"]}}, vehicles=[{}, {}]),
            route("A -A", "v0"),
            "allowed_vehicles",
            0,
            "'v0'",
        ),
        (
            day({"A": {"amounts": {"m3": 2}}, "B": {"amounts": {"m3": 2}}}, limits={"m3": 3}),
            *(CROSSED, "amounts", 1, "the 'm3' on board is 4, over the limit of 3"),
        ),
        (day({"A": {"returns": {"m3": 4}}}, limits={"m3": 3}), "A -A", "amounts", 1, "on board is 4"),
        (day(holds=[{"access": "fifo"}]), NESTED, "fifo", 2, "'A' has been in compartment 'c0' for longer"),
        (day(holds=[{"access": "fifo"}], staying="A"), "A B -B", "fifo", 2, "'A' has been"),
        (day(holds=[LIFO], staying="B"), "A B -A", "lifo", 2, "under 'B'"),
        (day(staying="B"), CROSSED, "unknown_stop", 3, "it has no delivery"),
        (day(loaded="B"), CROSSED, "precedence", 1, "loaded before the departure"),
        (day(loaded="A", max_stops=2), CROSSED, "max_stops", 3, "has 3 stops"),
        (day(loaded="AB", on_board="AB", holds=[LIFO]), "-A -B", "lifo", 0, "under 'B'"),
        (day(loaded="AB", on_board="AB"), "B A -A -B", "on_board", 1, "follows 'B', but it was on board"),
        (day(loaded="A", on_board="A"), "B -B", "on_board", None, "never delivers it"),
        (
            day(loaded="A", on_board=[{"request": "A", "compartment": "c0"}], holds=[{}, {}]),
            *("A:c1 B -A -B", "on_board", 0, "but it lies in 'c0'"),
        ),
    ],
)
def test_each_violation_is_named_at_its_stop(problem, given, kind, stop, words):
    [violation] = check(problem, plan(given))
    assert (violation.kind, violation.stop) == (kind, stop)
    assert words in violation.message


def test_goods_on_board_stay_with_their_vehicle_whatever_their_penalty():
    problem = day({"A": {"penalty": 0}}, loaded="A", on_board="A", vehicles=[{}, {}])
    assert found(problem, route("-A", "v1")) == [("on_board", 0), ("on_board", None)]
    assert found(problem) == [("on_board", None)]
    assert inspect_plan(problem, plan("-A")).plan == plan(route("A:hold@0/ -A:hold@3/", "v0"))


def test_a_vehicle_with_goods_on_board_is_used_even_without_a_route():
    fleet = [{"fixed_cost": 50, "end": "4"}, {"fixed_cost": 1}]
    problem = day({"A": {}, "C": {}}, loaded="C", staying="C", on_board="C", vehicles=fleet)
    apart = inspect_plan(problem, plan(route("A -A", "v1")))
    assert (apart.violations, apart.vehicles, apart.cost) == ([], 2, 54 + 7)
    assert inspect_plan(problem, apart.plan) == apart
    assert inspect_plan(problem, plan(route("A -A", "v1"), Route("v0"))) == apart
    together = inspect_plan(problem, plan("A -A"))
    assert (together.violations, together.vehicles, together.cost) == ([], 1, 54)


def test_setup_counts_once_at_a_place_and_not_where_the_vehicle_starts():
    twice = {"pickup": {"location": "1", "setup": 30}, "delivery": {"setup": 5}}
    problem = day({"C": twice, "D": twice, "E": {"pickup": {"setup": 9}}})
    [done] = inspect_plan(problem, plan("E C D -C -D -E")).plan.routes
    assert [stop.start for stop in done.stops] == [0, 1, 31, 32, 37, 37]


def test_the_cost_has_its_parts():
    rates = {"fixed_cost": 50, "cost_per_distance": 2, "cost_per_driving": 3, "cost_per_duration": 5}
    rates |= {"cost_per_service": 7, "rehandle_cost": 11, "rehandle_time": 0.5, "speed_factor": 2}
    requests = {"A": {"pickup": {"service": 1, "setup": 2}}, "B": {"size": 2}, "C": {"penalty": 13}}
    problem = day(requests, holds=[REHANDLE], **rates).replace(route_rules=[lambda _: 17])
    verdict = inspect_plan(problem, plan(CROSSED))
    assert (verdict.violations, verdict.plan.unserved) == ([], ("C",))
    assert verdict.cost_parts == {
        **{"fixed": 50, "distance": 16, "driving": 12, "duration": 40, "service": 21},
        **{"rehandling": 22, "penalties": 13, "route_rules": 17},
    }
    assert verdict.cost == 191


def test_stated_waiting_is_paid_for():
    assert inspect_plan(day(cost_per_duration=1), plan("A@1 B@7 -A -B")).cost_parts["duration"] == 13


def test_too_many_orders_of_loading_for_a_route_rule_give_no_verdict(monkeypatch):
    problem = day({name: {} for name in "CDE"}, loaded="CDE").replace(route_rules=[lambda _: 1])
    assert inspect_plan(problem, plan("-C -D -E")).cost == 1
    monkeypatch.setattr(evaluation, "MAX_ORDERS", 5)
    with pytest.raises(SearchLimitError, match="list the requests without a pickup"):
        check(problem, plan("-C -D -E"))


def test_a_missed_break_is_told_in_clock_times():
    problem = day({"A": due(726)}, window=(720, 900), breaks=[{"window": (721, 722), "duration": 45}])
    [violation] = check(problem.replace(clock=Clock()), plan("A -A"))
    assert "which must start by 12:02" in violation.message


def test_the_command_prints_the_parts_and_a_plan_that_checks_again(tmp_path, capsys):
    problem = day({"A": {}, "B": {"penalty": 3}}, breaks=[LUNCH], cost_per_duration=1)
    write_problem(problem, tmp_path / "problem.json")
    text, outputs = "A -A", []
    for _ in range(2):
        (tmp_path / "plan").write_text(text)
        assert run(["check", str(tmp_path / "problem.json"), str(tmp_path / "plan"), "--json"]) == 0
        text = capsys.readouterr().out
        outputs.append(json.loads(text))
    assert outputs[0] == outputs[1]
    assert outputs[0]["cost_parts"] == {"distance": 6, "duration": 6, "penalties": 3}
    assert [outputs[0]["routes"][0][key] for key in ("departure", "end", "breaks")] == [6, 12, [2]]

import pytest

from stackroute.checker import check, inspect_plan
from stackroute.errors import InputError
from stackroute.problem import Clock
from tests.support.plans import LIFO, PREVENTIVE, REHANDLE, due, on_a_line, plan, route

CROSSED, NESTED, IN_TURN = "A B -A -B", "A B -B -A", "A -A B -B"


def found(problem, *routes):
    return [(v.kind, v.route, v.stop, v.request) for v in check(problem, plan(*routes))]


def kinds(problem, *routes):
    return [violation[0] for violation in found(problem, *routes)]


def test_a_legal_plan_is_filled_in_and_priced():
    problem = on_a_line(
        {"A": {"pickup": {"window": (5, 9), "service": 2}}, "B": {}}, vehicles=[{"fixed_cost": 50}]
    )
    verdict = inspect_plan(problem, plan("", CROSSED))
    assert (verdict.violations, verdict.vehicles, verdict.distance, verdict.cost) == ([], 1, 8, 58)
    assert verdict.plan == plan(route("A:hold@5/ B:hold@8/ -A:hold@9/ -B:hold@10/", "v0"))


@pytest.mark.parametrize(
    ("routes", "expected"),
    [
        (["A X -A B -B"], ("unknown_request", 0, 1, "X")),
        (["A -A"], ("missing", None, None, "B")),
        (["A -A B"], ("missing", 0, 2, "B")),
        (["A -B -A"], ("missing", 0, 1, "B")),
        ([IN_TURN, "", "A"], ("duplicate", 2, 0, "A")),
        (["A -A -B B"], ("precedence", 0, 2, "B")),
        (["A B -A", "-B"], ("split", 1, 0, "B")),
        ([route(IN_TURN, "bus")], ("unknown_vehicle", 0, None, None)),
        (["A:roof -A B -B"], ("unknown_compartment", 0, 0, "A")),
        (["A:c0 -A:c1 B -B"], ("changed_compartment", 0, 1, "A")),
    ],
)
def test_each_request_is_served_once_by_known_means(routes, expected):
    assert found(on_a_line(holds=[LIFO, LIFO]), *routes) == [expected]


def test_text_counts_from_one_and_escapes_names():
    [violation] = check(on_a_line(), plan("A -A B -B \x1b[2J"))
    assert str(violation) == "route 1, stop 5: pickup of '\\x1b[2J': there is no such request"


def test_the_plan_of_a_result_without_one_is_refused():
    with pytest.raises(InputError, match="must be a Plan"):
        check(on_a_line(), None)


def test_totals_that_overflow_are_refused():
    with pytest.raises(InputError, match="too large to add up"):
        check(on_a_line(distances=[[1e308] * 5] * 5), plan(CROSSED))


def test_pickups_first():
    problem = on_a_line(pickups_first=True)
    assert found(problem, IN_TURN) == [("pickups_first", 0, 2, "B")]
    assert found(problem, CROSSED) == found(problem, "A -A", "B -B") == []


def test_windows_go_by_durations():
    problem = on_a_line({"A": due(3), "B": {}})
    assert found(problem, CROSSED) == []
    assert found(problem, NESTED) == [("window", 0, 3, "A")]
    assert found(problem.replace(durations=[[1] * 5] * 5), "B A -A -B") == []


def test_a_stated_start_may_be_later_than_the_earliest_and_delays_what_follows():
    problem = on_a_line({"A": {"pickup": {"window": (2, 9)}, **due(6)}})
    assert found(problem, "A@4 -A") == []
    assert found(problem, "A@4.5 -A") == [("window", 0, 1, "A")]
    assert found(problem, "A@1 -A") == [("start_time", 0, 0, "A")]
    assert found(problem, "A@4 -A@5") == [("start_time", 0, 1, "A")]


def test_vehicle_window():
    assert found(on_a_line(vehicles=[{"window": (1, 9)}]), CROSSED) == []
    assert found(on_a_line(vehicles=[{"window": (2, 9)}]), CROSSED) == [("vehicle_window", 0, 3, "B")]


def test_an_open_route_ends_with_its_last_service():
    problem = on_a_line({"A": {"delivery": {"service": 2}}}, vehicles=[{"end": None, "window": (0, 5)}])
    verdict = inspect_plan(problem, plan("A -A"))
    assert (verdict.violations, verdict.distance) == ([], 3)
    assert kinds(problem, "A -A@3.5") == ["vehicle_window"]


@pytest.mark.parametrize(
    ("field", "kind", "limits"),
    [
        ("weight", "weight", lambda most: {"vehicles": [{"max_weight": most}]}),
        ("size", "capacity", lambda most: {"vehicles": [{"capacity": most}]}),
        ("size", "compartment_capacity", lambda most: {"holds": [{"capacity": most}]}),
    ],
)
def test_limits_on_the_load(field, kind, limits):
    requests = {"A": {field: 0.1}, "B": {field: 0.2}}
    assert found(on_a_line(requests, **limits(0.3)), CROSSED) == []
    assert found(on_a_line(requests, **limits(0.299999)), CROSSED) == [(kind, 0, 1, "B")]
    assert found(on_a_line(requests, **limits(0.2)), IN_TURN) == []


def test_walls_are_set_once_for_the_whole_route():
    problem = on_a_line({"A": {"size": 3}, "B": {"size": 3}}, vehicles=[{"capacity": 5}], holds=[{}, {}])
    assert found(problem, "A:c0 -A B:c1 -B") == [("capacity", 0, 2, "B")]
    assert found(problem, "A -A B:c1 -B") == []


def test_an_unused_compartment_keeps_its_min_capacity():
    problem = on_a_line({"A": {"size": 4}}, vehicles=[{"capacity": 5}], holds=[{}, {"min_capacity": 2}])
    assert kinds(problem, "A:c0 -A") == ["capacity"]
    assert kinds(problem, "A -A") == []


@pytest.mark.parametrize(("goods", "expected"), [("ice", []), ("soup", ["accepts"]), (None, ["accepts"])])
def test_accepts(goods, expected):
    assert kinds(on_a_line({"A": {"goods": goods}}, holds=[{"accepts": ["ice"]}]), "A -A") == expected


@pytest.mark.parametrize("pair", [("ice", "soup"), ("soup", "ice"), ("ice", "ice")])
def test_incompatible_goods(pair):
    requests = {"A": {"goods": min(pair)}, "B": {"goods": max(pair)}}
    problem = on_a_line(requests, incompatible=[pair])
    assert found(problem, CROSSED) == [("incompatible", 0, 1, "B")]
    assert found(problem, IN_TURN) == []
    assert found(on_a_line(requests, incompatible=[pair], holds=[{}, {}]), CROSSED) == []


@pytest.mark.parametrize("size", [0, 1])
def test_lifo(size):
    problem = on_a_line({"A": {}, "B": {"size": size}}, holds=[LIFO])
    assert found(problem, NESTED) == []
    assert found(problem, CROSSED) == [("lifo", 0, 2, "A")]


def test_rehandling_takes_time_by_size_after_service_has_started():
    problem = on_a_line({"A": due(3), "B": {"size": 3}}, vehicles=[{"rehandle_time": 0.5}], holds=[REHANDLE])
    verdict = inspect_plan(problem, plan(CROSSED))
    assert verdict.violations == []
    assert verdict.plan == plan(route("A:c0@1/ B:c0@2/ -A:c0@3/B -B:c0@5.5/", "v0"))


@pytest.mark.parametrize(
    ("stops", "legal_with"),
    [
        ("A B C D -A/B,C,D -B/ -D/ -C/", [REHANDLE, PREVENTIVE]),  # one level, so nothing is above
        ("A B C -A/C,B D -B/D -C/D -D/", [REHANDLE, PREVENTIVE]),
        ("A B C -A/B,C D -B/C,D -C/ -D/", [PREVENTIVE]),  # an item of the same level
        ("A B C D -D/B,C -B/ -C/ -A/", [PREVENTIVE]),  # items below
        ("A B C D -D/A,C -B -C -A", []),  # B is in the way of A
        ("A B C D -A/B,C -B -C -D", []),
        ("A B C D -A/ -B -C -D", [{}]),
        ("A B C D -C/D,D -D -B -A", []),
        ("A B C D -D/D -C -B -A", []),
        ("A B C D -D -C/D -B -A", []),
        ("A B/A C D -D -C -B -A", []),
    ],
)
@pytest.mark.parametrize("access", [{}, LIFO, REHANDLE, PREVENTIVE])
def test_stated_rehandling(stops, legal_with, access):
    problem = on_a_line({name: {} for name in "ABCD"}, holds=[access])
    if access in legal_with:
        assert kinds(problem, stops) == []
    else:
        assert {"rehandled", "lifo", "no_loading"} & set(kinds(problem, stops))


def test_rehandling_stays_within_a_compartment():
    assert kinds(on_a_line(holds=[PREVENTIVE, PREVENTIVE]), "A:c0 B:c1 -A/B -B") == ["rehandled"]


def test_vehicle_counts():
    problem = on_a_line(vehicles=[{"count": 1}, {"count": 0}])
    assert found(problem, "A -A", "B -B") == [("vehicle_count", 1, None, None)]
    assert found(problem, "A -A", route("B -B", "v0")) == [("vehicle_count", 0, None, None)]
    assert kinds(problem, route(CROSSED, "v1")) == ["vehicle_count"]
    assert found(problem, CROSSED, route("", "v0")) == []


def test_the_cheap_vehicle_is_left_to_the_route_that_needs_it():
    fleet = [{"count": 1}, {"capacity": 1, "fixed_cost": 9}, {"capacity": 1, "fixed_cost": 5}]
    verdict = inspect_plan(on_a_line({"A": {}, "B": {"size": 2}}, vehicles=fleet), plan("A -A", "B -B"))
    assert [each.vehicle for each in verdict.plan.routes] == ["v2", "v0"]
    assert (verdict.violations, verdict.cost) == ([], 19)


@pytest.mark.parametrize(
    ("closes", "message"),
    [(480, "starts at 08:02, after its window closes at 08:00"), (481.9, "just past 08:02, after its")],
)
def test_lateness_is_told_in_the_form_of_the_problems_times(closes, message):
    problem = on_a_line({"A": {"pickup": {"window": (480, 480)}, "delivery": {"window": (0, closes)}}})
    problem = problem.replace(
        clock=Clock(), distances=[[2] * len(problem.locations)] * len(problem.locations)
    )
    (violation,) = check(problem, plan("A -A"))
    assert message in violation.message

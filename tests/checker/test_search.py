import random

import pytest

from stackroute.checker import SearchLimitError, check, inspect_plan, search
from stackroute.problem import Plan
from tests.support.plans import LIFO, PREVENTIVE, REHANDLE, bare_route, due, on_a_line, plan


def unit_items(count, holds, **options):
    return on_a_line({f"r{index}": {} for index in range(count)}, holds=holds, **options)


def double_tour(rng, count, stacks):
    """Pickups and then deliveries that fit full stacks."""
    homes = rng.sample([item % stacks for item in range(count)], count)
    piles = [[item for item in range(count) if homes[item] == home] for home in range(stacks)]
    return [(item, True) for item in range(count)] + [
        (piles[h].pop(), False) for h in rng.sample(homes, count)
    ]


def test_failure_names_the_stop_and_each_compartments_reason():
    problem = on_a_line({"A": {}, "B": {}}, holds=[LIFO, {"accepts": ["ice"]}, {"capacity": 0.5}])
    [violation] = check(problem, plan("A B -A -B"))
    assert (violation.kind, violation.stop, violation.request) == ("no_loading", 1, "B")
    for reason in ("'c0' holds 'A', which must come out", "'c1' does not accept", "'c2' is too small"):
        assert reason in violation.message


def test_preventive_rehandling_is_found_where_compulsory_is_too_slow():
    def verdict(access):
        requests = {"C": {}, "D": {}, "E": {}, "F": {}}
        requests["C"] = {"delivery": {"window": (10, 10)}}
        requests["D"] = due(10)
        problem = on_a_line(requests, vehicles=[{"rehandle_time": 1}], holds=[access])
        return inspect_plan(problem, plan("C D E F -F -C -D -E"))

    assert [violation.kind for violation in verdict(REHANDLE).violations] == ["window"]
    assert verdict(PREVENTIVE).violations == []
    assert set(verdict(PREVENTIVE).plan.routes[0].stops[4].rehandled) == {"C", "D", "E"}


def test_hopeless_rehandling_names_the_stop_that_it_delays():
    problem = on_a_line({"A": {}, "B": due(4)}, vehicles=[{"rehandle_time": 1}], holds=[PREVENTIVE])
    [violation] = check(problem, plan("A B -A -B"))
    assert (violation.kind, violation.stop) == ("no_loading", 2)
    assert "makes stop 4 late" in violation.message


@pytest.mark.parametrize("count", [33, 66])
def test_double_tours_with_full_stacks(count):
    problem = unit_items(count, [{**LIFO, "capacity": count // 3}] * 3, pickups_first=True)
    for seed in range(5):
        assert check(problem, Plan([bare_route(problem, double_tour(random.Random(seed), count, 3))])) == []


def test_four_crossing_items_after_many_harmless_ones(monkeypatch):
    monkeypatch.setattr(search, "MAX_DEAD_ENDS", 1000)
    problem = unit_items(66, [{**LIFO, "capacity": 22}] * 3)
    order = [(item, True) for item in range(66)] + [(i, False) for i in [62, 63, 64, 65, *range(61, -1, -1)]]
    [violation] = check(problem, Plan([bare_route(problem, order)]))
    assert (violation.kind, violation.stop) == ("no_loading", 65)


def test_thousands_of_stops():
    problem = unit_items(3000, [{**LIFO, "capacity": 1000}] * 3)
    order = [(item, True) for item in range(3000)] + [(item, False) for item in reversed(range(3000))]
    verdict = inspect_plan(problem, Plan([bare_route(problem, order)]))
    assert verdict.violations == check(problem, verdict.plan) == []


def test_the_work_limit_is_an_error_and_no_verdict(monkeypatch):
    problem = on_a_line({f"r{index}": {"size": 2} for index in range(13)}, holds=[{"capacity": 9}] * 3)
    bare = Plan([bare_route(problem, [(item, up) for up in (True, False) for item in range(13)])])
    assert [violation.stop for violation in check(problem, bare)] == [12]
    monkeypatch.setattr(search, "MAX_DEAD_ENDS", 0)
    with pytest.raises(SearchLimitError, match="route 1 could not be decided"):
        check(problem, bare)

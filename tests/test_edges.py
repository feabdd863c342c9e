"""A sample of scripts/check edges, and input at the edges that must be refused."""

import json

import pytest

import stackroute
from stackroute.checker import inspect_plan
from stackroute.checker.figures import wrong_figures
from stackroute.cli import run
from stackroute.control.overflow import refusing_overflow
from stackroute.errors import InputError
from stackroute.solving.reasons import evident_infeasibility
from tests.support.backends import needs_backend
from tests.support.contenders import Contender
from tests.support.edge_problems import INVALID, LARGEST, NEAR_OVERFLOW, SOLVABLE, document
from tests.support.edges import METHODS, edge_faults
from tests.support.exhaustive import exhaustive_optimum
from tests.support.plans import plan

pytestmark = pytest.mark.filterwarnings("error", "ignore::ResourceWarning")


def problem_with(changes):
    fields = document(changes)
    del fields["format"]
    return stackroute.Problem(**fields)


def in_turn(names):
    methods = [each for each in METHODS if not (each.backend or "").startswith("pulp")]
    pairs = ((name, methods[5 * index % len(methods)]) for index, name in enumerate(names))
    return [pytest.param(n, m, marks=needs_backend(m.backend or "highs"), id=f"{n}, {m}") for n, m in pairs]


@pytest.mark.parametrize(("name", "method"), in_turn(SOLVABLE | NEAR_OVERFLOW))
def test_an_edge_has_the_right_answer(name, method, tmp_path):
    assert list(edge_faults(name, method, tmp_path)) == []


@pytest.mark.parametrize(("changes", "word"), INVALID, ids=[next(iter(changes)) for changes, _ in INVALID])
def test_an_invalid_problem_is_refused_by_name(changes, word, tmp_path, capsys):
    with pytest.raises(InputError, match=word):
        problem_with(changes)
    (tmp_path / "edge.json").write_text(json.dumps(document(changes)))
    assert run(["solve", str(tmp_path / "edge.json")]) == 2
    out, err = capsys.readouterr()
    assert not out
    assert word in err.rpartition("edge.json")[2]


@pytest.mark.parametrize("origin", [1.7e9, 1.7e12])
@pytest.mark.parametrize(
    ("field", "due", "kind"), [("A.delivery.window", 7.5, "window"), ("v.window", 7.5, "vehicle_window")]
)
def test_a_plan_that_is_late_by_one_in_epoch_times_does_not_check(origin, field, due, kind):
    def kinds(spare):
        problem = problem_with({"v.window": [origin, None], field: [origin, origin + due + spare]})
        return [found.kind for found in stackroute.check(problem, plan("A B -B -A"))]

    assert (kinds(0), kinds(-1)) == ([], [kind])


def test_an_overflowing_load_hides_no_late_stop():
    items = [{"id": name, "pickup": "0", "delivery": "0", "size": LARGEST} for name in "ABC"]
    problem = problem_with({"requests": items, "s.access": "rehandle", "v.window": [0, 1]})
    late = plan("A@0 B@0 C@0 -A@0 -B@0 -C@5")
    assert [found.kind for found in stackroute.check(problem, late)] == ["vehicle_window"]


def test_a_tiny_total_must_be_stated_rightly():
    verdict = inspect_plan(problem_with(SOLVABLE["costs of 1e-6"]), plan("A B -B -A"))
    assert list(wrong_figures(verdict, {"cost": 8.5e-6})) == []
    assert [found.kind for found in wrong_figures(verdict, {"cost": 8e-6})] == ["stated_figure"]


@pytest.mark.parametrize("name", NEAR_OVERFLOW)
def test_evident_reasons_hold_near_overflow(name):
    problem = problem_with(NEAR_OVERFLOW[name] | {"pickups_first": True})
    assert bool(evident_infeasibility(problem)) == (exhaustive_optimum(problem) is None)


@pytest.mark.parametrize(
    ("size", "capacity", "words"),
    [(1e-6, 1e-6, "2e-06 must fit in 1e-06"), (1e9, 2e9 - 1, "2000000000 must fit in 1999999999")],
)
def test_an_overload_is_told_with_the_digits_that_show_it(size, capacity, words):
    problem = problem_with({"AB.size": size, "v.capacity": capacity, "pickups_first": True})
    assert evident_infeasibility(problem)[0].endswith(words)
    assert evident_infeasibility(problem.replace(vehicles=[problem.vehicles[0].replace(count=10**400)])) == []


@pytest.mark.parametrize(("size", "error"), [(1e308, InputError), (1, OverflowError)])
def test_only_huge_numbers_turn_failed_arithmetic_into_a_refusal(size, error):
    with pytest.raises(error), refusing_overflow(problem_with({"A.size": size})):
        raise OverflowError


@needs_backend("pulp")
def test_a_load_that_misses_by_a_hair_does_not_make_cbc_give_up(tmp_path):
    assert list(edge_faults("loads of 1e9 that miss by 1", Contender("three-index", "pulp"), tmp_path)) == []

"""Every algorithm, relaxation, backend and switch against the exhaustive solver."""

import operator
import random
from collections import Counter

import pytest

from stackroute.control.settings import TECHNIQUES
from tests.support.backends import ALL_BACKENDS
from tests.support.branch_and_price import BARE, assert_optimal, case, meet_half_way, random_settings
from tests.support.fleet_problems import HOLDS, fleet_problem, two_kinds_problem
from tests.support.random_problems import mixed_problem
from tests.support.tight_problems import tight_problem

PATHS = ["elementary", "ng", "cyclic"]
# These have fractional masters.
SEEDS = (2, 3, 5)


def work_done(cases, **settings):
    """Proves the cases, and counts what that took."""
    work = Counter()
    for problem, optimum in cases:
        statistics = assert_optimal(problem, optimum, **settings)
        work.update(statistics.pop("cuts"))
        work.update(statistics, branched=statistics.get("nodes", 0) > 2)
    return work


def fleet_cases(*holds, seeds=SEEDS):
    return [case(fleet_problem, seed, hold) for hold in holds for seed in seeds]


@pytest.mark.parametrize("backend", ALL_BACKENDS)
@pytest.mark.parametrize("paths", PATHS)
@pytest.mark.parametrize("loading_in", ["pricing", "master", "hybrid"])
def test_every_algorithm_with_every_relaxation_and_backend(loading_in, paths, backend):
    # PuLP starts a process for each LP.
    requests = 3 if backend == "pulp" else 7
    cases = [case(fleet_problem, 2, hold, requests) for hold in ("stack", "stacks")]
    work_done(cases, loading_in=loading_in, kappa=1, paths=paths, ng_size=2, backend=backend)


@pytest.mark.parametrize("hold", HOLDS)
def test_branching_alone_proves_the_optimum(hold):
    assert work_done(fleet_cases(hold), cuts="none")["branched"]


@pytest.mark.parametrize(
    ("without", "evidence"), [("route-enumeration", "arc_fixing_seconds"), ("arc-fixing", "nodes_enumerated")]
)
def test_a_poor_first_plan_prunes_no_better_one(without, evidence):
    assert work_done(fleet_cases(*HOLDS, seeds=[2, 3]), cuts="none", without=without, iterations=0)[evidence]


def test_cuts_keep_the_optimum():
    work = work_done(fleet_cases("free", "stack", "walls", "lane-and-bay"))
    assert all(work[family] for family in ("subset-row", "two-path", "capacity")), work


def test_listing_routes_keeps_the_optimum():
    work = work_done(fleet_cases("free", "stacks", "preventive"), cuts="none", without="heuristic")
    assert work["nodes_enumerated"]


@pytest.mark.parametrize(
    ("loading_in", "families"),
    [("master", ["lifo-successor", "lifo-predecessor", "infeasible-path"]), ("hybrid", ["lifo-successor"])],
)
def test_the_master_enforces_what_pricing_has_relaxed(loading_in, families):
    work = work_done(fleet_cases("stack", "stack-and-pile"), loading_in=loading_in, kappa=1)
    assert all(work[family] for family in families), work


def vanishes(on, off):
    return on > 0 == off


# For each technique: a statistic, how switching the technique off changes it, and the settings that show it.
EFFECTS = {
    "heuristic": ("heuristic_seconds", vanishes, {}),
    "look-ahead": ("graph_arcs", operator.lt, {}),
    "hold-graph": ("graph_arcs", vanishes, {}),
    "unfolding": ("graph_arcs", operator.ne, {}),
    "bidirectional": ("labels", operator.gt, {}),
    "completion-bounds": ("labels", operator.lt, {}),
    "bundle": ("bundle_steps", vanishes, {}),
    "smoothing": ("pricings", operator.ne, {"without": ["bundle"]}),
    "early-stop": ("pricings", operator.lt, {}),
    "arc-fixing": ("arc_fixing_seconds", vanishes, {"cuts": "none"}),
    "ceiling": ("ceilings_lifted", vanishes, {"cuts": "none"}),
    "ng-growth": ("root_bound", operator.gt, {"cuts": "none", "ng_size": 1}),
    "limited-memory": ("subset-row", operator.gt, {}),
    "strong-branching": ("strong_branching_seconds", vanishes, {"cuts": "none"}),
    "route-enumeration": ("nodes_enumerated", vanishes, {"cuts": "none"}),
    "symmetry": ("labels", operator.lt, {}),
    "empty-symmetry": ("labels", operator.lt, {"without": ["dominance-symmetry"]}),
    "dominance-symmetry": ("labels", operator.lt, {"without": ["empty-symmetry"]}),
}


@pytest.mark.parametrize("technique", TECHNIQUES)
def test_switching_a_technique_off_has_its_effect_and_keeps_the_optimum(technique):
    statistic, changes, settings = EFFECTS[technique]
    others = [name for name in (*BARE, *settings.get("without", ())) if name != technique]
    cases = [*fleet_cases("stacks", seeds=[2, 3]), *fleet_cases("rehandle", seeds=[3])]
    if technique == "ng-growth":
        cases = [case(fleet_problem, seed, "stack", 5, 45) for seed in range(4)]
    on, off = (work_done(cases, **settings | {"without": [*others, *more]}) for more in ([], [technique]))
    assert changes(on[statistic], off[statistic])


@pytest.mark.parametrize("without", ["all", "none"])
def test_all_techniques_can_be_switched_at_once(without):
    work = work_done(fleet_cases("stacks", seeds=[3]), without=without, ng_size=2)
    assert {bool(work[key]) for key in ("heuristic_seconds", "graph_arcs", "bundle_steps")} == {
        without == "none"
    }


@pytest.mark.parametrize("threads", [1, 2])
def test_searches_that_meet_half_way(threads, monkeypatch):
    meet_half_way(monkeypatch)
    work = work_done(fleet_cases("stack", "stacks", "walls", seeds=[2, 3]), threads=threads)
    assert work["half_way_pricings"] == work["pricings"] > 0
    assert work["two_thread_pricings"] == (threads - 1) * work["pricings"]


@pytest.mark.parametrize(
    ("generator", "requests", "count"),
    [(mixed_problem, 4, 30), (tight_problem, 5, 30), (two_kinds_problem, 6, 15)],
)
def test_features_and_settings_mixed_at_random(generator, requests, count):
    for seed in range(count):
        assert_optimal(*case(generator, seed, requests), **random_settings(random.Random(seed)))

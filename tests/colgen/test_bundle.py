"""The projection under the bundle method, and what the method may and may not change."""

import itertools

import numpy as np
import pytest

from stackroute._core.master import Polyhedron
from stackroute.colgen.master.cutting_plane_model import CuttingPlaneModel
from stackroute.colgen.tree.stage import Stage
from stackroute.control import StopToken
from tests.support.all_routes import context_for
from tests.support.branch_and_price import assert_optimal, case, priced_case
from tests.support.fleet_problems import HOLDS, fleet_problem


def nearest_by_trying_all_faces(normals, limits, target):
    points = [target]
    for count in range(1, len(target) + 1):
        for faces in map(list, itertools.combinations(np.flatnonzero(np.isfinite(limits)), count)):
            points.append(target - np.linalg.pinv(normals[faces]) @ (normals[faces] @ target - limits[faces]))
    inside = [point for point in points if (normals @ point <= limits + 1e-9).all()]
    return min(inside, key=lambda point: np.linalg.norm(point - target))


@pytest.mark.parametrize("seed", range(12))
def test_a_resumed_projection_finds_the_nearest_point(seed):
    draw, size = np.random.default_rng(seed), 2 + seed % 2
    polyhedron, normals, limits = Polyhedron(size), np.zeros((0, size)), np.zeros(0)
    for _ in range(5):
        # Small whole numbers make many faces parallel, or meet in one point.
        more = draw.integers(-1, 3, (3, size)).astype(float), draw.integers(0, 4, 3).astype(float)
        polyhedron.add(*more)
        normals, limits = np.concatenate((normals, more[0])), np.concatenate((limits, more[1]))
        limits[0] = draw.choice([0.0, 2.0, np.inf])
        polyhedron.set_first_limits(limits[:1])
        target = draw.normal(3, 5, size)
        assert polyhedron.project(target, StopToken())
        assert polyhedron.point() == pytest.approx(
            nearest_by_trying_all_faces(normals, limits, target), abs=1e-7
        )
        assert polyhedron.slacks() == pytest.approx(limits - normals @ polyhedron.point())
        kept = polyhedron.keep(draw.random(len(limits)) < 0.5)
        normals, limits = normals[kept], limits[kept]


def test_a_projection_refuses_arrays_of_another_size_and_heeds_a_stop():
    polyhedron = Polyhedron(2)
    with pytest.raises(ValueError, match="wrong size"):
        polyhedron.add(np.ones((1, 3)), np.ones(1))
    with pytest.raises(ValueError, match="wrong size"):
        polyhedron.set_first_limits(np.ones(1))
    assert not polyhedron.project(np.ones(2), StopToken(0))


def test_a_projection_that_overflows_gives_up():
    polyhedron = Polyhedron(2)
    polyhedron.add(np.full((1, 2), 1e200), np.ones(1))
    assert not polyhedron.project(np.ones(2), StopToken())


@pytest.mark.parametrize("hold", HOLDS)
def test_it_saves_lps_and_keeps_the_optimum(hold):
    cases = [case(fleet_problem, seed, hold) for seed in (2, 3)]

    def lps(*without):
        runs = (assert_optimal(*each, without=("heuristic", *without)) for each in cases)
        return sum(statistics.get("lp_solves", 0) for statistics in runs)

    assert lps() < lps("bundle")


def test_the_lp_takes_over_when_a_projection_fails(monkeypatch):
    monkeypatch.setattr(CuttingPlaneModel, "propose", lambda *_: None)
    statistics = assert_optimal(*case(fleet_problem, 2, "stack"), cuts="none", without="route-enumeration")
    assert statistics["lp_solves"] > statistics["bundle_steps"]


@pytest.mark.parametrize(("seed", "hold"), [(2, "stack"), (3, "stacks")])
def test_no_plan_is_as_dear_as_what_proves_a_stage_infeasible(seed, hold):
    problem, optima = priced_case(seed, hold, "cost", 15)
    context = context_for(problem)
    assert optima
    for optimum in optima:
        stage = Stage(context, optimum.vehicles, optimum.vehicles, optimum.cost, lambda: None)
        assert stage.scaling.typical < stage.infeasibility_bound

import itertools

import numpy as np
import pytest

import stackroute
from stackroute._core import StopToken
from stackroute.backends import load_backend
from stackroute.models.formulations import FORMULATIONS
from stackroute.models.tour_problem import TourProblem
from tests.support.one_vehicle import KINDS, all_orders, corridor_problem, double_tsp
from tests.support.plans import LIFO, on_a_line


@pytest.mark.parametrize("name", FORMULATIONS)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(4))
def test_every_loadable_tour_satisfies_every_row(name, kind, seed):
    tours = TourProblem(kind(seed, 3))
    formulation = FORMULATIONS[name](tours, StopToken())
    model = formulation.model
    for order in all_orders(3, tours.problem.pickups_first):
        loading = tours.load(order, StopToken())
        if loading is None:
            continue
        values = formulation.solution(tours.tour_through(order), loading)
        assert all(v.lower <= x <= v.upper + 1e-9 for v, x in zip(model.variables, values, strict=True))
        for row in model.rows:
            assert row.lower - 1e-9 <= np.dot(values[row.columns], row.coefficients) <= row.upper + 1e-9, (
                row.name
            )


def loadings_allowed(name, problem, order):
    """The choices of a stack for each item with which a model's own rows admit this order of stops."""
    tours = TourProblem(problem)
    formulation, allowed = FORMULATIONS[name](tours, StopToken()), []
    arcs = tours.arc_values(tours.tour_through(order)).tolist()
    with load_backend("highs").create_lp(formulation.model) as lp:
        lp.set_bounds(range(len(arcs)), arcs, arcs)
        for stacks in itertools.product(range(len(tours.vehicle.hold)), repeat=len(problem.requests)):
            chosen = [float(stacks[item - 1] == stack) for item, stack in formulation.y]
            most = [formulation.model.variables[column].upper for column in formulation.y.values()]
            lp.set_bounds(list(formulation.y.values()), chosen, most)
            allowed += [stacks] * (lp.solve(StopToken()).status == "optimal")
    return allowed


@pytest.mark.parametrize("name", ["M1", "M2"])
def test_the_rows_alone_hold_the_rules_of_stacks(name):
    def allowed(requests, holds, order):
        return loadings_allowed(name, on_a_line(requests, holds=holds, vehicles=[{"count": 1}]), order)

    crossing, no_size = [1, 2, 3, 4], {"A": {"size": 0}, "B": {"size": 0}}
    assert allowed(no_size, [LIFO, LIFO], crossing) == [(0, 1)]
    goods = {"A": {"goods": "cold"}, "B": {"goods": "dry"}}
    assert allowed(goods, [LIFO | {"accepts": ["dry"]}, LIFO], crossing) == [(1, 0)]
    # Of equal stacks, each loading is admitted in just one order.
    one_by_one = allowed({item: {} for item in "ABC"}, [LIFO] * 3, [1, 4, 2, 5, 3, 6])
    assert one_by_one == [(0, 0, 0), (0, 0, 1), (0, 1, 0), (0, 1, 1), (0, 1, 2)]


def test_a_double_tsp_becomes_two_small_graphs():
    graph = TourProblem(double_tsp(1, 6)).graph
    assert len(graph.arcs) == 2 * 7 * 6
    assert TourProblem(corridor_problem(0).replace(pickups_first=True)).graph.junction is None


def test_only_a_symmetric_double_tsp_loses_its_mirror_image():
    assert len(TourProblem(double_tsp(0)).graph.ordered_pairs) == 1
    assert TourProblem(double_tsp(1)).graph.ordered_pairs == []


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize(("name", "variable"), [("M1", "s_p1_2"), ("M2", "f_p1_p2_2"), ("M3", "x_start_p1")])
def test_model_files_name_their_variables_and_their_lazy_rows(tmp_path, suffix, name, variable):
    import highspy

    path = tmp_path / f"model.{suffix}"
    result = stackroute.solve(
        stackroute.read("R00", requests=4, stacks=2), formulation=name, write_model=path
    )
    text = path.read_text()
    assert variable in text
    assert "Lazy rows, absent from this file" in text
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(path))
    solver.run()
    assert 0 < solver.getInfo().objective_function_value <= result.cost + 1e-6

import itertools

import highspy
import pytest

from stackroute import generate_pdtspms, models, solve
from stackroute.backends import load_backend
from stackroute.backends.evaluation import is_feasible, slack
from stackroute.checker import inspect_plan
from stackroute.control import Run, Settings, StopToken
from stackroute.errors import UnsupportedError
from stackroute.models.fleet.formulation import ThreeIndexModel, annotated_model
from stackroute.models.fleet.graph import FleetGraph, VehiclePath
from stackroute.models.fleet.lazy_rows import LazyRouteRows
from stackroute.problem import Problem
from tests.support.backends import ALL_BACKENDS
from tests.support.exhaustive import exhaustive_optimum
from tests.support.plans import LIFO, REHANDLE, due, on_a_line, plan
from tests.support.random_problems import mixed_problem


def without_rehandling(problem):
    def plain(part):
        return part if part.access == "free" else part.replace(access="lifo")

    fleet = [v.replace(compartments=[plain(part) for part in v.compartments]) for v in problem.vehicles]
    return problem.replace(vehicles=fleet)


def assert_exact(problem, backend="scip", start=None):
    """Returns the plan, completed."""
    expected = exhaustive_optimum(problem)
    outcome = models.three_index(problem, Run(Settings(backend=backend), start=start))
    assert outcome.proved
    assert (outcome.plan is None) == (expected is None)
    if expected is None:
        return None
    verdict = inspect_plan(problem, outcome.plan)
    assert verdict.violations == []
    assert verdict.cost == pytest.approx(expected.cost, rel=1e-9)
    assert outcome.bound == pytest.approx(expected.cost, rel=1e-6)
    if problem.objective == "vehicles-then-cost":
        assert verdict.vehicles == outcome.vehicles_bound == expected.vehicles
    return verdict.plan


@pytest.mark.parametrize("seed", range(24))
def test_it_equals_exhaustive_search(seed):
    assert_exact(without_rehandling(mixed_problem(seed, requests=3)))


@pytest.mark.parametrize("backend", ALL_BACKENDS)
@pytest.mark.parametrize("holds", [[LIFO], [LIFO, LIFO | {"capacity": 0.5}]])
def test_every_backend_improves_on_a_start(backend, holds):
    problem = on_a_line(holds=holds, vehicles=[{"end": None}], objective="vehicles-then-cost")
    assert_exact(problem, backend, inspect_plan(problem, plan("B -B", "A -A")).plan)


def test_items_of_size_0_keep_their_order_in_a_stack():
    crossing = {"A": {"size": 0, **due(3)}, "B": {"size": 0, **due(4)}, "C": {"size": 0}}
    assert assert_exact(on_a_line(crossing, holds=[LIFO], vehicles=[{"count": 1}])) is None


def test_stops_that_take_no_time_form_no_cycle():
    requests = [
        {"id": name, "pickup": "far", "delivery": {"location": "far", "window": (0, 9)}} for name in "AB"
    ]
    problem = Problem(
        [{"id": "depot"}, {"id": "far"}],
        requests,
        [{"id": "v", "start": "depot"}],
        distances=[[0, 5], [5, 0]],
    )
    assert len(assert_exact(problem).routes) == 1


def test_a_detour_may_be_the_only_way_in_time():
    times = [[0 if a == b else 1 if b == a + 1 else 50 for b in range(5)] for a in range(5)]
    assert assert_exact(on_a_line({"A": due(3), "B": {}}, durations=times)) is not None


@pytest.mark.parametrize("epoch", [0, 1.7e9])
@pytest.mark.parametrize(("margin", "vehicles"), [(0, 1), (-1e-3, 2)])
def test_a_deadline_is_exact_beside_a_far_one(epoch, margin, vehicles):
    requests = {"A": {"pickup": {"service": 1}, **due(epoch + 4)}, "B": due(epoch + 5 + margin)}
    requests["C"] = {"pickup": {"window": (epoch + 1e9, None)}}
    problem = on_a_line(requests, vehicles=[{"window": (epoch, None)}], objective="vehicles-then-cost")
    assert len(assert_exact(problem).routes) == vehicles


@pytest.mark.parametrize("size", [0.2, 0.2 + 1e-8])
def test_a_capacity_is_exact_within_the_solvers_tolerance(size):
    assert_exact(on_a_line({"A": {"size": 0.1}, "B": {"size": size}}, vehicles=[{"capacity": 0.3}]))


@pytest.mark.parametrize("objective", ["cost", "vehicles-then-cost"])
def test_a_limit_keeps_the_start_and_proves_nothing(objective):
    problem, stop = on_a_line(objective=objective), StopToken()
    start = inspect_plan(problem, plan("A -A", "B -B")).plan
    stop.interrupt()
    outcome = models.three_index(problem, Run(stop=stop, start=start))
    assert (outcome.plan, outcome.proved, outcome.bound, outcome.stopped_by) == (
        start,
        False,
        None,
        "interrupt",
    )


def test_rehandling_is_refused_by_name():
    with pytest.raises(UnsupportedError, match="cannot handle rehandling"):
        models.three_index(on_a_line(holds=[REHANDLE]), Run())


@pytest.mark.parametrize(("objective", "cost"), [("cost", 14), ("vehicles-then-cost", 108)])
def test_the_model_file_of_a_free_hold_is_complete(tmp_path, objective, cost):
    vehicles = [{"capacity": 1}, {"fixed_cost": 100}]
    problem, file = (
        on_a_line({"A": due(3), "B": due(4)}, vehicles=vehicles, objective=objective),
        tmp_path / "m.lp",
    )
    models.write_formulation(problem, Settings(formulation="three-index"), file)
    premium = file.read_text().partition("the cost plus ")[2].partition(" ")[0]
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(file))
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(cost + float(premium or 0))


def test_solve_reaches_the_model_and_writes_it(tmp_path):
    problem, file = on_a_line({"A": due(3), "B": due(4)}, holds=[LIFO]), tmp_path / "model.mps"
    result = solve(problem, method="branch-and-cut", formulation="three-index", write_model=file)
    assert (result.status, result.cost, result.statistics["formulation"]) == ("optimal", 14, "three-index")
    assert "three-index" in file.read_text()


def single_routes(problem):
    """The model, its lazy rows, and each order of the stops that its arcs allow, with the checker's word."""
    graph = FleetGraph(problem)
    formulation, n, routes = ThreeIndexModel(graph, 1, StopToken()), graph.n, []
    for order in itertools.permutations(graph.stops):
        path = VehiclePath(0, (graph.start, *order, graph.end))
        if graph.serves_all([path]) and set(itertools.pairwise(path.nodes)) <= set(formulation.flows.x[0]):
            stops = " ".join("-" * (node >= n) + problem.requests[node % n].id for node in order)
            routes.append((formulation.solution([path]), not inspect_plan(problem, plan(stops)).violations))
    assert {legal for _, legal in routes} == {True, False}
    return formulation.model, LazyRouteRows(formulation.flows), routes


RULES = {
    "one stack": {"holds": [LIFO], "vehicles": [{}]},
    "two stacks": {"holds": [LIFO, LIFO], "vehicles": [{}]},
    "weight": {"vehicles": [{"max_weight": 2}]},
    "shift": {"vehicles": [{"window": (0, 16)}]},
}


@pytest.mark.parametrize("rule", RULES)
def test_lazy_rows_cut_off_each_illegal_route_and_no_legal_one(rule):
    _, generator, routes = single_routes(on_a_line({item: {"weight": 1} for item in "ABC"}, **RULES[rule]))
    for values, legal in routes:
        rows = generator.lazy_rows(values)
        assert bool(rows) != legal
        for row in rows:
            assert slack(row, values) < 0
            assert all(slack(row, other) >= 0 for other, is_legal in routes if is_legal)


@pytest.mark.parametrize("rule", ["weight", "shift"])
def test_the_rows_of_a_model_file_hold_weight_and_time(rule):
    model, _, routes = single_routes(on_a_line({item: {"weight": 1} for item in "ABC"}, **RULES[rule]))
    assert [is_feasible(model, values) for values, _ in routes] == [legal for _, legal in routes]


def test_equal_vehicles_are_ordered_by_their_lowest_request():
    graph = FleetGraph(on_a_line({item: {} for item in "ABC"}))
    formulation = ThreeIndexModel(graph, 3, StopToken())
    # The third vehicle may serve C only if the second serves a lower request, and that can only be B.
    skipping = [formulation.flows.x[0][1, 4], formulation.flows.x[2][2, 5]]
    with load_backend("highs").create_lp(formulation.model) as lp:
        lp.set_bounds(skipping, [1, 1], [1, 1])
        assert lp.solve(StopToken()).status == "infeasible"


def test_the_relaxation_pays_for_one_vehicle():
    problem = generate_pdtspms(requests=4)
    problem = problem.replace(vehicles=[problem.vehicles[0].replace(count=None, fixed_cost=1e6)])
    with load_backend("highs").create_lp(annotated_model(problem)) as relaxation:
        assert relaxation.solve(StopToken()).objective > 1e6

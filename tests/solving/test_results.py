"""The comparison of a proof with the checker, and the trivial plan."""

import pytest

import stackroute
from stackroute import InternalError, Location, Problem, Request, Vehicle, Visit, colgen
from stackroute.control import Outcome
from stackroute.solving.trivial_plan import trivial_plan
from tests.support.plans import LIFO, due, on_a_line, plan
from tests.support.random_problems import mixed_problem


def solved_by(monkeypatch, problem, outcome):
    monkeypatch.setattr(colgen, "branch_and_price", lambda problem, run: outcome)
    return stackroute.solve(problem, method="branch-and-price")


@pytest.mark.parametrize(
    ("bound", "complaint"),
    [(None, "without stating its objective value"), (1e9 + 108, "contradicts"), (1e9 - 92, "contradicts")],
)
def test_a_proof_must_state_the_cost_that_the_checker_finds(monkeypatch, bound, complaint):
    problem, best = on_a_line(vehicles=[{"fixed_cost": 1e9}]), plan("A B -A -B")
    assert solved_by(monkeypatch, problem, Outcome(best, True, 1e9 + 8)).status == "optimal"
    with pytest.raises(InternalError, match=complaint):
        solved_by(monkeypatch, problem, Outcome(best, True, bound))


def test_the_trivial_plan_refutes_a_false_proof_of_infeasibility(monkeypatch):
    with pytest.raises(InternalError, match="infeasible although"):
        solved_by(monkeypatch, on_a_line(), Outcome(proved=True))


@pytest.mark.parametrize(("objective", "bound"), [("cost", 7), ("vehicles-then-cost", None)])
def test_the_trivial_plan_keeps_only_a_bound_that_holds_for_it(monkeypatch, objective, bound):
    result = solved_by(monkeypatch, on_a_line(objective=objective), Outcome(bound=7, stopped_by="time_limit"))
    assert (result.status, result.cost, result.bound, result.stopped_by) == (
        "feasible",
        14,
        bound,
        "time_limit",
    )


@pytest.mark.parametrize("allow_unserved", [False, True])
def test_many_rides_have_a_plan_with_no_time_at_all(allow_unserved):
    places = [Location(str(x), x, x % 7) for x in range(600)]
    rides = [Request(f"r{x}", str(x), str(x + 1)) for x in range(1, 599, 2)]
    problem = Problem(places, rides, [Vehicle("taxi", "0", capacity=1)])
    result = stackroute.solve(problem, time_limit=0, allow_unserved=allow_unserved)
    assert (result.status, result.stopped_by, result.unserved) == ("feasible", "time_limit", ())
    assert stackroute.check(problem, result.plan) == []


@pytest.mark.parametrize(
    ("problem", "vehicles"),
    [
        (on_a_line(vehicles=[{"count": 1, "capacity": 1}]), 1),
        (on_a_line(vehicles=[{"count": 1}], holds=[LIFO], pickups_first=True), 1),
        (stackroute.read("R00"), 1),
        (
            on_a_line({"A": {}, "B": {"size": 5}}, vehicles=[{"count": 1}, {"capacity": 1, "fixed_cost": 9}]),
            2,
        ),
        (on_a_line({"A": due(3), "B": due(4)}, vehicles=[{"count": 2}]), 2),
        (on_a_line({"A": due(3), "B": due(4)}, vehicles=[{"count": 1}]), None),
        (on_a_line(route_rules=[lambda route: None]), None),
    ],
)
def test_which_problems_have_a_trivial_plan(problem, vehicles):
    verdict = trivial_plan(problem)
    assert (verdict and verdict.vehicles) == vehicles


def test_every_servable_problem_without_deadlines_has_a_trivial_plan():
    found = 0
    for seed in range(100):
        problem = mixed_problem(seed, 4)
        problem = problem.replace(
            requests=[
                r.replace(pickup=Visit(r.pickup.location), delivery=r.delivery.location)
                for r in problem.requests
            ],
            vehicles=[vehicle.replace(window=None, count=None) for vehicle in problem.vehicles],
        )
        has_plan = stackroute.solve(problem, time_limit=0).status != "infeasible"
        assert (trivial_plan(problem) is not None) == has_plan
        found += has_plan
    assert found > 50

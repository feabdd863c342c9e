"""Route rules and route limits through `solve`, the checker and the command line."""

import json
import math

import pytest

import stackroute
from stackroute import InputError, cli
from tests.support.exhaustive import exhaustive_optimum
from tests.support.plans import on_a_line, plan
from tests.support.ruled_problems import limited_problem, ruled_problem


def at_most_one_request(route):
    return None if len(route.stops) > 2 else 0


def test_a_rule_forbids_routes_and_its_cost_is_part_of_the_proof():
    result = stackroute.solve(on_a_line(), route_rules=[at_most_one_request, lambda route: 1.5])
    assert (result.status, result.vehicles, result.distance) == ("optimal", 2, 14)
    assert result.cost == result.bound == 17


def test_the_checker_names_the_rule():
    (violation,) = stackroute.check(on_a_line(route_rules=[at_most_one_request]), plan("A B -A -B"))
    assert str(violation) == "route 1: the route rule 'at_most_one_request' forbids it"


@pytest.mark.parametrize("method", ["auto", "heuristic", "genetic", "branch-and-price"])
@pytest.mark.parametrize("answer", [False, True, -1, math.nan, math.inf, "no"])
def test_a_rule_that_returns_no_cost_is_an_error(method, answer):
    with pytest.raises(InputError, match="must return None, which forbids the route, or a finite cost"):
        stackroute.solve(on_a_line(), method=method, iterations=5, route_rules=[lambda route: answer])


@pytest.mark.parametrize("rules", [at_most_one_request, [3], "rule"])
def test_rules_must_be_a_list_of_functions(rules):
    with pytest.raises(InputError, match="route_rules"):
        stackroute.solve(on_a_line(), route_rules=rules)


@pytest.mark.parametrize(
    ("limit", "text"),
    [
        (
            {"max_distance": 3},
            "stop 4: delivery of 'B': the route's distance is 8, over the max_distance of 3",
        ),
        ({"max_stops": 2}, "stop 3: delivery of 'A': the route has 4 stops, over the max_stops of 2"),
    ],
)
def test_the_checker_names_the_stop_where_a_limit_is_passed(limit, text):
    (violation,) = stackroute.check(on_a_line(vehicles=[limit]), plan("A B -A -B"))
    assert (violation.kind, str(violation)) == (*limit, f"route 1, {text}")
    assert not stackroute.check(on_a_line(vehicles=[{"max_distance": 8, "max_stops": 4}]), plan("A B -A -B"))


@pytest.mark.parametrize("generator", [limited_problem, ruled_problem])
def test_auto_proves_the_exhaustive_optimum(generator):
    for problem in (generator(seed, 3) for seed in range(25)):
        result, best = stackroute.solve(problem, iterations=5, time_limit=600), exhaustive_optimum(problem)
        assert result.status == ("optimal" if best else "infeasible")
        assert result.cost == (best and pytest.approx(best.cost))


def test_a_limit_as_a_resource_and_as_a_route_rule_agree():
    for problem in (limited_problem(seed, 5) for seed in range(8)):
        most = {vehicle.id: vehicle.max_stops or math.inf for vehicle in problem.vehicles}
        as_rule = problem.replace(
            vehicles=[vehicle.replace(max_stops=None) for vehicle in problem.vehicles],
            route_rules=[lambda route, most=most: 0 if len(route.stops) <= most[route.vehicle] else None],
        )
        one, other = (stackroute.solve(each, iterations=20, time_limit=600) for each in (problem, as_rule))
        assert one.status == other.status != "feasible"
        assert one.cost == pytest.approx(other.cost)


@pytest.mark.parametrize("limit", [{"max_distance": 9}, {"max_stops": 3}])
def test_a_limit_from_file_to_proof(tmp_path, capsys, limit):
    file = tmp_path / "problem.json"
    stackroute.write_problem(on_a_line(vehicles=[{"fixed_cost": 20, **limit}], holds=[{"capacity": 1}]), file)
    assert cli.run(["solve", str(file), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["status"], result["vehicles"], result["cost"]) == ("optimal", 2, 54)

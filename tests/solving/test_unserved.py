import pytest

import stackroute
from stackroute import Location, Problem, Request, Vehicle, Visit
from tests.support.exhaustive import partial_optimum
from tests.support.ruled_problems import with_limits, with_rules
from tests.support.tight_problems import tight_problem

LINE = [Location(str(x), x, 0) for x in range(10)]
VAN = Vehicle("van", "0", count=1, capacity=2)


@pytest.mark.parametrize("added", [lambda problem, _: problem, with_limits, with_rules])
def test_optimal_means_the_most_requests_at_the_least_cost(added):
    proofs = 0
    for seed in range(30):
        problem = added(tight_problem(seed, 4 if added is with_limits else 3), seed)
        result = stackroute.solve(problem, allow_unserved=True, iterations=50)
        assert stackroute.check(problem, result.plan, allow_unserved=True) == []
        rank = (len(result.unserved), result.vehicles * (problem.objective != "cost"), result.cost)
        best = partial_optimum(problem)
        if result.status == "optimal":
            assert rank == pytest.approx(best)
            proofs += any("no plan serves more" in reason for reason in result.reasons)
        assert rank[:2] >= best[:2]
    assert proofs > 5


def test_an_impossible_request_is_left_out_with_its_cause():
    problem = Problem(LINE, [Request("piano", "1", "9", size=3), Request("box", "1", "2")], [VAN])
    result = stackroute.solve(problem, allow_unserved=True)
    assert (result.status, result.cost, result.unserved) == ("optimal", 4, ("piano",))
    assert "'piano' has size 3" in result.reasons[0]
    assert stackroute.check(problem, result.plan)
    assert stackroute.solve(problem, allow_unserved=True, start=result, time_limit=0).cost == 4


def test_nothing_may_be_servable():
    result = stackroute.solve(
        Problem(LINE, [Request("A", "1", "2")], [VAN.replace(count=0)]), allow_unserved=True
    )
    assert (result.status, result.cost, result.routes, result.unserved) == ("optimal", 0, (), ("A",))


@pytest.mark.parametrize(("slots", "method"), [(3, "heuristic"), (40, "auto")])
def test_without_a_proof_the_plan_is_only_feasible(slots, method):
    requests = [
        Request(
            f"{slot}{name}", Visit("1", (10 * slot + 1,) * 2), Visit("2", (10 * slot + 2,) * 2), size=size
        )
        for slot in range(slots)
        for name, size in (("big", 2), ("a", 1), ("b", 1))
    ]
    result = stackroute.solve(
        Problem(LINE, requests, [VAN]), allow_unserved=True, method=method, iterations=3000
    )
    assert (result.status, result.bound) == ("feasible", None)
    assert result.unserved == tuple(f"{slot}big" for slot in range(slots))
    assert "may exist" in result.reasons[0]


def test_a_limit_before_the_first_plan_is_named():
    problem = Problem(LINE, [Request(str(number), "1", "2") for number in range(101)], [VAN])
    result = stackroute.solve(problem, allow_unserved=True, time_limit=0)
    assert (result.status, result.stopped_by) == ("feasible", "time_limit")

import pytest

from benchmarks.working_day.days import KINDS, day
from stackroute import Plan, Route, Stop, check


@pytest.mark.parametrize("kind", KINDS)
def test_each_request_of_a_benchmark_day_can_be_served(kind):
    problem = day(100, 0, kind=kind)
    assert sum(len(request.visits) for request in problem.requests) == 100
    routes = [
        Route("van", [Stop(request.id, end) for end in ("pickup", "delivery") if getattr(request, end)])
        for request in problem.requests
    ]
    assert check(problem.replace(vehicles=[problem.vehicles[0].replace(count=None)]), Plan(routes)) == []


def test_the_rules_change_nothing_else_about_a_day():
    ruled, plain = day(20, 1), day(20, 1, ())
    requests = [
        request.replace(pickup=request.pickup.replace(setup=0), delivery=request.delivery.replace(setup=0))
        for request in ruled.requests
    ]
    assert ruled.requests != plain.requests
    assert (
        ruled.replace(requests=requests, vehicles=[ruled.vehicles[0].replace(breaks=[], max_duration=None)])
        == plain
    )

"""The evidence against the published values that the suites excuse."""

import numpy as np
import pytest

from stackroute import Plan, Route, Stop, check, solve
from stackroute.bench import run_campaign, suite
from tests.support.benchmark_files import BENCHMARKS


def test_an_erratum_does_not_fail_a_campaign(tmp_path):
    results = run_campaign(suite("dtspms-large").only("R00-1x33", "R10-1x33"), tmp_path)
    assert [row.verdict for row in results.rows] == ["erratum", "matches"]
    assert results.rows[0].cost < results.rows[0].published.cost


@pytest.mark.benchmark_files
@pytest.mark.parametrize(
    ("name", "only"), [("pdptwl", "CC35"), ("pdptwl", "BB[*]35"), ("pdptw", "BB40"), ("pdptw", "AA'35")]
)
def test_a_printed_optimum_needs_rounded_travel_times(name, only):
    (instance,) = suite(name, BENCHMARKS).only(only).instances
    problem = instance.load()
    places = np.arange(len(problem.locations))
    rounded = problem.replace(durations=np.floor(10 * problem.distance(places[:, None], places)) / 10)
    result = solve(rounded, method="branch-and-price")
    assert (result.status, result.cost) == ("optimal", pytest.approx(instance.published.cost, abs=0.1))
    bare = [Route(stops=[Stop(stop.request, stop.action) for stop in route.stops]) for route in result.routes]
    assert "after its window closes" in str(check(problem, Plan(bare))[0])

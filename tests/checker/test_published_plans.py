import pytest

from stackroute.checker import check, inspect_plan
from stackroute.instances import read, read_plan
from tests.support.benchmark_files import BENCHMARKS
from tests.support.exhaustive import can_drive
from tests.support.plans import plan

pytestmark = pytest.mark.benchmark_files


@pytest.mark.parametrize(("family", "count"), [("li-lim", 13), ("sartori-buriol", 8)])
def test_route_files_check_at_their_published_cost(family, count):
    files = sorted((BENCHMARKS / family / "solutions").glob("*.txt"))
    assert len(files) >= count
    for file in files:
        name, figures = file.stem.split(".", 1)
        vehicles, cost = figures.split("_")
        problem = read(next((BENCHMARKS / family).rglob(f"{name}.txt")))
        verdict = inspect_plan(problem, read_plan(file, problem))
        assert (verdict.violations, verdict.vehicles) == ([], int(vehicles)), name
        assert verdict.cost == pytest.approx(float(cost), abs=1e-4), name


def test_a_rehandling_plan_that_beats_the_published_value():
    routes = plan(
        "24 -24 15 4 -15 -4 14 32 -14 23 -32 10 -10 -23 22 13 -13 29 -29 -22 30 1 -30 -1",
        "6 -6 34 -34 2 -2 20 -20 31 33 12 -31 -12 19 -33 8 -19 -8 7 -7",
        "11 -11 21 16 -21 26 28 -26 -16 -28 25 -25 18 3 -3 -18 35 -35 9 17 -9 -17 5 27 -27 -5",
    )
    file, shape = BENCHMARKS / "ropke-cordeau" / "BB35.txt", {"capacity": 30, "delivery_delay": 45}
    problem = read(file, loading="rehandle", rehandle_time=0.5, **shape)
    for route in routes.routes:
        order = [(int(stop.request) - 1, stop.action == "pickup") for stop in route.stops]
        assert can_drive(problem, problem.vehicles[0], order)
    verdict = inspect_plan(problem, routes)
    assert (verdict.violations, verdict.vehicles, round(verdict.distance, 2)) == ([], 3, 1253.81)
    assert {violation.kind for violation in check(read(file, loading="lifo", **shape), routes)} == {"lifo"}

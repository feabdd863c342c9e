import pytest

from stackroute import solve
from stackroute.checker import inspect_plan
from stackroute.errors import InputError
from stackroute.instances import generate_pdtspms, read, read_plan
from tests.support.benchmark_files import BENCHMARKS, reference_rows

pytestmark = pytest.mark.benchmark_files


def files(pattern):
    found = sorted(BENCHMARKS.glob(pattern))
    assert found
    return found


@pytest.mark.parametrize(
    ("pattern", "requests_by_name"),
    [
        ("pdtsp/prob*.txt", lambda name: int(name[4:-1])),
        ("ropke-cordeau/*.txt", lambda name: int(name[2:])),
        ("tsppdl/*", lambda name: int(name.split("_")[-1]) // 2),
        ("grubhub/*", lambda name: int(name.split("-")[1])),
        ("sartori-buriol/*-n[12]00-*.txt", lambda name: int(name.split("-")[1][1:]) // 2),
    ],
)
def test_every_file_has_the_requests_that_its_name_promises(pattern, requests_by_name):
    for path in files(pattern):
        assert len(read(path).requests) == requests_by_name(path.stem)


def test_li_lim_files_of_every_size_have_a_request_for_each_two_rows():
    for path in files("li-lim/*0/*1.txt"):
        assert len(read(path).requests) == (len(path.read_text().strip().splitlines()) - 2) / 2


def test_renaud_and_x_files_have_their_published_sizes():
    rows = [row for row in reference_rows("pdtsp-large.csv") if int(row["requests"]) <= 200]
    assert {row["file"].split("/")[0] for row in rows} == {"pdtsp-renaud", "pdtsp-x"}
    for row in rows:
        assert len(read(BENCHMARKS / row["file"], strict=True).requests) == int(row["requests"])


def test_a_file_whose_partners_are_rows_comes_near_its_published_value():
    (row,) = (row for row in reference_rows("pdtsp-large.csv") if "EIL75A" in row["file"])
    cost = solve(read(BENCHMARKS / row["file"]), method="heuristic", iterations=5000).cost
    assert 1 <= cost / int(row["cost"]) < 1.05


@pytest.mark.parametrize(
    ("problem", "solution", "cost"),
    [("SmallShipments.txt", "SmallShipments.sol", 65128), ("lc101.pdptw", "lc101.sol", 828.937)],
)
def test_vrplib_solutions_have_the_cost_that_they_state(problem, solution, cost):
    problem = read(BENCHMARKS / "vrplib" / problem, max_vehicles=10, strict=True)
    verdict = inspect_plan(problem, read_plan(BENCHMARKS / "vrplib" / solution, problem, strict=True))
    assert (verdict.violations, verdict.cost) == ([], pytest.approx(cost, abs=5e-4))


def test_built_in_problems_equal_their_files():
    for number in range(20):
        assert read(f"R{number:02}") == read(BENCHMARKS / f"dtspms/R{number:02}p.tsp")
    assert read("R07", requests=12) == read(BENCHMARKS / "dtspms/R07p.tsp", requests=12)


def test_vrplib_files_equal_their_li_lim_originals():
    def content(problem):
        visits = [(item.size, visit) for item in problem.requests for visit in (item.pickup, item.delivery)]
        return (
            [(size, problem.location_index[at.location], at.window, at.service) for size, at in visits],
            [(place.x, place.y) for place in problem.locations],
            [(vehicle.capacity, vehicle.window) for vehicle in problem.vehicles],
        )

    for path in files("vrplib/l*.pdptw") + files("vrplib/l*.vrp"):
        problem = read(path, rounding="none", max_vehicles=99)
        assert content(problem) == content(read(BENCHMARKS / f"li-lim/100/{path.stem}.txt"))


@pytest.mark.parametrize("folder", ["li-lim/100", "sartori-buriol"])
def test_route_files_have_the_cost_in_their_names(folder):
    for path in files(f"{folder.split('/')[0]}/solutions/*"):
        name, published = path.stem.split(".", 1)
        problem = read(BENCHMARKS / folder / f"{name}.txt")
        requests = {request.id: request for request in problem.requests}
        routes, distance = read_plan(path, problem).routes, 0
        for route in routes:
            visits = [getattr(requests[stop.request], stop.action) for stop in route.stops]
            tour = [0, *(problem.location_index[visit.location] for visit in visits), 0]
            distance += problem.distance(tour[:-1], tour[1:]).sum()
        assert [len(routes), distance] == pytest.approx(list(map(float, published.split("_"))), abs=1e-3)


def test_tsplib_files_are_points_for_the_generator_and_no_problems():
    for path in files("tsplib/*.tsp"):
        assert len(generate_pdtspms(tsplib=path).locations) == 23
        with pytest.raises(InputError, match="no pairing"):
            read(path)


def test_vroom_states_the_same_problem_as_li_and_lim():
    (path,) = files("vroom/lr101.json")
    ours, theirs = read(path), read(files("li-lim/**/lr101.txt")[0])
    assert {(r.id, r.size, r.delivery.window[1] / 1000) for r in ours.requests} == {
        (r.id, r.size, r.delivery.window[1]) for r in theirs.requests
    }
    assert [(vehicle.count, vehicle.capacity) for vehicle in ours.vehicles] == [(25, 200)]


@pytest.mark.filterwarnings("ignore:.*great circles")
def test_the_examples_of_vroom_are_read():
    assert [len(read(path).requests) for path in files("vroom/example_[12].json")] == [5, 2]

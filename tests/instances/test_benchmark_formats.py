import math
import shutil

import pytest

from stackroute import solve
from stackroute.errors import InputError
from stackroute.instances import read
from stackroute.problem import Compartment, Request, Vehicle, Visit
from tests.support.samples import SAMPLES, edited_sample

FORMATS = {
    "li-lim.txt": "li-lim",
    "ropke-cordeau.txt": "ropke-cordeau",
    "pdtsp.txt": "pdtsp",
    "sartori-buriol.txt": "sartori-buriol",
    "vrplib.pdptw": "vrplib",
    "match_grid_5.mtc": "tsppdl",
    "twop.tsp": "dtspms",
    "problem.json": "json",
    "grubhub.tsp": "grubhub",
}


def test_li_lim_has_no_vehicle_limit_and_unrounded_distances():
    problem = read(SAMPLES / "li-lim.txt")
    assert problem.requests == (
        Request("2", Visit("2", (0, 60), 2), Visit("4", (20, 200), 2), size=4),
        Request("3", Visit("3", (10, 50), 5), Visit("1", (40, 90), 5), size=7),
    )
    assert problem.vehicles == (Vehicle("vehicle", "0", window=(0, 500), capacity=20),)
    assert problem.objective == "vehicles-then-cost"
    assert problem.distance(0, 2) == math.sqrt(2)


def test_ropke_cordeau_pairs_i_with_i_plus_n():
    problem = read(SAMPLES / "ropke-cordeau.txt")
    assert problem.requests[0] == Request("1", Visit("1", (10, 70), 1), Visit("3", (30, 90), 2), size=9)
    assert problem.vehicles == (Vehicle("vehicle", "0", "5", window=(0, 300), capacity=15),)
    assert problem.objective == "vehicles-then-cost"


def test_pdtsp_rounds_halves_up():
    problem = read(SAMPLES / "pdtsp.txt")
    assert problem.requests == (Request("2", "2", "5"), Request("3", "3", "4"))
    assert problem.vehicles == (Vehicle("vehicle", "1", count=1),)
    assert problem.distances[0].tolist() == [0, 3, 7, 5, 1]


@pytest.mark.parametrize("labels", ["1 2 1 3 4", "1 17 40 8 23"])
def test_partners_are_rows_where_the_first_column_does_not_pair_up(tmp_path, labels):
    rows = zip(labels.split(), ["0 0", "2.5 0 0 5", "0 7 0 4", "3 4 1 3", "1 1 1 2"], strict=True)
    (tmp_path / "pdtsp.txt").write_text("\n".join(["5", *map(" ".join, rows), "-999"]))
    assert read(tmp_path / "pdtsp.txt") == read(SAMPLES / "pdtsp.txt")


def test_grubhub_has_one_courier_who_need_not_return():
    problem = read(SAMPLES / "grubhub.tsp")
    assert problem.requests == (Request("1", "+1", "-1"), Request("2", "+2", "-2"))
    assert problem.vehicles == (Vehicle("courier", "+0", "-0", count=1),)
    assert solve(problem).cost == 3 + 2 + 6 + 1


def test_sartori_buriol_uses_its_matrix_for_cost_and_time():
    problem = read(SAMPLES / "sartori-buriol.txt")
    assert problem.distances.tolist() == [[0, 4, 9], [5, 0, 0], [11, 7, 0]]
    assert problem.duration(2, 1) == 7
    assert (problem.locations[1].lat, problem.locations[1].lon) == (-23.56, -46.65)
    assert problem.vehicles == (Vehicle("vehicle", "0", window=(0, 240), capacity=30),)


def test_vrplib_counts_from_one():
    problem = read(SAMPLES / "vrplib.pdptw")
    assert problem.requests == (Request("3", Visit("3", (0, 50), 2), Visit("2", (20, 80), 3), size=6),)
    assert problem.vehicles == (Vehicle("vehicle", "1", window=(0, 100), capacity=25),)
    assert problem.distance(0, 1) == math.sqrt(2)


def test_tsppdl_has_one_unbounded_stack_and_the_metric_of_its_base():
    problem = read(SAMPLES / "match_grid_5.mtc")
    assert problem.requests == (Request("2", "2", "3"), Request("4", "4", "1"))
    assert problem.vehicles[0].compartments == (Compartment("1", access="lifo"),)
    assert problem.distances[0].tolist() == [0, 4, 10, 13, 23]


def test_tsppdl_is_read_from_either_of_its_files(tmp_path):
    base = edited_sample(tmp_path, "grid.tsp", "DIMENSION : 7", "DIMENSION : 5").rename(
        tmp_path / "grid_5.TSP"
    )
    assert read(base) == read(tmp_path / "match_grid_5.mtc") == read(SAMPLES / "match_grid_5.mtc")


def test_double_tsp_charges_nothing_between_its_depots():
    problem = read(SAMPLES / "twop.tsp")
    assert problem.pickups_first
    assert problem.requests == (Request("1", "p1", "d1"), Request("2", "p2", "d2"))
    tour = [problem.location_index[place] for place in ("0", "p1", "p2", "d2", "d1", "0")]
    assert problem.distance(tour[:-1], tour[1:]).tolist() == [3, 7, 6 + 10, 7, 5]


@pytest.mark.parametrize("name", FORMATS)
def test_a_named_format_reads_its_own_file_and_no_other(name):
    assert read(SAMPLES / name, format=FORMATS[name]) == read(SAMPLES / name)
    for other in set(FORMATS.values()) - {FORMATS[name]}:
        with pytest.raises(InputError):
            read(SAMPLES / name, format=other)


@pytest.mark.parametrize("name", FORMATS)
def test_a_file_cut_at_any_byte_is_refused_or_still_means_the_same(name, tmp_path):
    shutil.copytree(SAMPLES, tmp_path, dirs_exist_ok=True)
    whole, content = read(SAMPLES / name), (SAMPLES / name).read_bytes()
    for length in range(len(content)):
        (tmp_path / name).write_bytes(content[:length])
        try:
            assert read(tmp_path / name) == whole
        except InputError:
            continue


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "message"),
    [
        ("li-lim.txt", "20.5", "20,5", 5, "x must be a number.*decimal point"),
        ("li-lim.txt", "20.5", "nan", 5, "x must be a number"),
        ("li-lim.txt", "40\t90", "90\t40", 3, "request '3': delivery.window must not close before"),
        ("li-lim.txt", "60\t2", "60\t-2", 4, "request '2': pickup.service"),
        ("li-lim.txt", "1\t20\t0", "1\t-20\t0", 1, "capacity"),
        ("li-lim.txt", "-7", "-6", 3, "do not cancel"),
        ("li-lim.txt", "5\t3\t0", "5\t2\t0", 3, "line 4, which is paired with node 4"),
        ("li-lim.txt", "5\t3\t0", "5\t4\t0", 3, "is a delivery too"),
        ("li-lim.txt", "5\t3\t0", "5\t3\t2", 3, "both"),
        ("li-lim.txt", "5\t3\t0", "5\t0\t0", 3, "neither"),
        ("li-lim.txt", "4\t10\t30", "3\t10\t30", 6, "expected node 4"),
        ("li-lim.txt", "500\t0", "500\t9", 2, "must be the depot"),
        ("ropke-cordeau.txt", "1 2 300", "1 3 300", 7, "need 8 rows"),
        ("pdtsp.txt", "7 0 4", "7 2 4", 4, "kind must be"),
        ("sartori-buriol.txt", "5 0 0\n", "5 0\n", 14, "2 entries"),
        ("sartori-buriol.txt", "11 7", "11 -7", 15, "negative"),
        ("sartori-buriol.txt", "-23.56", "-123.56", 10, "lat"),
        ("sartori-buriol.txt", "TIME: 240", "TIME: 100", 5, "ROUTE-TIME"),
        ("vrplib.pdptw", "VEHICLES : 1", "DISTANCE : 50", 4, "DISTANCE is not supported"),
        ("vrplib.pdptw", "VEHICLES : 1", "CAPACITY : 50", 5, "twice"),
        ("vrplib.pdptw", "EXACT_2D", "XRAY1", 6, "'XRAY1' is not supported"),
        ("vrplib.pdptw", "1\n-1", "2\n-1", 15, "only depot"),
        ("lkh.pdtspl", "DIMENSION : 5", "DIMENSION : 5\nVEHICLES : 2", 4, "has one vehicle"),
        ("lkh.pdtspl", "DIMENSION : 5", "DIMENSION : 5\nSCALE : 0", 4, "SCALE must be 1 or more"),
        ("lkh.pdtspl", "EUC_2D", "GEO\nSCALE : 10", 5, "SCALE must be 1 with GEO"),
        ("lkh.pdtspl", "PDTSPL", "PDTSPF", 2, "'PDTSPF' is not supported"),
        ("lkh.pdtspl", "EUC_2D", "EUC_3D", 6, "expected 4 values"),
        ("grubhub.tsp", "9 0 7 1 6 0", "9 0 7 1 6", 12, "20 numbers, but LOWER_DIAG_ROW needs 21"),
        ("grubhub.tsp", "8 0 5", "8 0 -5", 10, "must not be negative"),
        ("grubhub.tsp", "EXPLICIT", "EUC_2D", 6, "needs EDGE_WEIGHT_TYPE EXPLICIT"),
        ("grubhub.tsp", "+2 -2\n", "+2 -1\n", 23, "'-1' is in two pairs"),
        ("grubhub.tsp", "+2 -2\n", "+2 -3\n", 23, "'-3' is not in NODE_COORD_SECTION"),
        ("grubhub.tsp", "+2 -2\n", "", 20, "no pair for node '.2'"),
        ("match_grid_5.mtc", "2 1 3", "2 1 1", 3, "paired with node 4"),
        ("twop.tsp", "DIMENSION: 3", "DIMENSION: 4", 8, "3 rows, but DIMENSION is 4"),
    ],
)
def test_an_error_names_its_line(tmp_path, name, old, new, line, message):
    path = edited_sample(tmp_path, name, old, new)
    with pytest.raises(InputError, match=message) as raised:
        read(path)
    assert (raised.value.file, raised.value.line) == (str(path), line)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("grid.tsp", "no pairing.*generate pdtspms"),
        ("twod.tsp", "name the pickup region, twop.tsp"),
        ("twop.tsp", "needs its delivery region, twod.tsp"),
        ("match_grid_5.mtc", "needs the TSPLIB file grid.tsp"),
        ("routes.txt", "holds routes"),
        ("result.json", "'stackroute-problem/1' is needed"),
    ],
)
def test_a_file_that_is_no_problem_by_itself_says_why(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        read(shutil.copy(SAMPLES / name, tmp_path))

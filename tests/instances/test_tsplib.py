"""TSPLIB's metrics and matrices, LKH's types and SCALE, `rounding`, and headers that are passed over."""

import math

import pytest

from stackroute import InputError, InputWarning, read, solve
from stackroute.instances import generate_pdptwms, generate_pdtspms
from tests.support.samples import SAMPLES, edited_sample

pytestmark = pytest.mark.filterwarnings("error::stackroute.InputWarning")

ONE_PAIR = "1 0 0 900 0 0 0\n2 4 0 900 0 0 3\n3 -4 0 900 0 2 0\n"
TWO_PAIRS = ONE_PAIR + "4 5 0 900 0 0 5\n5 -5 0 900 0 4 0\n"
LINE = "EDGE_WEIGHT_TYPE : EXACT_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 0\n3 2 0\n4 3 0\n5 4 0"
MATRIX = [[0, 1, 2, 3, 4], [1, 0, 5, 6, 7], [2, 5, 0, 8, 9], [3, 6, 8, 0, 10], [4, 7, 9, 10, 0]]


def lkh_file(folder, nodes, pairs=TWO_PAIRS, header="TYPE : PDPTW\nCAPACITY : 9"):
    path = folder / "problem.txt"
    size = len(pairs.splitlines())
    path.write_text(f"{header}\nDIMENSION : {size}\n{nodes}\nPICKUP_AND_DELIVERY_SECTION\n{pairs}EOF\n")
    return path


def explicit(layout, numbers):
    return f"EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : {layout}\nEDGE_WEIGHT_SECTION\n{numbers}"


def three_points(metric, second):
    zero = " 0" * len(second.split())
    return f"EDGE_WEIGHT_TYPE : {metric}\nNODE_COORD_SECTION\n1{zero}\n2 {second}\n3{zero}"


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "9999 1 2 3 4 1 9999\n5 6 7 2 5 9999 8 9 3 6 8 9999 10 4 7 9 10 9999"),
        ("UPPER_ROW", "1 2 3 4\n5 6 7\n8 9\n10"),
        ("LOWER_COL", "1 2 3 4 5 6 7 8 9 10"),
        ("LOWER_ROW", "1\n2 5\n3 6 8\n4 7 9 10"),
        ("UPPER_COL", "1 2 5 3 6\n8 4 7 9 10"),
        ("UPPER_DIAG_ROW", "0 1 2 3 4 0 5 6 7 0 8 9 0 10 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 4 0 5 6 7 0 8 9 0 10 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 5 0 3 6 8 0 4 7 9 10 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 5 0 3 6 8 0 4 7 9 +10. 0"),
    ],
)
def test_every_layout_gives_the_same_matrix(tmp_path, layout, numbers):
    assert read(lkh_file(tmp_path, explicit(layout, numbers))).distances.tolist() == MATRIX


def test_a_full_matrix_leads_from_its_row_and_may_be_drawn_by_other_coordinates(tmp_path):
    nodes = explicit("FULL_MATRIX", "0 1 2\n3 0 4\n5 6 0") + "\nDISPLAY_DATA_SECTION\n1 0 0\n2 7 8\n3 1 1"
    problem = read(lkh_file(tmp_path, nodes, ONE_PAIR))
    assert (problem.distance(0, 1), problem.distance(1, 0), problem.locations[1].y) == (1, 3, 8)


def test_an_asymmetric_double_tsp_passes_its_depots_in_the_right_direction(tmp_path):
    for name, numbers in (("ap.tsp", "0 1 2 0"), ("ad.tsp", "0 10 20 0")):
        (tmp_path / name).write_text("DIMENSION : 2\n" + explicit("FULL_MATRIX", numbers))
    assert read(tmp_path / "ap.tsp").distances.tolist() == [[0, 1, 10], [2, 0, 12], [20, 21, 0]]


@pytest.mark.parametrize(
    ("metric", "point", "distance"),
    [
        ("EUC_2D", "1.5 2", 3),
        ("EUC_3D", "2 3 6.2", 7),
        ("CEIL_2D", "3 4.1", 6),
        ("CEIL_3D", "2 3 6.2", 8),
        ("FLOOR_2D", "3 4.9", 5),
        ("EXACT_3D", "1 1.5 3", 3.5),
        ("MAN_2D", "-3.3 4.3", 8),
        ("MAN_3D", "1 -2 4.4", 7),
        ("MAX_2D", "-6.5 4", 7),
        ("MAX_3D", "1 2 -9.4", 9),
        ("ATT", "10 0", 4),
        # One degree and 30 minutes of a circle of radius 6378.388 are 166.99 km.
        ("GEO", "1.30 0", 167),
        ("GEO", "0 -1.30", 167),
    ],
)
def test_each_metric(tmp_path, metric, point, distance):
    problem = read(lkh_file(tmp_path, three_points(metric, point), ONE_PAIR, "TYPE : PDTSP"))
    assert (problem.distance(0, 1), problem.distance(1, 0), problem.distance(1, 1)) == (distance, distance, 0)


def test_geo_coordinates_are_degrees_and_minutes(tmp_path):
    place = read(lkh_file(tmp_path, three_points("GEO", "-33.45 151.12"), ONE_PAIR)).locations[1]
    assert (place.lat, place.lon) == pytest.approx((-33.75, 151.2))


@pytest.mark.parametrize(
    ("metric", "distance"), [("EUC_2D", 1.41), ("CEIL_2D", 1.42), ("EXACT_2D", math.sqrt(2))]
)
def test_scale_is_a_precision_and_leaves_the_units_alone(tmp_path, metric, distance):
    problem = read(lkh_file(tmp_path, three_points(metric, "1 1") + "\nSCALE : 100", ONE_PAIR))
    assert (problem.distance(0, 1), problem.requests[0].pickup.window) == (distance, (0, 900))


def test_pdtspl_is_a_pdtsp_with_one_stack(tmp_path):
    free = read(edited_sample(tmp_path, "lkh.pdtspl", "PDTSPL", "PDTSP"))
    stacked = read(SAMPLES / "lkh.pdtspl")
    assert stacked == read(tmp_path / "lkh.pdtspl", loading="lifo", stacks=1).replace(name=stacked.name)
    assert (free.vehicles[0].count, free.has_deadlines, free.requests[0].size) == (1, False, 1)
    assert (solve(free).cost, solve(stacked).cost) == (60, 67)


@pytest.mark.parametrize(
    ("header", "pairs", "words"),
    [
        ("TYPE : PDTSP\nCAPACITY : 8", TWO_PAIRS, "line 2: a PDTSP has no capacity"),
        (
            "TYPE : PDTSPL",
            TWO_PAIRS.replace("5 0 900", "5 0 3"),
            "line 14: .*no time windows.*--loading lifo",
        ),
        ("TYPE : PDPTW\nVEHICLES : 1\nCAPACITY : 9", TWO_PAIRS, "line 2: .*passed over.*--max-vehicles 1"),
    ],
)
def test_a_limit_that_could_bind_is_not_passed_over_in_silence(tmp_path, header, pairs, words):
    with pytest.warns(InputWarning, match=words) as given:
        read(lkh_file(tmp_path, LINE, pairs, header))
    assert len(given) == 1


def test_a_limit_that_cannot_bind_or_is_replaced_needs_no_warning(tmp_path):
    for header in ("TYPE : PDTSP\nVEHICLES : 1\nCAPACITY : 9", "TYPE : PDPTW\nVEHICLES : 2\nCAPACITY : 9"):
        assert not read(lkh_file(tmp_path, LINE, header=header)).warnings
    path = lkh_file(tmp_path, LINE, header="TYPE : PDPTW\nVEHICLES : 1\nCAPACITY : 9")
    assert read(path, max_vehicles=1).vehicles[0].count == 1


def test_an_unusual_speed_in_a_li_lim_header_gets_a_warning(tmp_path):
    path = edited_sample(tmp_path, "li-lim.txt", "1\t20\t0", "1\t20\t2")
    with pytest.warns(InputWarning, match="line 1: .*--speed 2 keeps it"):
        assert read(path).speed is None
    assert read(path, speed=2).speed == 2


def test_euc_2d_in_a_pdptw_is_in_doubt_until_a_rounding_is_chosen(tmp_path):
    path = edited_sample(tmp_path, "vrplib.pdptw", "EXACT_2D", "EUC_2D")
    with pytest.warns(InputWarning, match="line 6: EUC_2D .*--rounding none"):
        assert read(path) == read(path, rounding="nearest")
    assert read(path, rounding="nearest").distance(0, 1) == 1
    assert read(path, rounding="none") == read(SAMPLES / "vrplib.pdptw")


@pytest.mark.parametrize(
    "source", ["R00", "twop.tsp", "pdtsp.txt", "match_grid_5.mtc", "lkh.pdtspl", "li-lim.txt", "vrplib.pdptw"]
)
def test_rounding_starts_from_the_unrounded_distances(source):
    def legs(rounding):
        problem = read(source if source == "R00" else SAMPLES / source, rounding=rounding)
        return problem.distance(0, range(len(problem.locations))).tolist()

    exact = legs("none")
    assert any(length % 1 for length in exact)
    assert legs("nearest") == [math.floor(length + 0.5) for length in exact]
    assert (legs("up"), legs("down")) == (list(map(math.ceil, exact)), list(map(math.floor, exact)))
    assert legs("dimacs") == [math.floor(10 * length) / 10 for length in exact]


def test_rounding_applies_to_orders_and_to_a_given_matrix(tmp_path):
    order = {"id": 1, "pickup_x": 1, "pickup_y": 1, "delivery_x": 0, "delivery_y": 0}
    assert read([order], depot=(0, 0), rounding="up").distances.max() == 2
    path = lkh_file(tmp_path, explicit("UPPER_ROW", "1.5 2 3"), ONE_PAIR)
    assert (read(path).distance(0, 1), read(path, rounding="down").distance(0, 1)) == (1.5, 1)
    with pytest.raises(InputError, match="rounding must be one of none, nearest"):
        read(path, rounding="exact")


def test_generators_take_a_matrix_only_where_the_recipe_needs_no_points(tmp_path):
    path = tmp_path / "five.tsp"
    path.write_text("DIMENSION : 5\n" + explicit("UPPER_ROW", "1 2 3 4 5 6 7 8 9 10"))
    assert generate_pdtspms(requests=1, tsplib=path).distances.tolist() == [row[:3] for row in MATRIX[:3]]
    with pytest.raises(InputError, match="needs Euclidean points"):
        generate_pdptwms(requests=1, tsplib=path)


def test_a_rule_in_the_base_of_a_tsppdl_is_refused(tmp_path):
    edited_sample(tmp_path, "grid.tsp", "DIMENSION : 7", "DIMENSION : 7\nCAPACITY : 1")
    with pytest.raises(InputError, match="CAPACITY is not supported"):
        read(tmp_path / "match_grid_5.mtc")

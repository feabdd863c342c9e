"""The fields of a working day: their meaning in the records, their errors, and their way through a file."""

import pytest

import stackroute
from stackroute import Break, InputError, Profile, Request, Vehicle, Visit
from stackroute.problem.subset import with_requests
from tests.support.plans import on_a_line

LINE = on_a_line()
LOADED = Request("L", delivery="3", size=2, weight=5, goods="hot", amounts={"volume": 3})
TWO_LANES = [{"id": "left", "capacity": 3}, {"id": "right", "accepts": ["cold"]}]


def day(requests=(LOADED,), incompatible=(), **vehicle):
    return LINE.replace(
        requests=requests, incompatible=incompatible, vehicles=[Vehicle("van", "0", **vehicle)]
    )


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Visit("a", windows=[(0, 5), (4, 9)]), "windows must not overlap"),
        (lambda: Visit("a", windows=[]), "at least one window"),
        (lambda: Visit("a", (0, 1), windows=[(0, 5)]), "windows cannot be given together with window"),
        (lambda: Request("A", "a", max_ride_time=3), "max_ride_time needs a delivery"),
        (lambda: day([Request("A")]), "request 'A'.* needs a pickup, a delivery or both"),
        (lambda: day([LOADED.replace(vehicles=["lorry"])]), "request 'L'.* unknown vehicle 'lorry'"),
        (lambda: day(profile="bike"), "vehicle 'van': profile names the unknown profile 'bike'"),
        (
            lambda: LINE.replace(profiles={"bike": {"distances": [[0]]}}),
            "distances has 1 rows, but there are 5",
        ),
        (lambda: day(window=(0, 30), breaks=[Break((0, 9), 45)]), r"breaks\[0\].duration is 45, longer than"),
        (lambda: day(breaks=[Break((50, 60), 5), Break((0, 9), 5)]), r"breaks\[1\].window closes before"),
        (lambda: day(on_board=["L"], count=2), "count must be 1"),
        (lambda: day(on_board=["X"]), "unknown request 'X'"),
        (lambda: day(on_board=["L", "L"]), "'L', which is on board twice"),
        (lambda: day(LINE.requests, on_board=["A"]), "'A', which has a pickup"),
        (
            lambda: day(on_board=["L"], compartments=TWO_LANES),
            "is missing; the compartments are 'left', 'right'",
        ),
        (
            lambda: day(on_board=[{"request": "L", "compartment": "right"}], compartments=TWO_LANES),
            "not accept",
        ),
        (lambda: day(on_board=["L"], capacity=1), "'L', which does not fit: the capacity is 1"),
        (
            lambda: day(on_board=["L"], max_weight=4),
            "does not fit: the max_weight is 4, and the load comes to 5",
        ),
        (lambda: day(on_board=["L"], limits={"volume": 2}), "does not fit: the limit on 'volume' is 2"),
        (
            lambda: day([LOADED, LOADED.replace(id="M")], [("hot", "hot")], on_board=["L", "M"]),
            "incompatible",
        ),
    ],
)
def test_bad_input_is_named(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_windows_are_put_in_order_and_a_single_one_is_a_window():
    assert Visit("a", windows=[(5, 9), (0, 5)]).all_windows == ((0, 5), (5, 9))
    assert Visit("a", windows=[(5, 9)]) == Visit("a", (5, 9))


def test_goods_on_board_imply_the_count_and_the_only_compartment():
    (van,) = day(on_board=["L"]).vehicles
    assert (van.count, van.on_board[0].compartment) == (1, "hold")


@pytest.mark.parametrize(
    ("profile", "distance", "duration"),
    [({}, 3, 0.75), ({"distances": [[8] * 5] * 5}, 8, 2), ({"durations": [[10] * 5] * 5}, 3, 5)],
)
def test_a_vehicle_travels_by_its_profile_and_speed_factor(profile, distance, duration):
    bike = Vehicle("bike", "0", profile="paths", speed_factor=2)
    problem = LINE.replace(vehicles=[bike], profiles={"paths": profile}, speed=2)
    for each in (problem, with_requests(problem, problem.requests[:1])):
        travel, places = each.travel(bike), [each.location_index[name] for name in "03"]
        assert (travel.distance(*places), travel.duration(*places)) == (distance, duration)


def test_every_field_survives_a_file(tmp_path):
    stop = Visit(
        "1", windows=[(0, 5), (9, None)], setup=2, notes={"phone": "007"}, setup_by_vehicle={"van": 1}
    )
    requests = [
        LOADED.replace(returns={"volume": 1}, max_ride_time=9),
        Request("P", stop, vehicles=["van"], penalty=0),
    ]
    rest = Break(windows=[(1, 2), (7, 8)], duration=3, limits={"volume": 0})
    problem = day(requests, on_board=["L"], breaks=[rest], limits={"volume": 3}, cost_per_distance=0)
    van = problem.vehicles[0].replace(profile="paths")
    problem = problem.replace(vehicles=[van], profiles=[Profile("paths", [[1.5] * 5] * 5)])
    stackroute.write_problem(problem, tmp_path / "day.json")
    assert stackroute.read(tmp_path / "day.json") == problem
    assert hash(stackroute.read(tmp_path / "day.json")) == hash(problem)


def test_the_result_carries_the_notes_of_requests_and_stops():
    problem = stackroute.Problem(
        [{"id": "a", "x": 0, "y": 0}],
        [
            Request("A", Visit("a", notes={"gate": "7"}), "a", notes={"phone": "0123"}),
            Request("B", "a", "a"),
            Request("C", None, Visit("a", notes={"gate": "8"}), size=9),
        ],
        [Vehicle("v", "a", capacity=2)],
    )
    assert stackroute.solve(problem, allow_unserved=True).notes == {
        "A": {"phone": "0123", "pickup.gate": "7"},
        "C": {"delivery.gate": "8"},
    }

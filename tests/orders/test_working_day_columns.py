"""The columns of a working day: missing stops, goods on board, windows, amounts and notes."""

import math

import pytest

from stackroute import InputError, InputWarning, read, write_problem

BOTH = "id,pickup_x,pickup_y,delivery_x,delivery_y"
DROPS = "id,delivery_x,delivery_y"
TRUCKS = {
    "depot": [0, 0],
    "vehicles": [
        {
            "id": "T1",
            "start": [5, 5],
            "end": [0, 0],
            "capacity": 9,
            "compartments": [{"id": "left"}, {"id": "right"}],
        },
        {"id": "Big van"},
    ],
}
TWO_DEPOTS = [{"id": "north", "start": [0, 9]}, {"id": "south", "start": [0, -9]}]


def on_board(vehicle):
    return [(item.request, item.compartment) for item in vehicle.on_board]


def test_an_order_without_a_pickup_is_picked_up_at_the_depot(table):
    assert table(DROPS, "A,3,4").requests[0].pickup.location == "depot"
    assert table(DROPS, "A,3,4", reload=False).requests[0].pickup is None
    assert table(DROPS, "A,3,4", toml="depot = [0, 0]\nreload = false").requests[0].pickup is None


def test_an_order_without_a_delivery_stays_on_board(table):
    (request,) = table("id,pickup_x,pickup_y", "A,3,4").requests
    assert (request.pickup.location, request.delivery) == ("3, 4", None)


@pytest.mark.parametrize(
    ("row", "column", "taken"),
    [("B,{0},{0},3,4", "B3: pickup_x", "depot"), ("B,3,4,{0},{0}", "D3: delivery_x", "board")],
)
def test_a_blank_stop_among_filled_ones_is_a_doubt(table, row, column, taken):
    with pytest.warns(InputWarning, match=f"cell {column} is empty.*{taken}.*--allow-blanks"):
        problem = table(BOTH, "A,1,1,2,2", row.format(""), strict=False)
    assert table(BOTH, "A,1,1,2,2", row.format("-")) == problem
    assert table(BOTH, "A,1,1,2,2", row.format(""), allow_blanks=column[4:]) == problem
    with pytest.raises(InputError, match="is empty, so"):
        table(BOTH, row.format("N/A"))


def test_where_vehicles_start_apart_each_loads_at_its_own_start(table):
    rows = f"{DROPS},vehicles", "A,1,1,north", "B,1,1,", "C,1,1,SOUTH"
    with pytest.warns(InputWarning, match="cell A3.*different places.*--no-reload"):
        problem = table(*rows, fleet=TWO_DEPOTS, strict=False)
    assert [r.pickup and r.pickup.location for r in problem.requests] == ["depot", None, "0, -9"]
    named = table(*rows, fleet=TWO_DEPOTS, depot="7,7")
    assert {named.locations[named.location_index[r.pickup.location]].x for r in named.requests} == {7}
    assert not any(r.pickup for r in table(*rows, fleet=TWO_DEPOTS, reload=False).requests)


def test_a_vehicle_under_way_is_no_depot(table):
    rows = f"{DROPS},on_board,compartment", "A,1,1,T1,left", "B,2,2,,"
    assert table(*rows, fleet=TRUCKS).requests[1].pickup.location == "depot"
    with pytest.raises(InputError, match="'B' has no pickup, and is loaded where a vehicle under way"):
        table(*rows, fleet=TRUCKS["vehicles"][:1])


def test_loading_at_the_depot_counts_as_a_stop(table):
    with pytest.raises(InputError, match="counts as a stop for max_stops"):
        table(DROPS, "A,3,4", max_stops=3)
    assert table(DROPS, "A,3,4", max_stops=3, reload=True).requests[0].pickup


def test_goods_on_board_are_loaded_in_the_order_of_the_rows(table, tmp_path):
    problem = table(
        f"{BOTH},pickup_late,On board,Compartment",
        *(
            "Z,,,1,1,,t1,RIGHT",
            "M,,,2,2,,big van,",
            "A,,,-,-,,T1,left",
            "N,3,3,4,4,90,-,",
            "O,3,3,4,4,95,no,",
        ),
        fleet=TRUCKS,
    )
    assert list(map(on_board, problem.vehicles)) == [[("Z", "right"), ("A", "left")], [("M", "hold")]]
    assert [len(request.visits) for request in problem.requests] == [1, 1, 0, 2, 2]
    write_problem(problem, tmp_path / "p.json")
    assert read(tmp_path / "p.json") == problem


def test_the_fleet_may_list_the_goods_on_board(table):
    problem = table(
        f"{DROPS},on_board",
        "7,1,1,",
        "B,2,2,van",
        "C,3,3,",
        toml='depot = [0, 0]\n[[vehicles]]\nid = "van"\non_board = [7]',
    )
    assert on_board(problem.vehicles[0]) == [("7", "hold"), ("B", "hold")]
    assert [request.pickup is None for request in problem.requests] == [True, True, False]


def test_the_pickup_of_an_order_on_board_is_passed_over(table):
    with pytest.warns(InputWarning, match="cell B2: pickup_x is passed over"):
        problem = table(f"{BOTH},pickup_late,on_board", "A,9,9,1,1,5,vehicle", strict=False)
    assert problem.requests[0].pickup is None
    assert len(problem.locations) == 2


def test_goods_on_board_lie_in_the_stacks_of_the_flags(table):
    rows = f"{DROPS},size,on_board,compartment", "A,1,1,8,T1,2", "B,1,1,8,T1,1"
    problem = table(*rows, fleet=TRUCKS, stacks=2, stack_capacity=8)
    assert on_board(problem.vehicles[0]) == [("A", "2"), ("B", "1")]
    with pytest.raises(InputError, match="'A', which does not fit"):
        table(*rows, fleet=TRUCKS, stacks=2, stack_capacity=7)


@pytest.mark.parametrize(
    ("cell", "vehicles"),
    [
        ("Big van", ("Big van",)),
        ('"t1, big van"', ("T1", "Big van")),
        ("T1|T1", ("T1",)),
        ("any", None),
        ("-", None),
    ],
)
def test_allowed_vehicles(table, cell, vehicles):
    assert table(f"{BOTH},vehicles", f"A,1,1,2,2,{cell}", fleet=TRUCKS).requests[0].vehicles == vehicles


def test_penalties_ride_times_and_setups(orders):
    columns = {
        "penalty": ["12,5", ""],
        "Max ride time (h)": ["1,5", "-"],
        "pickup_setup": ["0:30", 0],
        "Delivery set-up": [5, 6],
    }
    first, second = orders(columns, speed=50).requests
    assert (first.penalty, first.max_ride_time, first.pickup.setup, first.delivery.setup) == (12.5, 90, 30, 5)
    assert (second.penalty, second.max_ride_time, second.pickup.setup) == (None, None, 0)


def test_several_windows(orders):
    columns = {
        "pickup_early": ["13:00", "07:00"],
        **{"delivery_early": ["08:00", "08:00"], "delivery_late": ["12:00", "12:00"]},
        **{
            "Delivery earliest 2": ["14:00", ""],
            "delivery_late_2": ["18:00", ""],
            "delivery_early_3": ["20:00", ""],
        },
    }
    first, second = orders(columns, speed=50).requests
    assert first.delivery.windows == ((480, 720), (840, 1080), (1200, math.inf))
    assert second.delivery.window == (480, 720)
    night = {
        "pickup_early": ["22:00"],
        "pickup_late": ["23:00"],
        "pickup_early_2": ["01:00"],
        "pickup_late_2": ["02:00"],
    }
    assert orders(night, speed=50, next_day=True).requests[0].pickup.windows == ((1320, 1380), (1500, 1560))
    with pytest.raises(InputError, match=r"cell I2.*--next-day"):
        orders(night, speed=50)


def test_a_column_that_a_limit_names_is_an_amount(orders):
    columns = {"Volume (l)": [500, "2 m3"], "Floor space": [1, 0], "amount_pallets": [2, 3]}
    fleet = [{"limits": {"volume": "12 m3", "floor_space": 7}}]
    problem = orders(columns, fleet=fleet, limits=["pallets=33", "FLOOR SPACE=8"])
    assert [request.amounts for request in problem.requests] == [
        {"volume": 500, "floor_space": 1, "pallets": 2},
        {"volume": 2000, "pallets": 3},
    ]
    assert problem.vehicles[0].limits == {"volume": 12000, "floor_space": 8, "pallets": 33}
    assert orders({"CBM": [2]}, column="CBM=amount_volume").requests[0].amounts == {"volume": 2}
    with pytest.raises(InputError, match="'volme' is not a known column; did you mean 'volume'"):
        orders({"volme": [1]}, limits="volume=3")
    with pytest.raises(InputError, match=r"--limit 'volume' is in kg, which cannot be converted"):
        orders({"volume (m3)": [1]}, limits="volume=3kg")


def test_columns_for_people_become_notes(orders):
    columns = {
        "Customer name": ["=Tarn"],
        "Tel": ["01632 960001"],
        "Pick-up address": ["Mill"],
        "delivery_note_gate": [4],
        "Comments": [""],
    }
    (request,) = orders(columns, column="Tel=phone").requests
    assert request.notes == {"customer name": "=Tarn", "phone": "01632 960001"}
    assert (request.pickup.notes, request.delivery.notes) == ({"address": "Mill"}, {"gate": "4"})


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ((BOTH, "A,1,,2,2"), "cell C2: pickup_y is empty"),
        ((f"{BOTH},pickup_late", "A,,,2,2,50"), "cell B2: pickup_x is empty, but pickup_late is given"),
        ((f"{BOTH},delivery_address", "A,1,1,,,Mill Lane"), "cell D2.*but delivery_address is given"),
        ((f"{DROPS},pickup_service", "A,1,1,5"), "pickup_location are missing"),
        ((BOTH, "A,,,,"), "cell B2.*needs a pickup, a delivery or both"),
        (("id,size", "A,1"), "delivery_location are missing"),
        ((f"{DROPS},on_board", "A,1,1,Big vam"), "cell D2: on_board names the unknown vehicle.*'Big van'"),
        ((f"{DROPS},on_board", "A,1,1,T1"), "row 2: compartment is missing; the compartments are 'left'"),
        ((f"{DROPS},on_board,compartment", "A,1,1,T1,top"), "cell E2: compartment names the unknown 'top'"),
        ((f"{DROPS},compartment", "A,1,1,left"), "cell D2: compartment is only for"),
        (
            (f"{DROPS},on_board,compartment,size", "A,1,1,T1,left,5", "B,1,1,T1,right,5"),
            "cell D3: on_board loads 'B', which does not fit",
        ),
        ((f"{DROPS},vehicles", "A,1,1,T1;T2"), "cell D2: vehicles names the unknown vehicle 'T2'"),
        ((f"{DROPS},penalty", "A,1,1,-5"), "cell D2: penalty must not be negative"),
        ((f"{DROPS},split", "A,1,1,maybe"), "cell D2: split must be yes, no or"),
        (("id,pickup_x,pickup_y,max_ride_time", "A,1,1,5"), "cell D2: max_ride_time needs a delivery"),
        ((f"{DROPS},delivery_late,delivery_early_2", "A,1,1,50,40"), "cell E2.*overlaps"),
    ],
)
def test_an_error_names_its_cell(table, lines, message):
    with pytest.raises(InputError, match=message):
        table(*lines, fleet=TRUCKS)

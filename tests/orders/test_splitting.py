"""Cutting orders into parts."""

import pytest

from stackroute import InputError, read, write_problem
from stackroute.cli import run


def tanker(*capacities, **fields):
    return {"compartments": [{"id": at, "capacity": size} for at, size in enumerate(capacities)], **fields}


def sizes(problem):
    return [request.size for request in problem.requests]


@pytest.mark.parametrize(
    ("size", "fleet", "parts"),
    [
        (12000, [tanker(7600, 7600)], [7600, 4400]),
        (7600, [tanker(7600, 7600)], [7600]),
        (8000, [tanker(3000, 7600, 5000)], [5000, 3000]),
        (14000, [tanker(3000, 7600, 5000)], [7600, 5000, 1400]),
        (20, [tanker(5, 4)], [5, 4, 5, 4, 2]),
        (10, [tanker(6, 6, capacity=9)], [6, 3, 1]),
        (12, [tanker(9), tanker(4, 4, 4)], [4, 4, 4]),
        (12, [tanker(4, 4, 4), tanker(12, count=0), tanker(7, 7)], [7, 5]),
        (12, [tanker(4, 4, 4), {}], [12]),
        (30, [{"capacity": 33, "max_weight": 790}], [23, 7]),
        (9, [{"compartments": [{"id": "a", "capacity": 5}, {"id": "b", "accepts": ["milk"]}]}], [5, 4]),
        ("0,3", [tanker(0.1, 0.2)], [0.2, 0.1]),
    ],
)
def test_parts_suit_the_compartments(orders, size, fleet, parts):
    assert (
        sizes(orders({"size": [size], "weight": [1000], "goods": ["oil"]}, fleet=fleet, split=True)) == parts
    )


def test_a_part_has_its_share_and_the_whole_setup(orders):
    columns = {
        "size": [10],
        "weight": [50],
        "amount_x": [5],
        "penalty": [100],
        "pickup_service": [20],
        "pickup_setup": [7],
    }
    parts = orders(columns, split=4).requests
    assert [part.id for part in parts] == ["r0 (1/3)", "r0 (2/3)", "r0 (3/3)"]
    assert [
        (p.size, p.weight, p.amounts["x"], p.penalty, p.pickup.service, p.pickup.setup) for p in parts
    ] == [(4, 20, 2, 40, 8, 7), (4, 20, 2, 40, 8, 7), (2, 10, 1, 20, 4, 7)]


def test_the_column_overrides_the_flag_and_the_flag_the_fleet(orders):
    columns = {"Size (l)": [9000] * 4, "split": ["", "no", "yes", "5 m3"]}
    fleet = {"split": "6 m3", "vehicles": [tanker(7000, 7000)]}
    own = [9000, 7000, 2000, 5000, 4000]
    assert sizes(orders(columns, fleet=fleet)) == [6000, 3000, *own]
    assert sizes(orders(columns, fleet=fleet, split="8000l")) == [8000, 1000, *own]
    assert sizes(orders(columns, fleet=fleet, split=False)) == [9000, *own]


def test_ids_stay_unique_and_goods_on_board_stay_whole(table):
    problem = table("id,delivery_x,delivery_y,size,on_board", "A,1,1,2,", "A (1/2),1,1,2,vehicle", split=1)
    assert [request.id for request in problem.requests] == ["A (1/2)'", "A (2/2)", "A (1/2)"]


def test_the_cut_follows_the_other_flags_and_is_remarked_in_the_file(orders, tmp_path):
    write_problem(orders({"size": [9, 9]}), tmp_path / "p.json")
    flags = ["--requests", "1", "--stacks", "2", "--stack-capacity", "5", "--strict", "--split"]
    assert run(["convert", str(tmp_path / "p.json"), *flags, "-o", str(tmp_path / "cut.json")]) == 0
    problem = read(tmp_path / "cut.json", strict=True)
    assert sizes(problem) == [5, 4]
    assert problem.remarks[0].startswith(
        "Orders were split: r0 into 5 + 4. A bound or a proof holds for this cut"
    )
    assert orders({"size": [9]}, split=9).remarks == ()


@pytest.mark.parametrize(
    ("split", "message"), [(0, "above 0"), (1e-9, "more than 100,000"), ("big", "must be a number")]
)
def test_a_bad_size_is_refused(orders, split, message):
    with pytest.raises(InputError, match=message):
        orders({"size": [9]}, split=split)

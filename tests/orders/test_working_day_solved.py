"""Working days from spreadsheets, solved."""

import pytest

from stackroute import check, solve
from stackroute.cli import run

BOTH = "id,pickup_x,pickup_y,delivery_x,delivery_y"


def solved(problem):
    result = solve(problem, threads=1)
    assert result.status == "optimal"
    assert not check(problem, result.plan)
    return result


def deliveries(problem, result):
    stops = (stop for route in result.routes for stop in route.stops if stop.action == "delivery")
    return [(stop.request, problem.time_text(stop.start)) for stop in stops]


def test_a_plan_has_its_lunch_break(table):
    fleet = """
        depot = [0, 0]
        speed = 40
        [[vehicles]]
        window = ["07:00", "17:45"]
        breaks = [{ window = ["11:00", "11:30"], duration = 45 }]
    """
    problem = table(BOTH, "A,0,0,200,0", toml=fleet)
    result = solved(problem)
    assert deliveries(problem, result) == [("A", "12:45")]
    assert 660 <= result.routes[0].breaks[0] <= 690


def test_a_long_haul_rests_for_the_night(table):
    problem = table(
        f"{BOTH},pickup_early,pickup_late,delivery_late",
        "A,0,0,700,0,2027-05-10 16:00,2027-05-10 16:00,2027-05-11 18:00",
        speed=70,
        open_routes=True,
        shift_start="07:00",
        shift_end="19:00",
    )
    assert deliveries(problem, solved(problem)) == [("A", "2027-05-11 14:00")]


def test_goods_on_board_come_off_in_the_order_of_their_stack(table):
    fleet = [{"id": name, "start": [x, 0], "open_route": True} for name, x in (("T1", 0), ("T2", 50))]
    rows = "near,,,10,0,T1", "far,,,20,0,T1", "other,,,5,0,T2", "new,40,0,30,0,"
    problem = table(f"{BOTH},on_board", *rows, fleet=fleet, loading="lifo")
    result = solved(problem)
    served = {r.vehicle: [s.request for s in r.stops if s.action == "delivery"] for r in result.routes}
    assert (served, result.cost) == ({"T1": ["far", "near"], "T2": ["new", "other"]}, 75)


def test_an_order_goes_into_two_tanks_when_asked(table, tmp_path, capsys):
    fleet = (
        "depot = [0, 0]\n[[vehicles]]\ncompartments = [{id = 1, capacity = 6000}, {id = 2, capacity = 4000}]"
    )
    whole = solve(table(f"{BOTH},size", "A,0,0,15,0,9000", toml=fleet))
    assert whole.status == "infeasible"
    assert "--split" in whole.reasons[0]
    result = solved(table(f"{BOTH},size", "A,0,0,15,0,9000", toml=fleet, split=True))
    assert (result.cost, {stop.compartment for stop in result.routes[0].stops}) == (30, {"1", "2"})
    assert "holds for this cut" in result.remarks[0]
    assert (
        run(
            [
                "solve",
                str(tmp_path / "orders.csv"),
                "--fleet",
                str(tmp_path / "fleet.toml"),
                "--split",
                "--strict",
            ]
        )
        == 0
    )
    assert "a proof holds for this cut" in capsys.readouterr().out


def test_a_setup_counts_once_for_a_visit(table):
    rows = (f"{name},5,0,25,0,06:00,06:20,20" for name in "ABC")
    problem = table(f"{BOTH},pickup_early,pickup_late,pickup_setup", *rows, speed=60)
    assert {time for _, time in deliveries(problem, solved(problem))} == {"06:40"}


@pytest.mark.parametrize(("reload", "status", "cost"), [(None, "optimal", 30), (False, "infeasible", None)])
def test_one_truck_comes_back_to_the_depot_for_more(table, reload, status, cost):
    problem = table(
        "id,delivery_x,delivery_y,size", "A,10,0,6", "B,0,5,6", capacity=8, max_vehicles=1, reload=reload
    )
    result = solve(problem, threads=1)
    assert (result.status, result.cost) == (status, cost)

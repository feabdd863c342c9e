import pytest

from stackroute import InputError
from stackroute.instances.plans.stop_table import is_stop_table, read_stop_table
from stackroute.report import write_report
from stackroute.report.checking import checked
from tests.report.cases import HOSTILE_NAMES, line_case

HEADING = "route,stop,vehicle,action,request\n"


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    "names", ["ABCD", HOSTILE_NAMES, ["007", "-1, 2", "=é;+\n", " _x0041_ "], ["'=a", "@b", '"c"', "1.0"]]
)
def test_a_written_table_is_the_same_plan(names, suffix, tmp_path):
    problem, result = line_case(names)
    path = tmp_path / f"plan{suffix}"
    write_report(problem, result, path)
    assert is_stop_table(path, path.read_bytes())
    assert (
        checked(problem, read_stop_table(path, path.read_bytes(), problem)).plan
        == checked(problem, result).plan
    )


def test_a_table_that_was_sorted_and_saved_again():
    text = (
        "Monday\n\nRequest;Action;Stop;Route\nA;Delivery;10;10\nA;Pickup;9;10\nB;pickup;1;2\nE;unserved;;\n"
    )
    content = text.encode("utf-16")
    assert is_stop_table("plan.csv", content)
    plan = read_stop_table("plan.csv", content, line_case()[0])
    stops = [[f"{stop.action} {stop.request}" for stop in route.stops] for route in plan.routes]
    assert (stops, plan.unserved) == ([["pickup B"], ["pickup A", "delivery A"]], ("E",))


@pytest.mark.parametrize("text", ["1,2,-1,-2\n", '{"route": 1, "action": 2, "request": 3}'])
def test_routes_and_json_are_no_table_whatever_the_suffix(text):
    assert not is_stop_table("plan.csv", text.encode())


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("1,1,van,load,A\n", "cell D2: action must be pickup"),
        ("1,first,van,pickup,A\n", "cell B2: stop must be a number"),
        ("1,1,van,pickup,A\n1,1,van,delivery,A\n", "cell B3: stop has a number"),
        ("1,1,van,pickup,A\n1,2,D,delivery,A\n", "cell C3: vehicle is 'D'"),
        (",1,van,pickup,A\n", "cell A2: route is empty"),
        ("1,1,van,pickup,B\n", "could be any of"),
    ],
)
def test_a_bad_cell_is_named(rows, words):
    with pytest.raises(InputError, match=words):
        read_stop_table("plan.csv", (HEADING + rows).encode(), line_case(["A", "B", "B ", "D"])[0])

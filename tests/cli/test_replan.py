import json
from pathlib import Path

import pytest

from stackroute.cli import run

HEADING = "id,pickup_x,pickup_y,pickup_early,pickup_late,delivery_x,delivery_y,phone\n"
FLAGS = ["--depot", "0,0", "--speed", "60", "--break", "11:30,13:30,45"]


@pytest.fixture(autouse=True)
def morning(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text(HEADING + "A,60,0,09:00,09:00,300,0,1\n")
    Path("noon.csv").write_text(HEADING + "B,200,0,13:00,18:00,100,0,=2\n")
    Path("late.csv").write_text(HEADING + "C,50,0,,,10,0,3\n")
    assert (
        run(["solve", "orders.csv", *FLAGS, "--iterations", "20", "-o", "plan.json", "-o", "plan.csv"]) == 0
    )


def stops(path):
    return [
        (s["request"], s["start"]) for r in json.loads(Path(path).read_text())["routes"] for s in r["stops"]
    ]


@pytest.mark.parametrize("plan", ["plan.json", "plan.csv"])
def test_a_replan_is_a_whole_day_that_checks_and_can_be_replanned(plan, capsys):
    noon = ["--at", "12:00", "--add", "noon.csv", "--write-problem", "day.json", "-o", "noon.json"]
    assert run(["replan", "orders.csv", plan, *FLAGS, *noon]) == 0
    shown = capsys.readouterr().out
    assert "Optimal (proved): cost 600, 1 vehicle\nReplanned at 12:00, with 2 stops held fixed." in shown
    assert "phone: =2" in shown
    assert stops("noon.json")[:2] == stops("plan.json")
    assert run(["check", "day.json", "noon.json"]) == 0
    assert run(["report", "day.json", "noon.json", "-o", "noon.html"]) == 0
    assert "Replanned at 12:00" in Path("noon.html").read_text()

    # The flags for reading orders go to the new ones, since the problem is JSON.
    late = ["--at", "15:00", "--add", "late.csv", "--decimal", "point", "-o", "late.json"]
    assert run(["replan", "day.json", "noon.json", *late]) == 0
    assert stops("late.json")[:3] == stops("noon.json")[:3]
    assert [name for name, _ in stops("late.json")] == list("AABBCC")


def test_new_orders_that_are_too_late_are_proved_infeasible(capsys):
    assert run(["replan", "orders.csv", "plan.json", *FLAGS, "--at", "17:00", "--add", "noon.csv"]) == 3
    assert "'B'" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["--at", "12"], "--at must be a time like 12:00"),
        (["--at", "12:00", "--add", "orders.csv"], "orders.csv: the problem has a request 'A' already"),
        (["--at", "12:00", "--add", "noon.csv", "-o", "noon.csv"], "noon.csv: is also the input"),
        (["--at", "12:00", "--write-problem", "plan.json"], "plan.json: is also the input"),
        (["--at", "12:00", "--max-distance", "5"], "plan.json: the old plan does not check"),
    ],
)
def test_bad_input_is_named(words, complaint, capsys):
    assert run(["replan", "orders.csv", "plan.json", *FLAGS, *words]) == 2
    assert complaint in capsys.readouterr().err

import json
import shutil
from pathlib import Path

import pytest

from stackroute import read
from stackroute.cli import run
from tests.support.exhaustive import exhaustive_optimum

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
ON_A_LINE = "id,pickup_x,pickup_y,delivery_x,delivery_y,delivery_late,goods\nA,1,0,3,0,{},a\nB,2,0,4,0,{},b\n"
ONE = "--max-vehicles 1"


@pytest.fixture
def on_a_line(tmp_path, monkeypatch, capsys):
    """Runs a command on the two orders, and gives its exit status and its JSON."""
    monkeypatch.chdir(tmp_path)

    def command(name, flags, due=(3, 4)):
        Path("line.csv").write_text(ON_A_LINE.format(*due))
        status = run([name, "line.csv", *flags.split(), "--depot", "0,0", "--json"])
        return status, json.loads(capsys.readouterr().out or "null")

    return command


@pytest.mark.parametrize(
    ("flags", "due", "cost"),
    [
        (f"{ONE} --loading free", (3, 4), 8),
        (f"{ONE} --stacks 2", (3, 4), 8),
        ("--max-vehicles 2 --stacks 1", (3, 4), 14),
        (f"{ONE} --incompatible a,b --stacks 2 --loading free", (3, 4), 8),
        (f"{ONE} --open-routes --loading free", ("", ""), 4),
        (f"{ONE} --open-routes --loading lifo", ("", ""), 5),
        (f"{ONE} --stacks 2 --speed 60 --shift-start 08:00", ("08:03", "08:04"), 8),
    ],
)
def test_the_optimum_on_a_line_is_saved_checked_and_restarted(on_a_line, flags, due, cost):
    status, result = on_a_line("solve", f"{flags} -o plan.json", due)
    assert (status, result["status"], result["cost"]) == (0, "optimal", cost)
    status, verdict = on_a_line("check", f"plan.json {flags}", due)
    assert (status, verdict["cost"]) == (0, cost)
    status, again = on_a_line("solve", f"{flags} --start plan.json --time-limit 0", due)
    assert (status, again["cost"]) == (0, cost)


@pytest.mark.parametrize("flags", [f"{ONE} --stacks 1", f"{ONE} --incompatible a,b"])
def test_the_reason_on_a_line_names_both_and_one_can_be_served(on_a_line, flags):
    status, result = on_a_line("solve", flags)
    assert (status, result["status"]) == (3, "infeasible")
    assert "'A' and 'B'" in result["reasons"][0]
    status, result = on_a_line("solve", f"{flags} --allow-unserved -o plan.json")
    assert (status, result["status"], result["cost"], result["unserved"]) == (0, "optimal", 6, ["B"])
    assert on_a_line("check", f"plan.json {flags}")[0] == 1
    assert on_a_line("check", f"plan.json {flags} --allow-unserved")[1]["unserved"] == ["B"]


@pytest.mark.parametrize("plan", ["plan.csv", "plan.xlsx"])
def test_a_saved_table_is_a_plan(on_a_line, plan):
    on_a_line("solve", f"--stacks 1 -o {plan}")
    assert on_a_line("check", f"{plan} --stacks 1")[1]["cost"] == 14
    assert on_a_line("solve", f"--stacks 1 --start {plan} --time-limit 0")[1]["cost"] == 14


def test_a_speed_overrides_the_durations_of_the_fleet_file():
    tanker = EXAMPLES / "fuel-tanker"
    problem = read(tanker / "orders.csv", fleet=tanker / "fleet.toml", speed=30)
    assert problem.duration(0, 1) == 2 * problem.distance(0, 1)


def test_the_fleet_file_is_never_replaced(on_a_line):
    Path("fleet.json").write_text("{}")
    assert on_a_line("solve", "--fleet fleet.json -o fleet.json")[0] == 2
    assert Path("fleet.json").read_text() == "{}"


@pytest.mark.parametrize("case", ["car-carrier", "fuel-tanker", "reefer"])
def test_an_example_is_solved_and_its_plan_checks(case, tmp_path, capsys):
    orders, fleet, plan = (
        EXAMPLES / case / "orders.csv",
        EXAMPLES / case / "fleet.toml",
        tmp_path / "plan.json",
    )
    assert run(["solve", str(orders), "--fleet", str(fleet), "-o", str(plan), "--quiet"]) == 0
    assert json.loads(plan.read_text(encoding="utf-8"))["status"] == "optimal"
    assert run(["check", str(orders), str(plan), "--fleet", str(fleet)]) == 0
    assert (
        run(["solve", str(orders), "--fleet", str(fleet), "--requests", "4", "-o", str(plan), "--quiet"]) == 0
    )
    optimum = exhaustive_optimum(read(orders, fleet=fleet, requests=4))
    assert json.loads(plan.read_text(encoding="utf-8"))["cost"] == pytest.approx(optimum.cost)


@pytest.mark.parametrize("victim", ["fleet.toml", "minutes.csv"])
@pytest.mark.parametrize("command", ["solve -o", "solve --report", "convert -o", "report plan.json -o"])
def test_no_output_replaces_a_file_of_the_problem(tmp_path, monkeypatch, capsys, command, victim):
    monkeypatch.chdir(shutil.copytree(EXAMPLES / "fuel-tanker", tmp_path / "copy"))
    name, *flags = command.split()
    assert run([name, "orders.csv", *flags, victim, "--fleet", "fleet.toml"]) == 2
    assert "is also the input" in capsys.readouterr().err
    assert Path(victim).read_bytes() == (EXAMPLES / "fuel-tanker" / victim).read_bytes()


def test_the_reason_names_goods_that_may_not_ride_together(on_a_line):
    assert "incompatible goods" in on_a_line("solve", f"{ONE} --incompatible b,a")[1]["reasons"][0]
    assert "goods" not in on_a_line("solve", f"{ONE} --stacks 1 --incompatible a,a")[1]["reasons"][0]


def test_the_choice_of_method_does_not_speak_of_stand_ins(on_a_line):
    result = on_a_line("solve", f"{ONE} --stacks 1 --allow-unserved")[1]
    assert result["statistics"]["choice"] == "a choice of the requests to serve"

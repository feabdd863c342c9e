"""Run the main jobs of the stackroute that is installed beside this Python, in an empty folder."""

import json
import shutil
import subprocess
import sysconfig
import tempfile
from contextlib import chdir
from importlib.resources import files
from pathlib import Path

EXAMPLE = Path(__file__).resolve().parents[3] / "examples" / "reefer"


def stackroute(line: str) -> str:
    """Run the installed command, and return its output."""
    command = [Path(sysconfig.get_path("scripts"), "stackroute"), *line.split()]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=600)
    assert done.returncode == 0, f"{line}: exit status {done.returncode}\n{done.stdout}{done.stderr}"
    assert "Traceback" not in done.stderr, done.stderr
    return done.stdout


def proved_cost(line: str) -> float:
    """Return the optimum that `stackroute solve` proves with these arguments."""
    result = json.loads(stackroute(f"solve {line} --json"))
    assert result["status"] == "optimal", result
    return result["cost"]


def the_package_is_whole() -> None:
    """Check the package's data files and its backends."""
    package = files("stackroute")
    assert Path(str(package)).is_relative_to(sysconfig.get_path("platlib")), f"{package} is not installed"
    assert package.joinpath("py.typed").is_file()
    for name in ("problem", "result"):
        assert "properties" in json.loads(package.joinpath("schemas", f"{name}.schema.json").read_bytes())
    assert "version" in stackroute("--version")
    backends = json.loads(stackroute("backends --json"))
    assert {"scip", "highs"} <= {backend["name"] for backend in backends if backend["available"]}


def one_vehicle_is_proved() -> None:
    """Check enumeration and branch-and-cut."""
    assert proved_cost("R00 --requests 12 --stacks 3") == 694
    small = "R00 --requests 5 --stacks 2"
    assert proved_cost(f"{small} --method branch-and-cut --backend scip") == proved_cost(small)


def a_fleet_is_proved() -> None:
    """Check branch-and-price and the checker."""
    stackroute("generate pdptwms --requests 10 -o fleet.json")
    proved_cost("fleet.json --method branch-and-price --threads 2 -o plan.json")
    assert "The plan checks" in stackroute("check fleet.json plan.json")


def orders_become_a_report() -> None:
    """Check the way from a spreadsheet to a report."""
    shutil.copytree(EXAMPLE, "reefer")
    orders = "reefer/orders.csv --fleet reefer/fleet.toml"
    proved_cost(f"{orders} --report plan.html -o plan.xlsx")
    page = Path("plan.html").read_text(encoding="utf-8")
    assert all(tag in page for tag in ("<svg", "<script", "<style"))
    assert "The plan checks" in stackroute(f"check {orders} plan.xlsx")


def a_campaign_runs() -> None:
    """Check `stackroute bench`."""
    stackroute("bench dtspms --only R00-3x4 --out runs")
    assert "R00-3x4,optimal,1,694" in Path("runs", "results.csv").read_text(encoding="utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        the_package_is_whole()
        one_vehicle_is_proved()
        a_fleet_is_proved()
        orders_become_a_report()
        a_campaign_runs()

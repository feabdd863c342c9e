"""Each reader, with a file of our own to start from. Nothing outside the given folder is opened."""

import csv
import datetime as dt
import io
import re
import shutil
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import openpyxl

import stackroute
from stackroute.bench.campaign_file.reading import read_campaign
from stackroute.errors import InputError
from stackroute.instances import problem_json
from stackroute.instances.plans.reading import read_outcome
from stackroute.orders import plain_matrix

ROOT = Path(__file__).resolve().parents[3]
# A path in a fleet or a campaign file that could lead out of the folder, however it is spelt.
_LEAVES_FOLDER = re.compile(rb"""["'\n]\s*/|\.\.|\\(?!u001b|ud800|u0000)|\x00""")
_CAMPAIGN = b"""seeds = [0, 1]
[settings]
time-limit = 5
[[instances]]
files = ["problem.json", "li-*.txt", "R00"]
requests = [1, 2]
published = { R00-requests=1 = 7 }
[[instances]]
generate = "pdptwms"
name = "made"
horizon = [[500, 1000], [600, 900]]
[[instances]]
suite = "dtspms"
only = "R00*"
[[configs]]
name = "exact"
method = ["branch-and-cut", "enumeration"]
cuts = "all"
[[configs]]
solver = "mine:solve"
threads = 2
""".replace(b"R00-requests=1 =", b'"R00-requests=1" =')
_FLEET = b"""{"depot": [0, 0], "speed": 50, "incompatible": [["a", "b"]], "vehicles": [{"id": "v", "count": 2,
"end": "1,2", "window": ["2027-03-13 06:00", ""], "compartments": [{"id": "c", "accepts": ["a"]}]},
{"open_route": true}]}"""
_ORDERS = b"""id;pickup x;pickup y;delivery_x;delivery_y;pickup_early;delivery_late;pickup_service;size;goods
A;1,5;2;3;4;13/03/2027 8:30 AM;14/03/2027;0:15;1 234,5;a
"B";1;2;3;5;13 Mar 2027 09:00;2027-03-13T18:00;1 h 5 min;N/A;b
"""
_PROBLEM = b"""{"locations": [{"id": "a", "lat": 1, "lon": 2}, {"id": "b"}], "distances": [[0, 1.5], [2, 0]],
"durations": [[0, 1], [2e1, 0]], "clock": {"pattern": "%d %H:%M", "origin": "2027-03-01"},
"requests": [{"id": 1, "pickup": "a", "delivery": "b"}],
"vehicles": [{"id": "v", "start": "a", "end": null}]}"""
_STOPS = b"route,vehicle,stop,action,request,compartment,rehandled\n1,truck,1,pickup,A,left,\n"
_STOPS += b'1,truck,2,delivery,A,left,"B, A"\n,,,unserved,B,,\n'


class LeavesFolderError(Exception):
    """The input is not tried."""


class Target(NamedTuple):
    """A reader, with its name and the valid input that mutation starts from."""

    name: str
    seed: bytes
    read: Callable[[bytes], None]


def make_targets(folder: Path) -> list[Target]:
    """Return every target. Their files are written into `folder`."""
    shutil.copytree(ROOT / "tests/instances/samples", folder, dirs_exist_ok=True)
    for example in ("reefer", "fuel-tanker", "car-carrier"):
        shutil.copytree(ROOT / "examples" / example, folder / example)
    shutil.copytree(ROOT / "tests/instances/released", folder / "released")
    made = {"campaign.toml": _CAMPAIGN, "fleet.json": _FLEET, "orders.csv": _ORDERS}
    for name, content in (made | {"matrices.json": _PROBLEM, "stops.csv": _STOPS}).items():
        (folder / name).write_bytes(content)

    def changing(name: str, read: Callable[[], object]) -> Target:
        path = folder / name
        seed = path.read_bytes()

        def read_changed(content: bytes) -> None:
            if ("fleet" in name or "campaign" in name) and _LEAVES_FOLDER.search(content):
                raise LeavesFolderError
            path.write_bytes(content)
            try:
                read()
            finally:
                path.write_bytes(seed)

        return Target(name.replace("/", "-"), seed, read_changed)

    def problem(name: str, fleet: str | None = None) -> Callable[[], None]:
        return lambda: _reads_back(stackroute.read(folder / name, fleet=fleet and folder / fleet), folder)

    def example(name: str) -> Callable[[], None]:
        return problem(f"{name}/orders.csv", f"{name}/fleet.toml")

    def plan(name: str, of: str) -> Callable[[], object]:
        planned = stackroute.read(folder / of)
        return lambda: read_outcome(folder / name, planned, None)

    singles = ["problem.json", "matrices.json", "vroom.json", "li-lim.txt", "pdtsp.txt", "ropke-cordeau.txt"]
    singles += ["sartori-buriol.txt", "vrplib.pdptw", "lkh.pdtspl", "grubhub.tsp", "twop.tsp"]
    singles += ["match_grid_5.mtc"]
    return [
        *(changing(name, problem(name)) for name in singles),
        changing("grid.tsp", problem("match_grid_5.mtc")),
        *(changing(name, problem("orders.csv", "fleet.json")) for name in ("orders.csv", "fleet.json")),
        *(changing(f"{name}/orders.csv", example(name)) for name in ("reefer", "fuel-tanker", "car-carrier")),
        *(changing(f"{name}/fleet.toml", example(name)) for name in ("reefer", "fuel-tanker")),
        *(
            changing(f"fuel-tanker/{name}.csv", lambda: _both_ways(folder))
            for name in ("kilometres", "minutes")
        ),
        changing("result.json", plan("result.json", "problem.json")),
        changing("stops.csv", plan("stops.csv", "problem.json")),
        changing("routes.txt", plan("routes.txt", "li-lim.txt")),
        changing("campaign.toml", lambda: read_campaign(folder / "campaign.toml", folder)),
        *_workbook_targets(folder),
        *(changing(f"released/{name}.json", lambda: _reported(folder)) for name in ("problem", "result")),
    ]


def _reads_back(problem: stackroute.Problem, folder: Path) -> None:
    (folder / "again.json").write_text(problem_json(problem), encoding="utf-8")
    try:
        again = stackroute.read(folder / "again.json")
    except InputError as error:
        raise AssertionError(f"what was read cannot be read again: {error}") from None
    assert again == problem, "what was read does not read back equal"


def _reported(folder: Path) -> None:
    """Whatever is read must also be fit to show."""
    problem = stackroute.read(folder / "released/problem.json")
    outcome = read_outcome(folder / "released/result.json", problem, None)
    for name in ("report.html", "report.csv"):
        stackroute.write_report(problem, outcome, folder / name)


def _both_ways(folder: Path) -> None:
    """The quick reading of a matrix must agree with the reading cell by cell."""

    def read() -> stackroute.Problem:
        return stackroute.read(folder / "fuel-tanker/orders.csv", fleet=folder / "fuel-tanker/fleet.toml")

    quick = read()
    with mock.patch.object(plain_matrix, "from_text", return_value=None):
        try:
            assert read() == quick, "the two readings differ"
        except InputError as error:
            raise AssertionError(f"only the quick reading takes this: {error}") from None


def _workbook_targets(folder: Path) -> list[Target]:
    """One for each XML part, which is packed again with the others, and one for the archive itself."""
    book = openpyxl.Workbook()
    heading, *rows = csv.reader(_ORDERS.decode().splitlines(), delimiter=";")
    book.active.append(heading)
    book.active.append(
        ["A", 1.5, 2, 3, 4, dt.datetime(2027, 3, 13, 8), dt.date(2027, 3, 14), dt.time(0, 5), 1, "a"]
    )
    book.active.append(rows[1])
    book.active.merge_cells("J2:J3")
    book.save(packed := io.BytesIO())
    with zipfile.ZipFile(packed) as archive:
        parts = {
            name: archive.read(name) for name in archive.namelist() if not re.search("theme|docProps", name)
        }

    def read_archive(content: bytes) -> None:
        (folder / "orders.xlsx").write_bytes(content)
        _reads_back(stackroute.read(folder / "orders.xlsx", fleet=folder / "fleet.json"), folder)

    def pack(changed: dict[str, bytes], method: int = zipfile.ZIP_STORED) -> bytes:
        with zipfile.ZipFile(output := io.BytesIO(), "w", method) as archive:
            for name, content in (parts | changed).items():
                archive.writestr(name, content)
        return output.getvalue()

    def of_part(name: str) -> Target:
        # An element a line, so that whole elements are dropped and repeated.
        seed = re.sub(rb"(<(?:row|c|si|xf|sheet|Relationship)\b)", rb"\n\1", parts[name])
        return Target(f"xlsx-{Path(name).name}", seed, lambda content: read_archive(pack({name: content})))

    whole = Target("orders.xlsx", pack({}, zipfile.ZIP_DEFLATED), read_archive)
    return [whole, *(of_part(name) for name in parts if name.startswith("xl/"))]

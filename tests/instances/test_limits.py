"""Every stated limit, tried by one process that has little memory and little time."""

import json
import os
import re
import struct
import subprocess
import sys
from pathlib import Path

import pytest

from stackroute import input_limits
from tests.support.samples import SAMPLES
from tests.support.workbooks import workbook

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the caps")

CAPPED = """
import contextlib, io, json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (700 * 10**6, 700 * 10**6))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from stackroute.cli import run
for command in sys.argv[1:]:
    with contextlib.redirect_stderr(io.StringIO()) as message:
        status = run(command.split())
    print(json.dumps([int(status), message.getvalue()]), flush=True)
"""
HEADING = "id,pickup_location,delivery_location\n"
ORDERS = "convert orders.csv --depot a"


def problem(**fields):
    least = {
        "locations": [{"id": "a", "x": 0, "y": 0}],
        "requests": [],
        "vehicles": [{"id": "v", "start": "a"}],
    }
    return json.dumps(least | fields)


def claiming_to_unpack_to(size):
    packed = bytearray(workbook(""))
    struct.pack_into("<I", packed, packed.rindex(b"PK\x01\x02") + 24, size)
    return bytes(packed)


def sample(name, old, new):
    return (SAMPLES / name).read_text().replace(old, new, 1)


def merged_over_and_over():
    merges = '<mergeCell ref="XFD1:XFD1048576"/>' * 100
    rows = '<row><c r="XFD1"><v>1</v></c></row>' + "<row><c><v>1</v></c></row>" * 7000
    return workbook(rows, after=f"<mergeCells>{merges}</mergeCells>")


# The command, in which FILE is what the function makes, and words of the refusal.
CASES = {
    "file size": ("convert sparse", None, "9,000,000,000 bytes, but the limit is 8,000,000,000"),
    "device": ("convert /dev/zero", None, "is a device"),
    "device as a plan": ("check R00 /dev/urandom", None, "is a device"),
    "endless pipe": ("convert /dev/stdin", None, "needs more memory than is free"),
    "lines": ("convert FILE", lambda: "1\n" * 2_000_001, "lines, but the limit is 2,000,000"),
    "rows": ("convert FILE --format orders", lambda: HEADING + "a\n" * 250_000, "more than 250,000 rows"),
    "JSON depth": ("convert FILE", lambda: '{"a":' * 101 + "1" + "}" * 101, "limit is 100 levels"),
    "JSON recursion": ("check R00 FILE", lambda: "[" * 10**5 + "]" * 10**5, "limit is 100 levels"),
    "TOML depth": (f"{ORDERS} --fleet FILE", lambda: "a = " + "[" * 10**5, "limit is 100 levels"),
    "TOML key": (f"{ORDERS} --fleet FILE", lambda: "a." * 10**5 + "a = 1", "limit is 100 levels"),
    "TOML digits": (f"{ORDERS} --fleet FILE", lambda: "depot = 0x" + "f" * 5000, "too many digits"),
    "XML depth": ("convert FILE", lambda: workbook("<a>" * 10**5), "limit is 100 levels"),
    "XML entity": (
        "convert FILE",
        lambda: workbook("", before='<!DOCTYPE a [<!ENTITY b "c">]>'),
        "document type",
    ),
    "XML row": ("convert FILE", lambda: workbook("<row>" + " " * 10**7), "bytes in one row"),
    "unpacked": ("convert FILE", lambda: claiming_to_unpack_to(2 * 10**9), "limit is 1,000,000,000"),
    "far cells": ("convert FILE", lambda: workbook('<row><c r="XFD1"><v>1</v></c></row>' * 7000), "spans"),
    "merged cells": ("convert FILE", merged_over_and_over, "spans more than 100,000,000 cells"),
    "requests": ("convert FILE", lambda: problem(requests=[0] * 100_001), "the limit is 100,000"),
    "orders": ("convert FILE --format orders", lambda: HEADING + "a\n" * 100_001, "the limit is 100,000"),
    "shipments": (
        "convert FILE",
        lambda: json.dumps({"vehicles": [], "shipments": [0] * 100_001}),
        "the limit is 100,000",
    ),
    "locations": ("convert FILE", lambda: problem(locations=[0] * 1_000_001), "the limit is 1,000,000"),
    "vehicles": ("convert FILE", lambda: problem(vehicles=[0] * 200_001), "the limit is 200,000"),
    "compartments": (
        "convert FILE",
        lambda: problem(vehicles=[{"id": "v", "start": "a", "compartments": [0] * 1_000_001}]),
        "the limit is 1,000,000",
    ),
    "matrix": ("convert FILE", lambda: problem(distances=[[]] * 50_001), "more than 50,000 rows"),
    "stacks": ("convert R00 --stacks 1000000000", None, "10000"),
    "stacks of a fleet": (
        "convert FILE --stacks 10000",
        lambda: problem(vehicles=[{"id": number, "start": "a"} for number in range(101)]),
        "1,000,000 compartments in all",
    ),
    "built-in size": ("convert R00 --requests 1000000000", None, "the limit is 10001"),
    **{
        family: (f"generate {family} --requests 1000000000", None, "the limit is 10001")
        for family in ("pdtspms", "pdptwms", "pdptwmc")
    },
    "generated stacks": ("generate pdtspms --stacks 1000000000", None, "10000"),
    "declared nodes": ("convert FILE", lambda: sample("pdtsp.txt", "5", "5" * 12), "header promises"),
    "declared requests": (
        "convert FILE",
        lambda: "1 1000000000000 9 9 9\n0 0 0 0 0 0 9\n",
        "but there are 1",
    ),
    "declared size": (
        "convert FILE",
        lambda: sample("sartori-buriol.txt", "SIZE: ", "SIZE: 999999999"),
        "SIZE",
    ),
    "long number": ("convert FILE", lambda: "1" * 10**6 + "x", "no known format"),
    "long label": ("check R00 FILE", lambda: "route" + " " * 10**6 + "x", "is not the location"),
}


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    (folder / "orders.csv").write_text(HEADING + "1,a,a\n")
    (folder / "sparse").touch()
    os.truncate(folder / "sparse", 9 * 10**9)
    commands = []
    for number, (command, make, _) in enumerate(CASES.values()):
        if make:
            content = make()
            (folder / str(number)).write_bytes(content.encode() if isinstance(content, str) else content)
        commands.append(command.replace("FILE", str(number)))
    with subprocess.Popen(["yes"], stdout=subprocess.PIPE) as endless:
        child = subprocess.run(
            [sys.executable, "-c", CAPPED, *commands],
            stdin=endless.stdout,
            capture_output=True,
            cwd=folder,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            text=True,
        )
        endless.kill()
    (folder / "sparse").unlink()
    assert child.returncode == 0, child.stderr
    return dict(zip(CASES, map(json.loads, child.stdout.splitlines()), strict=True))


def test_each_limit_is_a_clear_refusal(answers):
    for name, (status, message) in answers.items():
        assert (status, CASES[name][2] in message, len(message) < 300) == (2, True, True), (name, message)


# How each row of the manual's table begins, and the limits that it must state, in their order.
MANUAL_ROWS = {
    "a file or a pipe": ["FILE_BYTES"],
    "lines of a text file": ["LINES"],
    "rows of a CSV file": ["TABLE_ROWS"],
    "nesting": ["NESTING"],
    "a workbook, unpacked": ["UNPACKED_BYTES", "XML_ELEMENT_BYTES"],
    "cells of a workbook": ["WORKBOOK_CELLS"],
    "requests": ["REQUESTS"],
    "kinds of vehicle": ["VEHICLES"],
    "compartments": ["COMPARTMENTS", "STACKS"],
    "locations": ["LOCATIONS", "MATRIX_ROWS"],
    "nodes": ["NODES"],
    "days": ["DAYS"],
}


def test_the_manual_states_each_limit_in_its_own_row():
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")
    section = manual.split("\n## Limits\n")[1].split("\n## ")[0]
    rows = re.findall(r"^\| (.+) \| (.+) \|$", section, re.MULTILINE)
    units, stated = {"": 1, " MB": 10**6, " GB": 10**9}, {}
    for start, names in MANUAL_ROWS.items():
        (text,) = (text for what, text in rows if what.startswith(start))
        numbers = re.findall(r"(\d+(?:,\d{3})*)( [MG]B)?", text)
        for name, (digits, unit) in zip(names, numbers, strict=False):
            stated[f"MAX_{name}"] = int(digits.replace(",", "")) * units[unit]
    assert stated == {name: limit for name, limit in vars(input_limits).items() if name.startswith("MAX_")}

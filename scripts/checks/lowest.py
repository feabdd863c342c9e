"""Install the lowest declared version of every dependency, and run the main jobs and quick tests on them."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from requirements import ROOT, of_extras

# Between them, these reach every dependency.
QUICK_TESTS = (
    *("tests/problem", "tests/instances", "tests/orders", "tests/tables", "tests/report", "tests/cli"),
    *("tests/backends", "tests/separation", "tests/bench/test_cluster.py"),
)


def at_floor(requirement: str) -> str:
    """Return a requirement pinned to its lowest version: `pulp>=3.0,<4` becomes `pulp==3.0`."""
    found = re.fullmatch(r"([\w.\[\],-]+)\s*(?:>=|~=|==)\s*([\w.]+)[^;]*(;.*)?", requirement)
    if not found:
        raise SystemExit(f"error: {requirement!r} in pyproject.toml declares no lowest version")
    return f"{found[1]}=={found[2]}{found[3] or ''}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tests", nargs="*", help="the tests to run, in place of the quick ones")
    parser.add_argument("--wheel", type=Path, help="install this, and build none with the lowest build tools")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="make or reuse the environment here")
    arguments = parser.parse_args()
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    project = settings["project"]
    requirements = [*project["dependencies"], *of_extras(project["optional-dependencies"], ["test"])]
    if not arguments.wheel:
        requirements += settings["build-system"]["requires"]
    # Where the tests need a later version than users do, theirs is listed last, and wins.
    pins = list({pin.partition("==")[0]: pin for pin in map(at_floor, requirements)}.values())
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    with tempfile.TemporaryDirectory() as scratch:
        place = (arguments.keep or Path(scratch)).resolve()
        python = place / "bin" / "python"
        install = [python, "-m", "pip", "install", "--quiet"]
        package = arguments.wheel.resolve() if arguments.wheel else ROOT
        steps = {
            "making the environment": [sys.executable, "-m", "venv", place],
            f"installing {' '.join(pins)}": [*install, *pins],
            "installing stackroute": [
                *install,
                "--no-deps",
                "--no-build-isolation",
                "--force-reinstall",
                package,
            ],
            "running the main jobs": [python, "-I", ROOT / "scripts/checks/install/main_jobs.py"],
            "running the tests": [python, "-m", "pytest", "-q", *(arguments.tests or QUICK_TESTS)],
        }
        for step, command in steps.items():
            print(step, flush=True)
            if subprocess.run(command, cwd=ROOT, env=environment).returncode:
                print(f"error: failed while {step}", file=sys.stderr)
                return 1
    print("stackroute: it works on the lowest declared version of every dependency")
    return 0

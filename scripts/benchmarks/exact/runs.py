"""One measured solve, in a process of its own, and summaries of several."""

import csv
import json
import os
import statistics
import subprocess
import sys
from argparse import Namespace
from typing import Any

Result = dict[str, Any]
STACKROUTE = [sys.executable, "-m", "stackroute"]


def reference(options: Namespace, name: str) -> list[dict[str, str]]:
    with (options.data / "reference" / name).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def solve_with_m3(options: Namespace, label: str, *problem: object) -> Result:
    flags = (
        f"--method branch-and-cut --formulation M3 --backend scip --time-limit {options.time_limit} --json"
    )
    command = [*STACKROUTE, "solve", *map(str, problem), *flags.split()]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        result: Result = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    result["megabytes"] = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    print(
        f"{label}: {result['status']} {result['cost']:g} in {result['seconds']:.2f} s,",
        f"{result['statistics']['nodes']} nodes, {result['megabytes']:.0f} MB",
        flush=True,
    )
    return result


def summary(results: list[Result]) -> str:
    seconds = [result["seconds"] for result in results]
    in_callbacks, in_solver = (
        sum(result["statistics"][key] for result in results) for key in ("callback_seconds", "solver_seconds")
    )
    return (
        f"proved {sum(result['status'] == 'optimal' for result in results)} of {len(results)}, "
        f"geometric mean {statistics.geometric_mean(seconds):.2f} s, longest {max(seconds):.1f} s, "
        f"mean nodes {statistics.mean(result['statistics']['nodes'] for result in results):.0f}, "
        f"callbacks {in_callbacks / in_solver:.1%} of the solver's time, "
        f"peak {max(result['megabytes'] for result in results):.0f} MB"
    )


def compare(*arguments: object) -> None:
    subprocess.run([*STACKROUTE, "compare", *map(str, arguments)], check=True)

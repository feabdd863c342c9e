"""Compare this code with another installed release, in paired runs.

Both solve each instance, one at a time and in alternating order. The exit status is 1 if a run fails, or if
a plan of one side refutes a proof or a bound of the other.
"""

import argparse
import math
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing
from fnmatch import fnmatchcase
from itertools import product
from typing import Any, TypeVar

from benchmarks.paired.release import Release
from benchmarks.paired.summary import Pair, describe, faults, heuristic_table, proof_table
from stackroute import InputError
from stackroute.bench import suite

_T = TypeVar("_T")
_PARTS = ["pdptwl", "pdptwh", "pdtspms", "dtspms", "heuristic"]

# By kind of problem and number of requests: so many iterations that they outweigh the first plan.
HEURISTIC_ITERATIONS = {
    "free": {50: 100_000, 200: 50_000, 500: 40_000},
    "one-stack": {50: 100_000, 200: 50_000, 500: 40_000},
    "two-stacks": {50: 50_000, 200: 15_000, 500: 12_000},
    "rehandling": {50: 50_000, 200: 15_000, 500: 12_000},
    "compartments": {50: 50_000, 200: 15_000, 500: 12_000},
    "double-tsp": {33: 100_000, 66: 50_000},
}


def evenly_spaced(items: Sequence[_T], count: int) -> list[_T]:
    """Return one item from each of `count` equal parts of `items`; all of them if `count` is 0."""
    if not 0 < count < len(items):
        return list(items)
    # A suite is a grid, and a constant stride could meet only one size. So the place in a part varies.
    starts = [part * len(items) // count for part in range(count + 1)]
    offsets = [part * (math.sqrt(5) - 1) / 2 % 1 for part in range(count)]
    return [items[starts[i] + int(offsets[i] * (starts[i + 1] - starts[i]))] for i in range(count)]


def _tasks(part: str, options: argparse.Namespace) -> list[tuple[str, dict[str, Any]]]:
    """The name and the settings of each instance that the options choose."""
    if part == "heuristic":
        settings = {"method": "heuristic", "time_limit": None}
        tasks = [
            (f"{kind}-{requests}", settings | {"iterations": math.ceil(options.effort * iterations)})
            for kind, sizes in HEURISTIC_ITERATIONS.items()
            for requests, iterations in sizes.items()
        ]
    else:
        campaign = suite(part, options.data)
        settings = {**campaign.configs[0].settings, "time_limit": options.time_limit}
        tasks = [(instance.name, settings) for instance in campaign.instances]
    tasks = [task for task in tasks if any(fnmatchcase(task[0], glob) for glob in options.only or "*")]
    if part != "heuristic" and tasks:
        # A missing file should end the command now, and not after the suites before this one.
        campaign.only(tasks[0][0]).instances[0].load()
    return evenly_spaced(tasks, options.sample)


def _pairs(
    part: str, tasks: Sequence[tuple[str, dict[str, Any]]], sides: Sequence[Release], options: Any
) -> Iterator[Pair]:
    seeds = options.seeds or ([0, 1, 2] if part == "heuristic" else [0])
    for (index, (name, settings)), (turn, seed) in product(enumerate(tasks), enumerate(seeds)):
        task = {"part": part, "instance": name, "data": options.data, "settings": settings | {"seed": seed}}
        runs = {side: side.solve(**task) for side in (sides[::-1] if (index + turn) % 2 else sides)}
        if not options.quiet:
            both = " | ".join(f"{describe(runs[side])}, {runs[side].cpu:.2f} CPU s" for side in sides)
            print(f"{part} {name}, seed {seed}: {both}", file=sys.stderr, flush=True)
        yield Pair(name, seed, *(runs[side] for side in sides))


def _seeds(text: str) -> list[int]:
    return [int(word) for word in text.split(",")]


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("python", metavar="PYTHON", help="the interpreter that has the other release")
    add("parts", metavar="PART", nargs="*", help=f"a suite, or `heuristic`; default: {' '.join(_PARTS)}")
    add("--data", type=os.path.abspath, default="../shared", help="holds the third-party files")
    add("--only", action="append", default=[], metavar="GLOB", help="instances to keep, by name")
    add("--sample", type=int, default=100, metavar="N", help="most instances of a part (100); 0 for all")
    add("--time-limit", type=float, default=5.0, metavar="S", help="seconds for each run of a suite (5)")
    add("--seeds", type=_seeds, metavar="LIST", help="default: 0 for a suite, and 0,1,2 for the heuristic")
    add("--effort", type=float, default=1.0, metavar="X", help="multiplies the heuristic's iterations")
    add("--quiet", action="store_true", help="print no line for each pair")
    options = parser.parse_args()
    if options.sample < 0 or not 0 < options.effort < math.inf or not options.time_limit >= 0:
        parser.error("--sample and --time-limit must be 0 or more, and --effort above 0")
    return options


def main() -> int:
    """Run `scripts/benchmark against`."""
    options = _options()
    planned = {part: tasks for part in options.parts or _PARTS if (tasks := _tasks(part, options))}
    if not planned:
        raise InputError(f"no instance matches {' or '.join(map(repr, options.only))}")
    done: dict[str, list[Pair]] = {}
    status = 0
    with closing(Release(options.python)) as other, closing(Release(sys.executable)) as this:
        print(f"this:  {this.package}\nother: {other.package}", flush=True)
        try:
            for part, tasks in planned.items():
                for pair in _pairs(part, tasks, (this, other), options):
                    done.setdefault(part, []).append(pair)
        except KeyboardInterrupt:
            status = 130
    if suites := {part: pairs for part, pairs in done.items() if part != "heuristic"}:
        print(f"\n{proof_table(suites)}")
    if "heuristic" in done:
        print(f"\n{heuristic_table(done['heuristic'])}")
    found = [fault for pairs in done.values() for pair in pairs for fault in faults(pair)]
    print("", *(found or ["No run failed, and all proved values agree."]), sep="\n")
    return status or int(bool(found))

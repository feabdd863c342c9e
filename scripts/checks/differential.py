"""Holds all exact methods and backends against one another, and the exhaustive solver, on seeded problems."""

import argparse
import contextlib
import functools
import json
import multiprocessing
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from stackroute import write_problem
from tests.support.contenders import CONTENDERS
from tests.support.differential import Findings, examine
from tests.support.trials import MODES, mode_of, trial

COLUMNS = ("runs", "proved", "found the plan", "branched", "stopped early", "CPU seconds")


def parse() -> argparse.Namespace:
    """Return the parsed command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="?", type=int, default=5000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--mode", choices=MODES, help="for every seed; by default they take turns")
    parser.add_argument(
        "--effort", type=float, default=1.0, help="multiplies shares and limits; inf runs all"
    )
    parser.add_argument("--log", type=Path, help="a file of finished seeds, from which a run resumes")
    parser.add_argument("--keep", type=Path, help="a folder for the problem of each seed that fails")
    return parser.parse_args()


def logged(log: Path | None, options: dict[str, object]) -> dict[int, Findings]:
    """The seeds that passed with these options. A line that was cut short is left out."""
    done = {}
    for line in log.read_text().splitlines() if log and log.exists() else ():
        try:
            entry = json.loads(line)
        except ValueError:
            continue
        if entry["options"] == options:
            done[entry["seed"]] = Findings(
                Counter({(row, column): n for row, column, n in entry["counts"]}), []
            )
    return done


def record(seed: int, found: Findings, arguments: argparse.Namespace, options: dict[str, object]) -> None:
    """Print a seed that failed, with the command that repeats it, or log one that passed."""
    if found.faults:
        flags = "".join(f" --{name} '{value}'" for name, value in options.items() if value not in (None, 1))
        mode = arguments.mode or mode_of(seed)
        print(f"scripts/check differential 1 --first-seed {seed}{flags}  # {mode}")
        print("".join(f"    {fault}\n" for fault in found.faults), end="", flush=True)
        if arguments.keep and found.counts:
            arguments.keep.mkdir(parents=True, exist_ok=True)
            # A file cannot hold route rules.
            write_problem(
                trial(seed, mode).problem.replace(route_rules=None), arguments.keep / f"seed-{seed}.json"
            )
    elif arguments.log:
        counts = [(*key, count) for key, count in found.counts.items()]
        with arguments.log.open("a") as log:
            log.write("\n" + json.dumps({"seed": seed, "options": options, "counts": counts}))


def summarise(counts: Counter[tuple[str, str]]) -> None:
    """Print the closing table."""
    print(f"{'':27}", *(f"{column:>14}" for column in COLUMNS))
    for name in map(str, CONTENDERS):
        print(f"{name:27}", *(f"{counts[name, column]:14.0f}" for column in COLUMNS))
    for heading in ("modes", "problems", "allow_unserved"):
        print(
            f"{heading}:",
            ", ".join(f"{n} {what}" for (row, what), n in sorted(counts.items()) if row == heading),
        )


def main() -> int:
    """Run `scripts/check differential`."""
    arguments = parse()
    options = {"mode": arguments.mode, "effort": arguments.effort}
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.cases)
    done = logged(arguments.log, options)
    waiting = [seed for seed in seeds if seed not in done]
    work = functools.partial(examine, **options)
    with contextlib.ExitStack() as stack:
        results = map(work, waiting)
        if arguments.jobs > 1:
            pool = ProcessPoolExecutor(arguments.jobs, multiprocessing.get_context("spawn"))
            stack.callback(pool.shutdown, cancel_futures=True)
            results = pool.map(work, waiting)
        for seed, found in zip(waiting, results, strict=True):
            done[seed] = found
            record(seed, found, arguments, options)
    summarise(sum((done[seed].counts for seed in seeds), Counter()))
    failed = sum(bool(done[seed].faults) for seed in seeds)
    print(f"{failed} of {len(seeds)} problems failed")
    return 1 if failed else 0

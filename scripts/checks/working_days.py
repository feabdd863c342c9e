"""Holds `auto` against the exhaustive solver on seeded mixes of the rules of a working day."""

import argparse
import multiprocessing
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from stackroute import StackrouteError, solve
from tests.support.differential import Entry, contradictions
from tests.support.exhaustive import optima_by_vehicles
from tests.support.working_days import working_day

SECONDS_FOR_A_CASE = 60


def examine(seed: int) -> tuple[str, float, list[str]]:
    """Return the status and the seconds of one seed's solve, and what is wrong with its result."""
    problem = working_day(seed, 4 + seed % 2)
    try:
        result = solve(problem, seed=seed, time_limit=SECONDS_FOR_A_CASE)
    except StackrouteError as error:
        return "error", 0.0, [repr(error)]
    faults = list(contradictions(problem, optima_by_vehicles(problem), [Entry("auto", result, [])]))
    if result.status not in ("optimal", "infeasible"):
        faults.append(f"not proved: {result.status}, stopped by {result.stopped_by}")
    return result.status, result.seconds, faults


def main() -> int:
    """Run `scripts/check working-days`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="?", type=int, default=5000)
    parser.add_argument(
        "--first-seed", type=int, default=0, help="even seeds have four requests, odd ones five"
    )
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.cases)
    statuses: Counter[str] = Counter()
    failed, longest = 0, 0.0
    with ProcessPoolExecutor(arguments.jobs, multiprocessing.get_context("spawn")) as pool:
        for seed, (status, seconds, faults) in zip(seeds, pool.map(examine, seeds), strict=True):
            statuses[status] += 1
            failed, longest = failed + bool(faults), max(longest, seconds)
            for fault in faults:
                print(f"seed {seed}: {fault}", flush=True)
    print(
        *(f"{count} {status}," for status, count in statuses.most_common()), f"the longest in {longest:.2f} s"
    )
    print(f"{failed} of {len(seeds)} problems failed")
    return int(bool(failed))

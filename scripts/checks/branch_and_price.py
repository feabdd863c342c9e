"""Holds branch-and-price, with random settings, against the exhaustive solver on seeded small problems."""

import argparse
import random
from collections import Counter

from stackroute.control import StopToken
from stackroute.errors import StackrouteError
from tests.support.branch_and_price import disagreement, random_settings, run_search
from tests.support.exhaustive import exhaustive_optimum
from tests.support.fleet_problems import two_kinds_problem
from tests.support.random_problems import mixed_problem
from tests.support.tight_problems import tight_problem

GENERATORS = [(mixed_problem, 4), (two_kinds_problem, 7), (mixed_problem, 4), (tight_problem, 5)]
SECONDS_FOR_A_CASE = 60


def check(seed: int, counts: Counter[str]) -> None:
    """Solve the problem of one seed both ways, count what happened, and print any disagreement."""
    generator, requests = GENERATORS[seed % len(GENERATORS)]
    problem, settings = generator(seed, requests), random_settings(random.Random(f"settings {seed}"))
    optimum = exhaustive_optimum(problem)
    counts["feasible" if optimum else "infeasible"] += 1
    try:
        outcome = run_search(problem, StopToken(SECONDS_FOR_A_CASE), **settings)
    except StackrouteError as error:
        fault = repr(error)
    else:
        fault, statistics = disagreement(problem, outcome, optimum), outcome.statistics
        counts["with several nodes"] += statistics.get("nodes", 0) > 1
        counts["with listed routes"] += "nodes_enumerated" in statistics
        counts.update(f"with {family} cuts" for family in statistics.get("cuts", ()))
    if fault:
        counts["disagreements"] += 1
        print(f"{generator.__name__}({seed}, {requests}) with {settings}: {fault}", flush=True)


def main() -> int:
    """Run `scripts/check branch-and-price`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="?", type=int, default=2000)
    parser.add_argument("--first-seed", type=int, default=0)
    arguments = parser.parse_args()
    counts = Counter({"disagreements": 0})
    for seed in range(arguments.first_seed, arguments.first_seed + arguments.cases):
        check(seed, counts)
    for name, count in sorted(counts.items()):
        print(f"{count:6} {name}")
    return 1 if counts["disagreements"] else 0

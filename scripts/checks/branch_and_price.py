"""Holds branch-and-price, with random settings, against the exhaustive solver on seeded small problems."""

import argparse
import random
from collections import Counter
from collections.abc import Callable

from stackroute.control import StopToken
from stackroute.errors import StackrouteError
from stackroute.problem import Problem
from tests.support.branch_and_price import disagreement, random_settings, run_search
from tests.support.exhaustive import exhaustive_optimum
from tests.support.fleet_problems import fleet_day, two_kinds_problem
from tests.support.random_problems import mixed_problem
from tests.support.ruled_problems import limited_problem, ruled_problem, with_limits, with_rules
from tests.support.tight_problems import tight_problem
from tests.support.working_days import working_day


def limited_fleet(seed: int, requests: int) -> Problem:
    """Return a problem with limits over a route whose master is often fractional."""
    return with_limits(two_kinds_problem(seed, requests), seed)


def ruled_fleet(seed: int, requests: int) -> Problem:
    """Return a problem with route rules whose master is often fractional."""
    return with_rules(two_kinds_problem(seed, requests), seed)


GENERATORS = [
    (mixed_problem, 4),
    (two_kinds_problem, 7),
    (tight_problem, 5),
    (limited_problem, 4),
    (ruled_problem, 4),
    (limited_fleet, 8),
    (ruled_fleet, 7),
    (working_day, 4),
    (working_day, 5),
    (fleet_day, 6),
]
SECONDS_FOR_A_CASE = 60


def check(generator: Callable[[int, int], Problem], requests: int, seed: int, counts: Counter[str]) -> None:
    """Solve the problem of one seed both ways, count what happened, and print any disagreement."""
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
        counts["with pricing by enumeration"] += "pricings_by_enumeration" in statistics
        counts.update(f"with {family} cuts" for family in statistics.get("cuts", ()))
    if fault:
        counts["disagreements"] += 1
        print(f"{generator.__name__}({seed}, {requests}) with {settings}: {fault}", flush=True)


def main() -> int:
    """Run `scripts/check branch-and-price`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="?", type=int, default=2000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument(
        "--only", choices=sorted({each.__name__ for each, _ in GENERATORS}), help="one kind of problem"
    )
    arguments = parser.parse_args()
    generators = [pair for pair in GENERATORS if arguments.only in (None, pair[0].__name__)]
    counts = Counter({"disagreements": 0})
    for seed in range(arguments.first_seed, arguments.first_seed + arguments.cases):
        # The generators draw features by the seed's remainders, so each gets consecutive seeds.
        check(*generators[seed % len(generators)], seed // len(generators), counts)
    for name, count in sorted(counts.items()):
        print(f"{count:6} {name}")
    return 1 if counts["disagreements"] else 0

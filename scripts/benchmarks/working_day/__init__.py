"""Working days: this code against PyVRP and VROOM in equal time, and what the rules cost its search.

PyVRP has no breaks and no setup times, so its days have a limit on the duration, and setup at places that
are not shared. VROOM has no limit on the duration, so its days have breaks and setup. All run on one thread,
and our checker prices every plan. Requests that VROOM leaves out are counted, and taken out of our day too.
The peers need the extra `peers`.
"""

import argparse
import statistics
import time
from itertools import product

from tabulate import tabulate

from benchmarks.working_day.days import KINDS, RULES, day
from benchmarks.working_day.rivals import by_pyvrp, by_vroom
from stackroute import Plan, Problem, inspect_plan, solve

PARTS = ("pyvrp", "vroom", "iterations")
# VROOM shares its time among more searches at a deeper level, of which none then finishes on a large day.
_DEEPEST_UP_TO = 400


def against(peer: str, stops: int, kind: str, seed: int, seconds: float) -> list[object]:
    """Return a row of the table. We get the time that the peer took."""
    if peer == "pyvrp":
        problem = day(stops, seed, ("duration", "setup"), kind, shared=False)
        started = time.monotonic()
        theirs = by_pyvrp(problem, seconds, seed)
    else:
        problem = day(stops, seed, ("breaks", "setup"), kind)
        started = time.monotonic()
        theirs = by_vroom(problem, seconds, exploration=5 if stops <= _DEEPEST_UP_TO else 0)
    taken = time.monotonic() - started
    # VROOM finds no place for some requests next to a break. The costs must be for the same work.
    served = {stop.request for route in theirs.routes for stop in route.stops} if theirs else None
    requests = [request for request in problem.requests if served is None or request.id in served]
    left_out, problem = len(problem.requests) - len(requests), problem.replace(requests=requests)
    ours = solve(problem, time_limit=taken, seed=seed).plan
    (their_vehicles, their_cost), (our_vehicles, our_cost) = _priced(problem, theirs), _priced(problem, ours)
    change = f"{our_cost / their_cost - 1:+.2%}" if our_cost and their_cost else ""
    return [
        peer,
        problem.name,
        round(taken, 1),
        left_out,
        their_vehicles,
        their_cost,
        our_vehicles,
        our_cost,
        change,
    ]


def _priced(problem: Problem, plan: Plan | None) -> tuple[object, int | None]:
    if plan is None:
        return "no plan", None
    verdict = inspect_plan(problem, plan)
    return (
        (f"illegal: {verdict.violations[0]}", None)
        if verdict.violations
        else (verdict.vehicles, round(verdict.cost))
    )


def iterations_a_second(problem: Problem, seconds: float, seed: int) -> float:
    """Return the heuristic's iterations for each second of CPU time."""
    started = time.process_time()
    result = solve(problem, method="heuristic", time_limit=seconds, seed=seed)
    return result.statistics["iterations"] / (time.process_time() - started)


def main() -> int:
    """Run `scripts/benchmark working-day`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--stops", type=int, nargs="+", default=[200, 1000])
    parser.add_argument("--seconds", type=float, nargs="+", default=[5, 20], help="for each number of stops")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--seeds", type=int, default=1, help="days of each kind and size")
    parser.add_argument(
        "--requests", type=int, default=200, help="of the days on which iterations are counted"
    )
    options = parser.parse_args()
    if len(options.seconds) < len(options.stops):
        parser.error("--seconds needs a value for each of --stops")
    sizes, seeds = list(zip(options.stops, options.seconds, strict=False)), range(options.seeds)
    peers = [part for part in options.parts if part != "iterations"]
    rows = [
        against(peer, stops, kind, seed, seconds)
        for peer, (stops, seconds), kind, seed in product(peers, sizes, options.kinds, seeds)
    ]
    if rows:
        headings = [
            "peer",
            "day",
            "seconds",
            "left out",
            "its vehicles",
            "its cost",
            "our vehicles",
            "our cost",
            "change",
        ]
        print(tabulate(rows, headings, "github", disable_numparse=True), end="\n\n")
    if "iterations" in options.parts:
        ratios = []
        for seed in seeds:
            days = (day(2 * options.requests, seed, rules) for rules in ((), RULES))
            plain, ruled = (iterations_a_second(problem, options.seconds[0], seed) for problem in days)
            ratios.append(ruled / plain)
            print(f"seed {seed}: {ruled:.0f} iterations a second with the rules, and {plain:.0f} without")
        print(f"at {options.requests} requests, {statistics.geometric_mean(ratios):.2f} of the speed is kept")
    return 0

"""Compares the bounds of the search over holds at equal width; docs/enumeration.md has the figures."""

import argparse
import statistics
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import stackroute
from stackroute._core.hold_search import Cargo, Knowing, sweep
from stackroute.backends import load_backend
from stackroute.control import StopToken
from stackroute.enumeration.hold_search.bound import Scale, split_costs
from stackroute.enumeration.hold_search.cuts import load_shares
from stackroute.enumeration.hold_search.finder import CutFinder
from stackroute.enumeration.hold_search.root import NO_PRICES, root_prices
from stackroute.instances.generator.pdtspms_tables import table_instances
from stackroute.models.tour_problem import TourProblem

FAMILIES = {"subtour": (), "subtour, rounded": ("rounded",), "all": ("pdtsp", "rounded")}


def gaps(problem: stackroute.Problem, width: int) -> Iterator[tuple[tuple[str, str], float]]:
    """The percentage by which each bound falls short of the heuristic's plan."""
    plan = stackroute.solve(problem, method="heuristic", iterations=10_000).plan
    tours, stop = TourProblem(problem), StopToken()
    graph, shares, length = tours.graph, load_shares(tours.hold), tours.length(tours.tour_of(plan))
    scale, cargo = Scale(graph, length), Cargo(tours.hold.packing, list(map(list, shares)))
    enough, priced = scale.to_beat(length), {"none": NO_PRICES}
    for name, families in FAMILIES.items():
        with load_backend("highs").create_lp() as lp:
            finder = CutFinder(graph, shares, families, 0)
            priced[name] = root_prices(graph, scale.costs, enough, finder, lp, stop)
    for name, prices in priced.items():
        base, slacks = split_costs(graph, scale.costs, prices)
        limit, reached = enough - base, {"root": 0.0}
        for knowing in (Knowing.STOWAGE, Knowing.HEAP):
            result = None
            for ends in ("one end", "both ends"):
                result = sweep(slacks, cargo, stop, width, limit, result, knowing)
                reached[f"{ends}, {knowing.name.lower()}"] = min(result.lost, result.best, limit)
        for search, slack in reached.items():
            yield (name, search), 100 * (limit - slack) / enough


def main() -> None:
    """Run `scripts/benchmark hold-bounds`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path("../shared"), help="holds the third-party files")
    parser.add_argument("--instances", default="-35-", help="a part of the names of the generated instances")
    parser.add_argument("--width", type=int, default=2048)
    options = parser.parse_args()
    table = defaultdict(list)
    for name, generate in table_instances(options.data / "benchmarks" / "tsplib").items():
        if options.instances in name:
            for key, gap in gaps(generate(), options.width):
                table[key].append(gap)
    for (cuts, search), found in table.items():
        print(f"{cuts:18}{search:20}{statistics.fmean(found):6.1f}%")

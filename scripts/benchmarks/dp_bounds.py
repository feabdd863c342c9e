"""Compares the bounds of the dynamic program at equal width; docs/enumeration.md has the figures."""

import argparse
import statistics
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import stackroute
from stackroute._core.dp import BinPacking, RelaxationLevel, beam_pass
from stackroute.backends import load_backend
from stackroute.control import StopToken
from stackroute.enumeration.dynamic_programming.cuts import scaled_loads
from stackroute.enumeration.dynamic_programming.reduced_costs import LengthScale, split_costs
from stackroute.enumeration.dynamic_programming.root import NO_DUALS, solve_root
from stackroute.enumeration.dynamic_programming.separator import StateCutSeparator
from stackroute.instances.generator.pdtspms_tables import table_instances
from stackroute.models.tour_problem import TourProblem

FAMILIES = {"subtour": [], "subtour, rounded": ["rounded"], "all": ["pdtsp", "rounded"]}


def gaps(problem: stackroute.Problem, width: int) -> Iterator[tuple[tuple[str, str], float]]:
    """The percentage by which each bound falls short of the heuristic's plan."""
    plan = stackroute.solve(problem, method="heuristic", iterations=10_000).plan
    tours, stop = TourProblem(problem), StopToken()
    graph, loads, length = tours.graph, scaled_loads(tours.hold), tours.length(tours.tour_of(plan))
    scale, packing = LengthScale(graph, length), BinPacking(tours.hold.packing, loads)
    upper_bound, all_duals = scale.upper_bound(length), {"none": NO_DUALS}
    for name, families in FAMILIES.items():
        with load_backend("highs").create_lp() as lp:
            separator = StateCutSeparator(graph, loads, families, 0)
            all_duals[name] = solve_root(graph, scale.costs, upper_bound, separator, lp, stop)
    for name, duals in all_duals.items():
        base, reduced = split_costs(graph, scale.costs, duals)
        limit, reached = upper_bound - base, {"root": 0.0}
        for level in (RelaxationLevel.LAYOUT, RelaxationLevel.ITEM_SET):
            result = None
            for ends in ("one end", "both ends"):
                result = beam_pass(reduced, packing, stop, width, limit, result, level)
                reached[f"{ends}, {level.name.lower()}"] = min(result.pruned_bound, result.best_cost, limit)
        for search, reduced_cost in reached.items():
            yield (name, search), 100 * (limit - reduced_cost) / upper_bound


def main() -> None:
    """Run `scripts/benchmark dp-bounds`."""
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

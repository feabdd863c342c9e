"""The 18 generated PDTSPMS instances of 23 nodes."""

from argparse import Namespace
from pathlib import Path

from benchmarks.exact.runs import compare, solve_with_m3, summary

import stackroute

# Stacks and their capacity in classes C1 and C2: Tables 2 and 3 of Côté et al., CIRRELT-2010-55.
HOLDS = {
    "a280": ((2, 2), (2, 12)),
    "att532": ((3, 3), (2, 15)),
    "brd14051": ((2, 2), (3, 11)),
    "d15112": ((3, 2), (3, 10)),
    "d18512": ((2, 3), (2, 14)),
    "fnl4461": ((4, 1), (3, 10)),
    "nrw1379": ((3, 2), (4, 10)),
    "pr1002": ((2, 2), (3, 13)),
    "ts225": ((2, 2), (2, 12)),
}
CLASSES = ("C1", "C2")


def prove_all(options: Namespace) -> None:
    for instance_class in CLASSES:
        results = [solve_with_m3(options, path.stem, path) for path in _write_class(options, instance_class)]
        print(f"{instance_class}: {summary(results)}")


def table_1(options: Namespace) -> None:
    """The paper's plain models already have the PDTSP cuts."""
    cut_sets = ["pdtsp", "pdtsp,lifo", "pdtsp,conflict", "pdtsp,rounded", "all"]
    for instance_class in CLASSES:
        compare(
            *_write_class(options, instance_class),
            *(f"--cuts={cuts}" for cuts in cut_sets),
            f"--time-limit={options.table_limit}",
            f"--output={options.out / f'table1-{instance_class}.md'}",
            f"--runs={options.out / f'table1-{instance_class}-runs.csv'}",
        )


def _write_class(options: Namespace, instance_class: str) -> list[Path]:
    paths = []
    for base, holds in HOLDS.items():
        stacks, capacity = holds[CLASSES.index(instance_class)]
        problem = stackroute.generate_pdtspms(
            instance_class=instance_class,
            requests=11,
            tsplib=options.data / "benchmarks" / "tsplib" / f"{base}.tsp",
            stacks=stacks,
            stack_capacity=capacity,
        )
        paths.append(options.out / f"{base}-{instance_class}.json")
        stackroute.write_problem(problem, paths[-1])
    return paths

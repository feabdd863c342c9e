"""Measures branch-and-cut. Run it with the Python that has stackroute; docs/benchmarks.md has the figures."""

import argparse
import sys
from pathlib import Path

from benchmarks.exact import double_tsp, generated, pdtsp

PARTS = {
    "3x4": lambda options: double_tsp.against_cpsat(options, [(3, 4)], instances=20),
    "2x5": lambda options: double_tsp.alone(options, [(2, 5)], instances=10),
    "classes": lambda options: double_tsp.against_cpsat(options, [(2, 6), (3, 5), (4, 4)], instances=10),
    "pairs": double_tsp.every_formulation_and_backend,
    "pdtsp": pdtsp.prove_small_files,
    "generated": generated.prove_all,
    "table1": generated.table_1,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=list(PARTS))
    parser.add_argument(
        "--data", type=Path, default=Path("../shared"), help="holds benchmarks/ and reference/"
    )
    parser.add_argument("--out", type=Path, default=Path("runs"), help="for generated instances and tables")
    parser.add_argument("--peer-python", default=sys.executable, help="a Python that has ortools")
    parser.add_argument("--peer-limit", type=float, default=30, help="seconds for each CP-SAT run")
    parser.add_argument(
        "--time-limit", type=float, default=1800, help="seconds for each run that should prove"
    )
    parser.add_argument("--table-limit", type=float, default=10, help="seconds for each run of Table 1")
    options = parser.parse_args()
    if not (options.data / "reference").is_dir():
        parser.error(f"{options.data} has no reference/ folder; name the right one with --data")
    options.out.mkdir(parents=True, exist_ok=True)
    for part in options.parts:
        print(f"== {part}", flush=True)
        PARTS[part](options)


if __name__ == "__main__":
    main()

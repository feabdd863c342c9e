"""Measures branch-and-cut. Run it with the Python that has stackroute; docs/benchmarks.md has the figures."""

import argparse
import os
import sys
from pathlib import Path

from benchmarks.exact import parts
from benchmarks.peers import PYTHON_VARIABLE
from benchmarks.resuming import add_resuming_flags

from stackroute import StackrouteError

PARTS = {
    "3x4": lambda options: parts.double_tsp(options, "3x4", peer=True),
    "2x5": lambda options: parts.double_tsp(options, "R0?-2x5", peer=False),
    "classes": lambda options: parts.double_tsp(options, "R0?-2x6", "R0?-3x5", "R0?-4x4", peer=True),
    "pairs": parts.every_formulation_and_backend,
    "pdtsp": parts.small_pdtsp_files,
    "generated": parts.generated,
    "table1": parts.table_1,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=list(PARTS))
    parser.add_argument("--data", type=Path, default=Path("../shared"), help="holds the third-party files")
    parser.add_argument("--out", type=Path, default=Path("runs"), help="for the runs and the tables")
    parser.add_argument("--peer-python", default=sys.executable, help="a Python that has ortools")
    parser.add_argument("--peer-limit", type=float, default=30, help="seconds for each CP-SAT run")
    parser.add_argument(
        "--time-limit", type=float, default=1800, help="seconds for each run that should prove"
    )
    parser.add_argument("--table-limit", type=float, default=10, help="seconds for each run of Table 1")
    parser.add_argument("--entrant", dest="entrants", action="append", default=[], help="M3 or CP-SAT")
    parser.add_argument("--redo", choices=["all", "failed", "unsolved", "other-commits"])
    add_resuming_flags(parser)
    options = parser.parse_args()
    is_partial = options.only or options.entrants or options.redo or options.no_run
    if is_partial and {"pairs", "table1"} & set(options.parts):
        parser.error("pairs and table1 resume, but take no --only, --entrant, --redo or --no-run")
    os.environ[PYTHON_VARIABLE] = options.peer_python
    options.out.mkdir(parents=True, exist_ok=True)
    for part in options.parts:
        print(f"== {part}", flush=True)
        options.part = part
        if status := PARTS[part](options):
            sys.exit(int(status))


if __name__ == "__main__":
    try:
        main()
    except (StackrouteError, OSError) as error:
        sys.exit(f"error: {error}")

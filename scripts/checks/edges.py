"""Puts problems at the edges of the format through every method and backend, from Python and the command."""

import argparse
import tempfile
from pathlib import Path

from tests.support.edges import EDGES, METHODS, edge_faults


def main() -> int:
    """Run `scripts/check edges`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", default="", help="only those whose name has this text")
    parser.add_argument("--methods", default="", help="only those whose name has this text, such as scip")
    arguments = parser.parse_args()
    names = [name for name in EDGES if arguments.problems in name]
    methods = [method for method in METHODS if arguments.methods in str(method)]
    faults = 0
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            for method in methods:
                for fault in edge_faults(name, method, Path(folder)):
                    faults += 1
                    print(f"{name}: {fault}", flush=True)
    print(f"{faults} faults in {len(names)} problems through {len(methods)} methods and backends")
    return 1 if faults else 0

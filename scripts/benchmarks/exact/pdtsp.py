"""The PDTSP files of up to 15 requests, with no loading rule."""

import sys
from argparse import Namespace

from benchmarks.exact.runs import reference, solve_with_m3, summary


def prove_small_files(options: Namespace) -> None:
    best_known = {row["file"]: float(row["cost"]) for row in reference(options, "pdtsp.csv")}
    results, better = [], 0
    for name in (f"prob{size}{letter}.txt" for size in (5, 10, 15) for letter in "abcde"):
        results.append(result := solve_with_m3(options, name, options.data / "benchmarks" / "pdtsp" / name))
        if result["bound"] > best_known[name]:
            sys.exit(f"{name}: our bound exceeds the published plan's {best_known[name]:g}")
        better += result["cost"] < best_known[name]
    print(f"{summary(results)}; {better} below the best known value")

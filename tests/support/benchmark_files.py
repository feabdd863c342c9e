"""Where the third-party files lie. Tests that read them carry the `benchmark_files` mark."""

import csv
from pathlib import Path

SHARED = Path(__file__).resolve().parents[3] / "shared"
BENCHMARKS = SHARED / "benchmarks"


def reference_rows(name):
    with (SHARED / "reference" / name).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))

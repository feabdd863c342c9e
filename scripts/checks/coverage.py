"""Summarise by package the line coverage that `COVERAGE_JSON=FILE scripts/test` has written."""

import argparse
import json
from collections import Counter
from pathlib import Path

from tabulate import tabulate


def main() -> int:
    """Run `scripts/check coverage`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="the JSON report of SlipCover")
    files = json.loads(parser.parse_args().file.read_text(encoding="utf-8"))["files"]
    covered: Counter[str] = Counter()
    missing: Counter[str] = Counter()
    for name, report in files.items():
        folders = Path(name).parts[2:-1]
        for package in (folders[0] if folders else "(top level)", "in all"):
            covered[package] += report["summary"]["covered_lines"]
            missing[package] += report["summary"]["missing_lines"]
    rows = [
        (
            package,
            covered[package],
            missing[package],
            covered[package] / (covered[package] + missing[package]),
        )
        for package in sorted(covered, key=lambda package: (package == "in all", package))
    ]
    print(tabulate(rows, headers=("package", "lines run", "not run", "coverage"), floatfmt=".1%"))
    return 0

"""Derive the manual's table of which method takes what from problem/features.py."""

import argparse
import re
from pathlib import Path

from stackroute.files import write_text
from stackroute.problem.features import FEATURES, METHOD_NAMES

PAGE = Path(__file__).resolve().parents[2] / "docs" / "features.md"


def table() -> str:
    """Return the table in Markdown."""
    rows = [["feature", *(name.removeprefix("the ") for name in METHOD_NAMES.values())]]
    for feature in FEATURES:
        marks = ["yes" if method in feature.supported_by else "**no**" for method in METHOD_NAMES]
        rows.append([feature.words.partition(" (")[0], *marks])
    lines = [f"| {' | '.join(row)} |\n" for row in rows]
    return "".join([lines[0], "|---" * len(rows[0]) + "|\n", *lines[1:]])


def main() -> int:
    """Run `scripts/check features`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="replace the table if it is out of date")
    write, text = parser.parse_args().write, PAGE.read_text(encoding="utf-8")
    if table() in text:
        return 0
    if write:
        write_text(PAGE, re.sub(r"^\| feature \|.*\n(\|.*\n)*", table(), text, count=1, flags=re.MULTILINE))
    print(f"{PAGE.name} {'was written' if write else 'is out of date; give --write'}")
    return int(not write)

"""Fuzz every reader for a bounded time. Needs the `fuzz` extra.

A fault is an exception or a warning that is not ours, a message with a control character, a problem that
does not read back equal, an input that takes too long, or one that takes too much memory.
"""

import argparse
from pathlib import Path


def main() -> None:
    """Run `scripts/check fuzz`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=300, help="of CPU time")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--out", type=Path, default=Path("build/fuzz"), help="for the corpus and the faults")
    options = parser.parse_args()
    # Importing the fuzzer instruments the readers, which `--help` should not wait for.
    from checks.fuzzing.fuzzer import fuzz

    fuzz(options)

"""The flags by which the benchmarks with several parts run a piece of one."""

from argparse import ArgumentParser


def add_resuming_flags(parser: ArgumentParser) -> None:
    """Add --only, --jobs and --no-run."""
    parser.add_argument("--only", action="append", default=[], metavar="GLOB", help="instances to keep")
    parser.add_argument("--jobs", type=int, default=1, help="solves at once")
    parser.add_argument("--no-run", action="store_true", help="make the tables from what is stored")

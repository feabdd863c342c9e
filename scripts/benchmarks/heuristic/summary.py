"""The runs of a row, held against the published values and against the baseline."""

import math
from collections.abc import Iterator
from statistics import mean
from typing import Any

from benchmarks.heuristic.cases import Case, Row

Runs = dict[tuple[str, str, float], dict[str, Any]]


def compare(run: dict[str, Any], vehicles: int | None, cost: float | None, rounding: float) -> int:
    """Return -1 if the run is better, vehicles first, 1 if worse, and 0 if level within `rounding`."""
    own, other = (math.inf if count is None else count for count in (run["vehicles"], vehicles))
    if own != other or cost is None:
        return (own > other) - (own < other)
    return 0 if abs(run["cost"] - cost) <= rounding + 1e-6 else 1 if run["cost"] > cost else -1


def against_table(run: dict[str, Any], case: Case) -> int:
    """Return `compare` for a run and its case's published value."""
    return compare(run, case.vehicles, case.cost, case.rounding)


def summarise(row: Row, runs: Runs) -> Iterator[str]:
    """Yield the lines that report a row."""
    done = {
        solver: {case.name: runs[key] for case in row.cases if (key := (case.name, solver, seconds)) in runs}
        for solver, seconds in row.seconds.items()
    }
    for solver, found in done.items():
        pairs = [(found[case.name], case) for case in row.cases if case.name in found]
        yield f"{solver}, {row.seconds[solver]:g} s, {len(pairs)} of {len(row.cases)} run"
        if pairs:
            yield from _against_published(pairs)
    own, *baselines = done
    for baseline in baselines:
        signs = {
            name: compare(run, other["vehicles"], other["cost"], 0.01)
            for name, run in done[own].items()
            if (other := done[baseline].get(name))
        }
        yield f"{own} against {baseline}: {_sign_counts(signs)}"


def _against_published(pairs: list[tuple[dict[str, Any], Case]]) -> Iterator[str]:
    fleets = {case.name: compare(run, case.vehicles, None, 0) for run, case in pairs}
    gaps = [100 * (run["cost"] / case.cost - 1) for run, case in pairs if run["vehicles"] == case.vehicles]
    yield f"  vehicles: {_sign_counts(fleets)}"
    signs = {case.name: against_table(run, case) for run, case in pairs}
    yield f"  vehicles, then cost: {_sign_counts(signs)}"
    if gaps:
        yield f"  gap with equal vehicles: mean {mean(gaps):+.3f}%, worst {max(gaps):+.2f}%"


def _sign_counts(signs: dict[str, int]) -> str:
    better, level, worse = ([name for name in signs if signs[name] == sign] for sign in (-1, 0, 1))
    named = f" ({', '.join(worse)})" if 0 < len(worse) <= 12 else ""
    return f"{len(better)} better, {len(level)} level, {len(worse)} worse{named}"

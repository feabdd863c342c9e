"""The checks and tables of paired runs. Every ratio is this code's figure over the other release's."""

import math
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean, geometric_mean, stdev
from typing import NamedTuple

from tabulate import tabulate

from benchmarks.paired.release import Measurement


class Pair(NamedTuple):
    """One instance and seed, solved by both releases."""

    instance: str
    seed: int
    this: Measurement
    other: Measurement


def faults(pair: Pair) -> Iterator[str]:
    """Yield a sentence for each side that failed, or whose proof or bound the other side's plan refutes."""
    for side, run, opposite in (("this", pair.this, pair.other), ("the other", pair.other, pair.this)):
        subject = f"{pair.instance}, seed {pair.seed}: {side} release"
        if run.error:
            yield f"{subject} failed: {run.error}"
        elif _refutes(opposite, run):
            yield f"{subject} says {describe(run)}, against {describe(opposite)}"


def describe(run: Measurement) -> str:
    """Return a run's status and the values that it has."""
    values = {"vehicles": run.vehicles, "cost": run.cost, "bound": None if run.proved else run.bound}
    return " ".join([run.status, *(f"{name}={x:.10g}" for name, x in values.items() if x is not None)])


def proof_table(suites: Mapping[str, Sequence[Pair]]) -> str:
    """Return, for each suite, the proofs of each side and the times of the pairs that both prove."""
    rows = []
    for name, pairs in suites.items():
        both = [pair for pair in pairs if pair.this.proved and pair.other.proved]
        row = [name, len(pairs), sum(p.this.proved for p in pairs), sum(p.other.proved for p in pairs)]
        row.append(len(both))
        for clock in ("cpu", "wall") if both else ():
            times = [(getattr(pair.this, clock), getattr(pair.other, clock)) for pair in both]
            this, other = map(sum, zip(*times, strict=True))
            row += [_mean_ratio([a / b for a, b in times]), f"{this:.1f} / {other:.1f} = {this / other:.3f}"]
        rows.append(row)
    head = ["suite", "pairs", "this proves", "other proves", "both"]
    head += ["CPU, geo. mean", "CPU s, total", "wall, geo. mean", "wall s, total"]
    table = tabulate([row + ["-"] * (len(head) - len(row)) for row in rows], head, disable_numparse=True)
    return f"{table}\nTimes are this code's over the other's: below 1 is faster."


def heuristic_table(pairs: Sequence[Pair]) -> str:
    """Return, for each problem and for all, the iterations a second and the costs of both sides."""
    pairs = [pair for pair in pairs if pair.this.iterations and pair.other.iterations]
    groups = {pair.instance: [p for p in pairs if p.instance == pair.instance] for pair in pairs}
    rows = [[name, *_heuristic_cells(group)] for name, group in (groups | {"all": pairs}).items() if group]
    head = ["problem", "this, it/CPU s", "other", "ratio", "ratio by wall", "vehicles", "cost ratio"]
    table = tabulate(rows, head, disable_numparse=True)
    return f"{table}\nRatios are this code's over the other's: above 1 is faster, and for costs worse."


def _heuristic_cells(pairs: Sequence[Pair]) -> list[str]:
    sides = [pair.this for pair in pairs], [pair.other for pair in pairs]
    cells = [f"{geometric_mean(run.iterations / run.cpu for run in side):,.0f}" for side in sides]
    for clock in ("cpu", "wall"):
        this, other = ([run.iterations / getattr(run, clock) for run in side] for side in sides)
        cells.append(_mean_ratio([a / b for a, b in zip(this, other, strict=True)]))
    fleets = [sum(run.vehicles or 0 for run in side) for side in sides]
    costs = [pair.this.cost / pair.other.cost for pair in pairs if pair.this.cost and pair.other.cost]
    return [*cells, "{} / {}".format(*fleets) if any(fleets) else "-", _mean_ratio(costs)]


def _mean_ratio(ratios: Sequence[float]) -> str:
    """The geometric mean, with two standard errors if there are enough ratios to estimate them."""
    if not ratios:
        return "-"
    logs = list(map(math.log, ratios))
    mean = math.exp(fmean(logs))
    return f"{mean:.3f}" + (f" ± {2 * mean * stdev(logs) / len(logs) ** 0.5:.3f}" if len(logs) >= 5 else "")


def _refutes(plan: Measurement, claim: Measurement) -> bool:
    if plan.cost is None:
        return False
    if claim.status == "infeasible":
        return True
    if plan.vehicles != claim.vehicles:
        return claim.status == "optimal" and plan.vehicles < claim.vehicles
    bound = claim.cost if claim.status == "optimal" else claim.bound
    return bound is not None and bound > plan.cost + 1e-5 + 1e-8 * plan.cost

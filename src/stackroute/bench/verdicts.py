"""Runs held against the published values and against each other."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from stackroute.bench.row import Row
    from stackroute.problem import Result


class Value(NamedTuple):
    """What a plan is worth. `vehicles` is `None` unless vehicles come first."""

    vehicles: int | None
    cost: float
    rounding: float = 0.0

    def __str__(self) -> str:
        return f"cost {self.cost:.12g}" + ("" if self.vehicles is None else f" with {self.vehicles} vehicles")

    @property
    def slack(self) -> float:
        # Solvers meet their rows within 1e-6, and a bound inherits that error.
        return self.rounding + 1e-5 + 1e-9 * self.cost


def value_of(row: "Row") -> Value | None:
    """`None` without a plan that serves every request."""
    if row.cost is None or row.unserved:
        return None
    return Value(row.vehicles if row.vehicles_first else None, row.cost)


def published_value(row: "Row") -> Value | None:
    if (known := row.published) is None:
        return None
    return Value(known.vehicles if row.vehicles_first else None, known.cost, known.tolerance)


def rank(own: Value | None, other: Value | None) -> int:
    """-1 when `own` is better, 1 when it is worse, 0 when they are level. No plan is worse than any."""
    if own is None or other is None:
        return (own is None) - (other is None)
    if own.vehicles is not None and other.vehicles is not None and own.vehicles != other.vehicles:
        return 1 if own.vehicles > other.vehicles else -1
    return 0 if abs(own.cost - other.cost) <= other.slack else 1 if own.cost > other.cost else -1


def refuted_claim(run: "Row | Result", plan: Value) -> str | None:
    """What the run claims to have proved, if a plan of this value shows it false."""
    ceiling, fleet = plan.cost + plan.slack, plan.vehicles
    if run.status == "infeasible":
        return "infeasibility"
    if run.unserved:
        return "that not all requests can be served" if run.status == "optimal" else None
    if fleet is not None and run.vehicles != fleet:
        least = (run.vehicles if run.status == "optimal" else run.vehicles_bound) or 0
        # Its bound on the cost speaks of another number of vehicles.
        return f"a need for {least} vehicles" if least > fleet else None
    if run.status == "optimal" and run.cost is not None and run.cost > ceiling:
        return f"an optimum of {run.cost:.12g}"
    if run.bound is not None and run.bound > ceiling:
        return f"a bound of {run.bound:.12g}"
    root_bound = run.statistics.get("root_bound")
    if fleet is None and root_bound is not None and root_bound > ceiling:
        return f"a root bound of {root_bound:.12g}"
    return None


def against_published(row: "Row") -> str | None:
    known, own = published_value(row), value_of(row)
    if known is None or row.published is None or row.error is not None:
        return None
    if row.vehicles_first and known.vehicles is None:
        # Fewer vehicles may cost more, so a cost alone can neither refute nor be beaten.
        return "matches" if rank(own, known) == 0 else None
    denial = "erratum" if row.published.erratum else "contradicts"
    if refuted_claim(row, known):
        return denial
    better = denial if row.published.status == "optimal" else "improves"
    return {-1: better, 0: "matches", 1: "worse"}[rank(own, known)]


def conflicts(rows: Sequence["Row"]) -> Iterator[str]:
    """One sentence for each run that is at odds with a published value or with another run's plan."""
    by_instance: defaultdict[str, list[Row]] = defaultdict(list)
    for row in rows:
        by_instance[row.instance].append(row)
        if row.published and row.verdict == "contradicts" and (known := published_value(row)):
            claim, source = refuted_claim(row, known), row.published.source or "the published value"
            yield f"on {row.instance!r}, {row.entrant} " + (
                f"proves {claim}, but {source} has a plan of {known}"
                if claim
                else f"found a plan of {value_of(row)}, but {source} gives an optimum of {known}"
            )
    for name, runs in by_instance.items():
        yield from refutations(name, [(row.entrant, row, value_of(row)) for row in runs])


def refutations(problem: str, runs: Sequence[tuple[str, "Row | Result", Value | None]]) -> Iterator[str]:
    """One sentence for each run whose proof the best plan refutes. Each comes with its name and value."""
    if plans := [(value, name) for name, _, value in runs if value]:
        best, finder = min(plans, key=lambda plan: (plan[0].vehicles or 0, plan[0].cost))
        for name, run, _ in runs:
            if claim := refuted_claim(run, best):
                yield f"on {problem!r}, {name} proves {claim}, but {finder} found a plan of {best}"

"""Compares the values of plans, and finds the proofs that a plan refutes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple


class PlanValue(NamedTuple):
    """The objective value of a plan.

    Attributes:
        vehicles: The number of vehicles, or `None` unless vehicles come first.
        cost: The cost.
        rounding: How far a published cost may have been rounded.
    """

    vehicles: int | None
    cost: float
    rounding: float = 0.0

    def __str__(self) -> str:
        return f"cost {self.cost:.12g}" + ("" if self.vehicles is None else f" with {self.vehicles} vehicles")

    @property
    def slack(self) -> float:
        """The largest difference from `cost` that still counts as the same cost."""
        # Solvers meet their rows within 1e-6, and a bound inherits that error.
        return self.rounding + 1e-5 + 1e-9 * self.cost


class Claim(NamedTuple):
    """What a run says of its problem. The fields are those of a `Result`."""

    status: str
    vehicles: int | None
    cost: float | None
    bound: float | None
    root_bound: float | None
    vehicles_bound: int | None
    has_unserved: bool
    vehicles_first: bool

    @property
    def value(self) -> PlanValue | None:
        """The value of the run's plan, or `None` without a plan that serves every request."""
        if self.cost is None or self.has_unserved:
            return None
        return PlanValue(self.vehicles if self.vehicles_first else None, self.cost)


def rank(own: PlanValue | None, other: PlanValue | None) -> int:
    """Return -1 if `own` is better, 1 if it is worse, and 0 if they are level. `None` is worst."""
    if own is None or other is None:
        return (own is None) - (other is None)
    if own.vehicles is not None and other.vehicles is not None and own.vehicles != other.vehicles:
        return 1 if own.vehicles > other.vehicles else -1
    return 0 if abs(own.cost - other.cost) <= other.slack else 1 if own.cost > other.cost else -1


def refuted_claim(run: Claim, plan: PlanValue) -> str | None:
    """Return what `run` claims to have proved, if a plan of the value `plan` shows that to be false."""
    ceiling, fleet = plan.cost + plan.slack, plan.vehicles
    if run.status == "infeasible":
        return "infeasibility"
    if run.has_unserved:
        return "that not all requests can be served" if run.status == "optimal" else None
    if fleet is not None and run.vehicles != fleet:
        least = (run.vehicles if run.status == "optimal" else run.vehicles_bound) or 0
        # Its bound on the cost speaks of another number of vehicles.
        return f"a need for {least} vehicles" if least > fleet else None
    if run.status == "optimal" and run.cost is not None and run.cost > ceiling:
        return f"an optimum of {run.cost:.12g}"
    if run.bound is not None and run.bound > ceiling:
        return f"a bound of {run.bound:.12g}"
    if fleet is None and run.root_bound is not None and run.root_bound > ceiling:
        return f"a root bound of {run.root_bound:.12g}"
    return None


def refutations(problem: str, runs: Sequence[tuple[str, Claim]]) -> Iterator[str]:
    """Yield a sentence for each of the named `runs` on `problem` whose proof the best plan refutes."""
    if plans := [(run.value, name) for name, run in runs if run.value]:
        best, finder = min(plans, key=lambda plan: (plan[0].vehicles or 0, plan[0].cost))
        for name, run in runs:
            if claim := refuted_claim(run, best):
                yield f"on {problem!r}, {name} proves {claim}, but {finder} found a plan of {best}"

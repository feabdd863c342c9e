"""What a solve returns."""

import dataclasses
from typing import Any, Literal

from stackroute.problem.plan import Plan, Route
from stackroute.problem.record import Amount, Count, Name, Number, Record, record

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
StoppedBy = Literal["time_limit", "memory_limit", "iterations", "interrupt"]


@record
class Milestone(Record):
    """The best plan and the best bound after some seconds. `None` is not known yet."""

    seconds: Amount
    cost: Amount | None = None
    vehicles: Count | None = None
    bound: Number | None = None


@record
class Result(Record):
    """A status, the best plan and a proved bound. `optimal` and `infeasible` mean proved.

    `gap` is `(cost - bound) / cost`. With vehicles first, `bound` holds for plans with this many
    vehicles, and `vehicles_bound` bounds their number. `unserved` names the requests that the plan
    leaves out, and `history` shows how cost and bound moved.
    """

    status: Status
    stopped_by: StoppedBy | None = None
    vehicles: Count | None = None
    distance: Amount | None = None
    cost: Amount | None = None
    bound: Number | None = None
    gap: Amount | None = None
    vehicles_bound: Count | None = None
    seconds: Amount = 0.0
    routes: tuple[Route, ...] = ()
    reasons: tuple[str, ...] = ()
    method: str | None = None
    backend: str | None = None
    seed: Count | None = None
    versions: dict[str, str] = dataclasses.field(default_factory=dict)
    statistics: dict[str, Any] = dataclasses.field(default_factory=dict)
    unserved: tuple[Name, ...] = ()
    history: tuple[Milestone, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def plan(self) -> Plan | None:
        """The best plan, or `None` when there is none."""
        return Plan(self.routes, self.unserved) if self.status in ("optimal", "feasible") else None

    def _repr_html_(self) -> str | None:
        """For notebooks. Drawing needs the problem, so only a result that was given a view has a picture."""
        view = vars(self).get("_view")
        return None if view is None else str(view(self))

    def __getstate__(self) -> dict[str, Any]:
        """The view would take the whole problem along into every pickle."""
        return {name: value for name, value in vars(self).items() if name != "_view"}

"""What a solve returns."""

import dataclasses
from typing import Any, Literal

from stackroute.problem.plan import Plan, Route
from stackroute.problem.record import Amount, Count, Name, Number, Record, record

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
StoppedBy = Literal["time_limit", "memory_limit", "iterations", "interrupt"]


@record
class Milestone(Record):
    """The state of a solve at one moment. `None` is not known yet.

    Attributes:
        seconds: The time since the solve began.
        cost: The cost of the best plan.
        vehicles: Its number of vehicles.
        bound: The best lower bound on the cost.
    """

    seconds: Amount
    cost: Amount | None = None
    vehicles: Count | None = None
    bound: Number | None = None


@record
class Result(Record):
    """What a solve returns: a status, the best plan and a proved bound.

    Attributes:
        status: `optimal` or `infeasible` if that is proved; else `feasible` with a plan, `unknown` without.
        stopped_by: The limit that ended the search, if one did.
        vehicles: The number of vehicles that the plan uses.
        distance: Its total distance.
        cost: Its cost, whose parts are in `cost_parts`.
        bound: A proved lower bound on the cost. With vehicles first, it holds for plans with this many.
        gap: `(cost - bound) / cost`.
        vehicles_bound: With vehicles first, a proved lower bound on their number.
        seconds: The time that the solve took.
        routes: The routes of the plan, with their loading and times.
        reasons: Why the problem is infeasible, or why requests are left out.
        method: The method that ran last.
        backend: The LP or MIP solver that it used, if any.
        seed: The seed of its random choices.
        versions: The versions of stackroute, Python and the backend.
        statistics: The method's own counts and times.
        unserved: The ids of the requests that the plan leaves out.
        history: How the cost and the bound moved.
        warnings: The doubts that reading the problem raised.
        cost_parts: The parts of `cost` that are not 0: `fixed`, `distance`, `driving`, `duration`, `service`,
            `rehandling`, `penalties` and `route_rules`.
        remarks: The problem's remarks, such as that a proof holds for one way of splitting the orders.
        notes: The `notes` of the requests that have any, by id. The names of a stop's own begin with
            `pickup.` or `delivery.`.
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
    cost_parts: dict[str, Amount] = dataclasses.field(default_factory=dict)
    remarks: tuple[str, ...] = ()
    notes: dict[Name, dict[str, str]] = dataclasses.field(default_factory=dict)

    @property
    def plan(self) -> Plan | None:
        """The best plan, or `None` when there is none."""
        return Plan(self.routes, self.unserved) if self.status in ("optimal", "feasible") else None

    def _repr_html_(self) -> str | None:
        """Return the picture for a notebook. Drawing needs the problem, which `solve` attaches as a view."""
        view = vars(self).get("_view")
        return None if view is None else str(view(self))

    def __getstate__(self) -> dict[str, Any]:
        """Return the state to pickle, without the view, which would take the whole problem along."""
        return {name: value for name, value in vars(self).items() if name != "_view"}

"""What a method is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from stackroute._core import StopToken
from stackroute.control.settings import Settings
from stackroute.problem import Plan, Problem, StoppedBy


@dataclass(frozen=True)
class Progress:
    """The state of a running solve. A field is `None` while it is not known.

    Attributes:
        method: The method that is running.
        cost: The cost of the best plan.
        vehicles: Its number of vehicles.
        bound: The best lower bound on the cost.
    """

    method: str
    cost: float | None = None
    vehicles: int | None = None
    bound: float | None = None


@dataclass(frozen=True)
class Run:
    """What a method is given besides the problem.

    Attributes:
        settings: The keywords of `solve`.
        stop: The token that fires at the time limit, the memory limit or Ctrl-C.
        start: A plan to improve. It has passed the checker, and has every field filled in.
        report: The function to call with progress.
    """

    settings: Settings = field(default_factory=Settings)
    stop: StopToken = field(default_factory=StopToken)
    start: Plan | None = None
    report: Callable[[Progress], None] = lambda progress: None

    def briefly(self, seconds: float, **settings: Any) -> "Run":
        """Return a run within this one that ends after `seconds` at the latest, with `settings` changed."""
        changed = self.settings.replace(**settings) if settings else self.settings
        return replace(self, settings=changed, stop=StopToken(seconds, parent=self.stop))


@dataclass(frozen=True)
class Outcome:
    """A method's answer, before the checker has seen it.

    Attributes:
        plan: The best plan, if there is one.
        proved: Whether the plan is optimal or, without a plan, the problem infeasible.
        bound: A lower bound on the cost; with vehicles first, for plans with as many as `plan`. A proof of
            optimality must give the method's own objective value here, which the checker's cost must match.
        stopped_by: The limit that ended the search, if one did.
        backend: The LP or MIP solver used, if any.
        statistics: The method's own counts and times.
        vehicles_bound: A lower bound on the vehicles of any plan.
    """

    plan: Plan | None = None
    proved: bool = False
    bound: float | None = None
    stopped_by: StoppedBy | None = None
    backend: str | None = None
    statistics: dict[str, Any] = field(default_factory=dict)
    vehicles_bound: int | None = None


Method = Callable[[Problem, Run], Outcome]

"""What a method is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from stackroute._core import StopToken
from stackroute.control.settings import Settings
from stackroute.problem import Plan, Problem, StoppedBy


@dataclass(frozen=True)
class Progress:
    """The state of a running solve. `None` is not known yet."""

    method: str
    cost: float | None = None
    vehicles: int | None = None
    bound: float | None = None


@dataclass(frozen=True)
class Run:
    """One call of a method. `start` has passed the checker and has every field filled in."""

    settings: Settings = field(default_factory=Settings)
    stop: StopToken = field(default_factory=StopToken)
    start: Plan | None = None
    report: Callable[[Progress], None] = lambda progress: None

    def briefly(self, seconds: float, **settings: Any) -> "Run":
        """A part of this run, which ends after `seconds` at the latest and has these settings changed."""
        changed = self.settings.replace(**settings) if settings else self.settings
        return replace(self, settings=changed, stop=StopToken(seconds, parent=self.stop))


@dataclass(frozen=True)
class Outcome:
    """A method's answer, before the checker has seen it.

    `proved` means that `plan` is optimal or, when it is `None`, that the problem is infeasible. With
    vehicles first, `bound` holds for plans with as many vehicles as `plan`, and `vehicles_bound` for all.
    """

    plan: Plan | None = None
    proved: bool = False
    bound: float | None = None
    stopped_by: StoppedBy | None = None
    backend: str | None = None
    statistics: dict[str, Any] = field(default_factory=dict)
    vehicles_bound: int | None = None


Method = Callable[[Problem, Run], Outcome]

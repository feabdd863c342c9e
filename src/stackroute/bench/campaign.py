"""What a campaign is: instances × entrants × seeds."""

import dataclasses
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any, Literal, Self

from stackroute.bench.entrant import Entrant
from stackroute.control import Settings
from stackroute.errors import InputError
from stackroute.problem import Problem
from stackroute.problem.record import Amount, Count, Record, record


@record
class Published(Record):
    """A value from the literature. A cost within `tolerance` of it is the same cost, rounded.

    An `erratum` says why the value is known not to hold, and then no run contradicts it.
    """

    cost: Amount
    vehicles: Count | None = None
    status: Literal["optimal", "best_known", "upper_bound"] = "best_known"
    source: str = ""
    tolerance: Amount = 0.0
    seconds: Amount | None = None
    erratum: str = ""


@dataclass(frozen=True)
class Instance:
    """A problem, or a function that makes it when it is needed. A solver sees nothing but the problem."""

    name: str
    problem: Problem | Callable[[], Problem]
    group: str = ""
    published: Published | None = None

    def load(self) -> Problem:
        problem = self.problem() if callable(self.problem) else self.problem
        if not isinstance(problem, Problem):
            raise InputError(f"instance {self.name!r} must be a Problem (got {type(problem).__name__})")
        return problem


@dataclass(frozen=True)
class Paper:
    """A paper's table. For each group, and for "Total", `rows` has a cell for each label and figure."""

    source: str
    labels: tuple[str, ...]
    figures: tuple[str, ...]
    rows: Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Campaign:
    """Every entrant solves every instance with every seed. The first entrant is compared with the others."""

    instances: Sequence[Instance]
    entrants: Sequence[Entrant] = field(default_factory=lambda: [Entrant("stackroute")])
    seeds: Sequence[int] = (0,)
    paper: Paper | None = None

    def __post_init__(self) -> None:
        _require_distinct("instance", [instance.name for instance in self.instances])
        _require_distinct("entrant", [entrant.name for entrant in self.entrants])
        object.__setattr__(self, "seeds", tuple(Settings(seed=seed).seed for seed in self.seeds))
        _require_distinct("seed", self.seeds)

    def replace(self, **changes: Any) -> Self:
        return dataclasses.replace(self, **changes)

    def only(self, *patterns: str) -> Self:
        """The instances whose name or group matches a pattern such as `R0?-2x*`; all, without a pattern."""
        names = matching("instance", {item.name: item.group for item in self.instances}, patterns)
        return self.replace(instances=[item for item in self.instances if item.name in names])

    def with_settings(self, **settings: Any) -> Self:
        """These keywords of `solve` for every entrant. Another solver gets only the limits and threads."""
        return self.replace(entrants=[entrant.with_settings(settings) for entrant in self.entrants])


def matching(kind: str, groups: Mapping[str, str], patterns: Iterable[str]) -> set[str]:
    """The names that match, by themselves or by their group."""
    chosen: set[str] = set()
    for pattern in patterns:
        # The literature has names like AA*30, which must not be taken for patterns.
        found = {pattern} & groups.keys() or {
            name
            for name, group in groups.items()
            if fnmatchcase(name, pattern) or group == pattern or (group and fnmatchcase(group, pattern))
        }
        if not found:
            examples = ", ".join(list(groups)[:4]) + (", ..." if len(groups) > 4 else "")
            raise InputError(f"no {kind} matches {pattern!r}; there are {examples}")
        chosen |= found
    return chosen or set(groups)


def _require_distinct(kind: str, names: Sequence[object]) -> None:
    if not names:
        raise InputError(f"a campaign needs at least one {kind}")
    [(name, count)] = Counter(names).most_common(1)
    if count > 1:
        raise InputError(f"the {kind} {name!r} is in the campaign twice")

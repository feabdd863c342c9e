"""What a campaign is: instances × solver configurations × seeds."""

import dataclasses
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any, Literal, Self

from stackroute.aliases import old_keywords
from stackroute.bench.definition.solver_config import SolverConfig
from stackroute.control import Settings
from stackroute.errors import InputError
from stackroute.problem import Problem
from stackroute.problem.record import Amount, Count, Record, record


@record
class Published(Record):
    """The value of a plan in the literature.

    Attributes:
        cost: Its cost.
        vehicles: Its number of vehicles, if that is given.
        status: What the source claims for it.
        source: The paper or table.
        tolerance: How far the source may have rounded. A cost this close counts as the same.
        seconds: The time that the source reports.
        erratum: Why the value is known not to hold. If this is given, no run contradicts it.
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
    """A named problem of a campaign.

    Attributes:
        name: Its name, which is unique in the campaign.
        problem: The problem, or a function that makes it when it is needed. A solver sees nothing else.
        group: The row of the summary that it counts in.
        published: The value that its runs are compared with.
    """

    name: str
    problem: Problem | Callable[[], Problem]
    group: str = ""
    published: Published | None = None

    def load(self) -> Problem:
        """Return the problem.

        Raises:
            InputError: If it cannot be read, or is no `Problem`.
        """
        problem = self.problem() if callable(self.problem) else self.problem
        if not isinstance(problem, Problem):
            raise InputError(f"instance {self.name!r} must be a Problem (got {type(problem).__name__})")
        return problem


@dataclass(frozen=True)
class PaperTable:
    """A paper's figures, to be shown beside ours.

    Attributes:
        source: The paper and the table.
        labels: The headings of the columns that name a group.
        figures: The headings of the other columns.
        rows: For each group, and for "Total", a cell for each label and figure.
    """

    source: str
    labels: tuple[str, ...]
    figures: tuple[str, ...]
    rows: Mapping[str, Sequence[str]]


@old_keywords
@dataclass(frozen=True)
class Campaign:
    """An experiment in which every solver configuration solves every instance with every seed.

    Attributes:
        instances: The instances.
        configs: The solver configurations. The first is compared with the others, its baselines.
        seeds: The seeds.
        paper: A paper's figures for the summary table.

    Raises:
        InputError: If a list is empty, or has a name or a seed twice.
    """

    instances: Sequence[Instance]
    configs: Sequence[SolverConfig] = field(default_factory=lambda: [SolverConfig("stackroute")])
    seeds: Sequence[int] = (0,)
    paper: PaperTable | None = None

    def __post_init__(self) -> None:
        _require_distinct("instance", [instance.name for instance in self.instances])
        _require_distinct("solver configuration", [config.name for config in self.configs])
        object.__setattr__(self, "seeds", tuple(Settings(seed=seed).seed for seed in self.seeds))
        _require_distinct("seed", self.seeds)

    def replace(self, **changes: Any) -> Self:
        """Return a validated copy with some fields changed."""
        return dataclasses.replace(self, **changes)

    def only(self, *patterns: str) -> Self:
        """Return the campaign with fewer instances.

        Args:
            *patterns: Names of instances or groups, or patterns such as `R0?-2x*`. Without any, all are kept.

        Raises:
            InputError: If a pattern matches nothing.
        """
        names = matching("instance", {item.name: item.group for item in self.instances}, patterns)
        return self.replace(instances=[item for item in self.instances if item.name in names])

    def with_settings(self, **settings: Any) -> Self:
        """Return the campaign with these keywords of `solve` in every configuration that takes them."""
        return self.replace(configs=[config.with_settings(settings) for config in self.configs])


def matching(kind: str, groups: Mapping[str, str], patterns: Iterable[str]) -> set[str]:
    """Return the names that match a pattern, by themselves or by their group; all, without a pattern.

    Args:
        kind: What the names are, for the error message.
        groups: The group of each name.
        patterns: Names or glob patterns.

    Raises:
        InputError: If a pattern matches nothing.
    """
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

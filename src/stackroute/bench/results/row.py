"""What is kept in memory of a finished run."""

from pathlib import Path
from typing import NamedTuple

from stackroute.bench.definition.campaign import Published
from stackroute.bench.results.verdicts import Claim, PlanValue, rank, refuted_claim
from stackroute.instances import read_result
from stackroute.problem import Result


class RunRow(NamedTuple):
    """One finished run, without its plan. Fields that are not listed here are those of its `Result`.

    Attributes:
        instance: The instance's name.
        group: The instance's group.
        entrant: The solver configuration's name, under its heading in stored files. `config` is the same.
        status: That of the result, or refused, error, crashed, hung or out_of_memory.
        megabytes: The peak memory.
        error: The message of a run that failed.
        commit: The commit of the code that made the run.
        processor: The model of the processor that it ran on.
        finished: When it ended, in ISO form.
        settings: The settings that were given, as text.
        time_limit: Its time limit in seconds.
        vehicles_first: Whether the objective counts vehicles before cost.
        unserved: The number of requests that were left out.
        statistics: Those of the result's statistics that are plain numbers.
        published: The instance's published value.
        file: The path of the run's file.
    """

    instance: str
    group: str
    entrant: str
    seed: int
    status: str
    stopped_by: str | None
    vehicles: int | None
    cost: float | None
    bound: float | None
    gap: float | None
    seconds: float
    megabytes: float | None
    method: str | None
    error: str | None
    commit: str | None
    processor: str | None
    finished: str
    settings: str
    time_limit: float | None
    vehicles_first: bool
    vehicles_bound: int | None
    unserved: int
    statistics: dict[str, float]
    published: Published | None
    file: str

    @property
    def config(self) -> str:
        """The name of the solver configuration."""
        return self.entrant

    @property
    def claim(self) -> Claim:
        """What the run says of its problem."""
        bounds = self.bound, self.statistics.get("root_bound"), self.vehicles_bound
        return Claim(self.status, self.vehicles, self.cost, *bounds, self.unserved > 0, self.vehicles_first)

    @property
    def published_value(self) -> PlanValue | None:
        """The value of the published plan, if there is one."""
        if (known := self.published) is None:
            return None
        return PlanValue(known.vehicles if self.vehicles_first else None, known.cost, known.tolerance)

    @property
    def solved(self) -> bool:
        """Whether the run proved optimality or infeasibility."""
        return self.status in ("optimal", "infeasible")

    @property
    def verdict(self) -> str | None:
        """How the run compares with the published value: matches, improves, worse, contradicts or erratum."""
        if self.published is None or self.error is not None or (known := self.published_value) is None:
            return None
        sign = rank(self.claim.value, known)
        if self.vehicles_first and known.vehicles is None:
            # Fewer vehicles may cost more, so a cost alone can neither refute nor be beaten.
            return "matches" if sign == 0 else None
        denial = "erratum" if self.published.erratum else "contradicts"
        if refuted_claim(self.claim, known):
            return denial
        better = denial if self.published.status == "optimal" else "improves"
        return {-1: better, 0: "matches", 1: "worse"}[sign]

    def result(self) -> Result:
        """Read the whole `Result`, with its plan, from the run's file."""
        result = read_result(Path(self.file))
        return result.replace(statistics={k: v for k, v in result.statistics.items() if k != "campaign"})

"""What is kept in memory of a finished run."""

from pathlib import Path
from typing import NamedTuple

from stackroute.bench.campaign import Published
from stackroute.bench.verdicts import against_published
from stackroute.instances import read_result
from stackroute.problem import Result


class Row(NamedTuple):
    """`status` is that of the result, or refused, error, crashed, hung or out_of_memory, with an `error`.

    `megabytes` is the peak. `statistics` has the method's plain numbers; `result()` has everything.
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
    def solved(self) -> bool:
        return self.status in ("optimal", "infeasible")

    @property
    def verdict(self) -> str | None:
        """Against the published value: matches, improves, worse, contradicts or erratum."""
        return against_published(self)

    def result(self) -> Result:
        """The stored result, with its plan."""
        result = read_result(Path(self.file))
        return result.replace(statistics={k: v for k, v in result.statistics.items() if k != "campaign"})

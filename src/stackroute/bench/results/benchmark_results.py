"""The finished runs of a campaign."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from stackroute.aliases import old_keywords
from stackroute.bench.definition.campaign import Campaign
from stackroute.bench.results.row import RunRow


@dataclass(frozen=True)
class BenchmarkResults:
    """The finished runs of a campaign.

    Attributes:
        campaign: The campaign.
        rows: A row for each finished run, in the campaign's order.
        made: How many of them were finished during this call of `run_campaign`.
        interrupted: Whether Ctrl-C ended the call.
    """

    campaign: Campaign
    rows: tuple[RunRow, ...]
    made: int = 0
    interrupted: bool = False

    @property
    def planned(self) -> int:
        """The number of runs in the whole campaign."""
        return len(self.campaign.instances) * len(self.campaign.configs) * len(self.campaign.seeds)

    @old_keywords
    def of(self, config: str, group: str | None = None) -> list[RunRow]:
        """Return the rows of the solver configuration named `config`, in one `group` or in all."""
        return self._index.get((config, group), [])

    @cached_property
    def _index(self) -> dict[tuple[str, str | None], list[RunRow]]:
        index: dict[tuple[str, str | None], list[RunRow]] = defaultdict(list)
        for row in self.rows:
            index[row.config, row.group].append(row)
            index[row.config, None].append(row)
        return index

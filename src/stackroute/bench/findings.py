"""The finished runs of a campaign."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from stackroute.bench.campaign import Campaign
from stackroute.bench.row import Row


@dataclass(frozen=True)
class Findings:
    """`rows` are in the campaign's order. `made` of them were finished during this call."""

    campaign: Campaign
    rows: tuple[Row, ...]
    made: int = 0
    interrupted: bool = False

    @property
    def planned(self) -> int:
        return len(self.campaign.instances) * len(self.campaign.entrants) * len(self.campaign.seeds)

    def of(self, entrant: str, group: str | None = None) -> list[Row]:
        """One entrant's rows, in one group or in all."""
        return self._index.get((entrant, group), [])

    @cached_property
    def _index(self) -> dict[tuple[str, str | None], list[Row]]:
        index: dict[tuple[str, str | None], list[Row]] = defaultdict(list)
        for row in self.rows:
            index[row.entrant, row.group].append(row)
            index[row.entrant, None].append(row)
        return index

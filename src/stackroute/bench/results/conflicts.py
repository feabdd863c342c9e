"""Finds the runs of a campaign that contradict a published value or one another."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from stackroute.bench.results.row import RunRow
from stackroute.bench.results.verdicts import Claim, refutations, refuted_claim


def conflicts(rows: Sequence[RunRow]) -> Iterator[str]:
    """Yield a sentence for each run that is at odds with a published value or with another run's plan."""
    by_instance: defaultdict[str, list[tuple[str, Claim]]] = defaultdict(list)
    for row in rows:
        by_instance[row.instance].append((row.config, row.claim))
        if row.published and row.verdict == "contradicts" and (known := row.published_value):
            claim, source = refuted_claim(row.claim, known), row.published.source or "the published value"
            yield f"on {row.instance!r}, {row.config} " + (
                f"proves {claim}, but {source} has a plan of {known}"
                if claim
                else f"found a plan of {row.claim.value}, but {source} gives an optimum of {known}"
            )
    for name, runs in by_instance.items():
        yield from refutations(name, runs)

"""The statistics of one search."""

import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class SearchStatistics:
    """The counters, cuts by family, seconds by job and other figures that a result reports."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.cuts: Counter[str] = Counter()
        self.seconds: defaultdict[str, float] = defaultdict(float)
        self.figures: dict[str, float] = {}

    @contextmanager
    def timing(self, job: str) -> Iterator[None]:
        """Add the time spent in the block to that of a job."""
        started = time.perf_counter()
        try:
            yield
        finally:
            self.seconds[job] += time.perf_counter() - started

    def as_dict(self) -> dict[str, Any]:
        """Return all of them, by their keys in the result."""
        # The dictionaries are copied, since an abandoned set-up thread may still be writing to them.
        seconds = {f"{job}_seconds": spent for job, spent in self.seconds.copy().items()}
        counts = {name: int(count) for name, count in self.counts.copy().items()}
        return {**counts, **self.figures, "cuts": dict(self.cuts), **seconds}

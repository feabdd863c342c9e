"""Iteration over a large model in batches, with a check for a stop between them."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TypeVar

from stackroute.backends.model import Row, Variable
from stackroute.control import StopToken

_T = TypeVar("_T", Row, Variable)

# Work is counted in nonzeros. The slowest solver takes about 50 ms to load a batch.
_BATCH_WORK = 100_000
_ITEM_WORK = 20


def batches(items: Sequence[_T], stop: StopToken) -> Iterator[Sequence[_T]]:
    """Yield consecutive slices of `items`. They end early at a stop, so ask the token afterwards."""
    first = work = 0
    for end, item in enumerate(items, 1):
        work += _ITEM_WORK + (len(item.columns) if isinstance(item, Row) else 0)
        if work >= _BATCH_WORK or end == len(items):
            if stop.stopped():
                return
            yield items[first:end]
            first, work = end, 0


def each(items: Sequence[_T], stop: StopToken) -> Iterator[_T]:
    """Yield the items of `batches`, one by one."""
    return chain.from_iterable(batches(items, stop))

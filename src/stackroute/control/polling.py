"""Leaving a long Python loop when a limit comes."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from stackroute._core import StopToken

_T = TypeVar("_T")


class Stopped(Exception):
    """A limit came in the middle of a step that has no partial answer."""


def poll(stop: StopToken) -> None:
    """Raise `Stopped` if the token has fired."""
    if stop.stopped():
        raise Stopped


def polled(items: Iterable[_T], stop: StopToken) -> Iterator[_T]:
    """Yield the items, and raise `Stopped` as soon as the token has fired."""
    for item in items:
        if stop.stopped():
            raise Stopped
        yield item

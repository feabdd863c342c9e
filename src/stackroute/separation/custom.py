"""A user's own separator."""

import math
from collections.abc import Iterator

from stackroute.errors import InputError
from stackroute.separation.graph import Cut
from stackroute.separation.point import Point, Separator


class CustomCuts:
    """A user's separator, of whose cuts only the violated ones are passed on. A malformed one is an error."""

    def __init__(self, separator: Separator) -> None:
        self._separator = separator
        self.name: str = getattr(separator, "__name__", type(separator).__name__)

    def __call__(self, point: Point) -> Iterator[Cut]:
        for cut in self._separator(point) or ():
            if not isinstance(cut, Cut) or not _is_well_formed(cut, len(point.values)):
                raise InputError(
                    f"the separator {self.name} must return Cut objects with distinct arcs of the graph and "
                    "one finite coefficient for each; Graph.at_least and Graph.at_most build them"
                )
            if cut.violation(point.values) > point.wanted.violation:
                yield cut


def _is_well_formed(cut: Cut, arcs: int) -> bool:
    return (
        len(set(cut.arcs)) == len(cut.arcs) == len(cut.coefficients)
        and all(arc in range(arcs) for arc in cut.arcs)
        and all(map(math.isfinite, (*cut.coefficients, cut.lower)))
    )

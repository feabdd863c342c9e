"""TSPLIB files (Reinelt), read as points."""

from dataclasses import dataclass, field
from functools import lru_cache

from stackroute.instances.benchmarks.keyword_file import KeywordFile
from stackroute.instances.benchmarks.metrics import METRICS, Point
from stackroute.instances.benchmarks.nodes import require_consecutive
from stackroute.parsing.source import Source

POINT_KEYWORDS = (
    "DIMENSION",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
    "NODE_COORD_SECTION",
)


def coordinates(file: KeywordFile, *, first: int | None = None) -> tuple[dict[int, Point], str]:
    """The points by node number, and the name of their metric."""
    metric = file.choice("EDGE_WEIGHT_TYPE", METRICS)
    # The TSPPDL files are whole TSPLIB files under a smaller DIMENSION.
    lines = file.table("NODE_COORD_SECTION", "DIMENSION", allow_more=first is not None)[:first]
    rows = [(line, line.values("id x y")) for line in lines]
    require_consecutive([(line, node) for line, (node, _, _) in rows])
    return {int(node): (x, y) for _, (node, x, y) in rows}, metric


def read_points(source: Source, first: int) -> tuple[dict[int, Point], str]:
    points, metric = _remembered_points(_ByText(source.text, source), first)
    return dict(points), metric


@dataclass(frozen=True)
class _ByText:
    """A key that cannot go stale when the file changes."""

    text: str
    source: Source = field(compare=False)


# A suite generates many instances in a row from the first lines of one long file.
@lru_cache(maxsize=1)
def _remembered_points(file: _ByText, first: int) -> tuple[dict[int, Point], str]:
    points, metric = coordinates(KeywordFile(file.source), first=first)
    if len(points) < first:
        raise file.source.error(f"has {len(points)} nodes, but {first} are needed")
    return points, metric

"""TSPLIB files (Reinelt), read as points."""

from stackroute.instances.benchmarks.keyword_file import KeywordFile
from stackroute.instances.benchmarks.nodes import require_consecutive
from stackroute.instances.metrics import METRICS, Point
from stackroute.instances.source import Source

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
    points, metric = coordinates(KeywordFile(source), first=first)
    if len(points) < first:
        raise source.error(f"has {len(points)} nodes, but {first} are needed")
    return points, metric

"""The nodes of a TSPLIB file (Reinelt 1991), and the distances between them."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from stackroute.instances.benchmarks.edge_weights import explicit_weights
from stackroute.instances.benchmarks.keyword_file import KeywordFile
from stackroute.instances.benchmarks.metrics import (
    METRICS,
    ROUNDINGS,
    Point,
    Rounding,
    distance_matrix,
    geo_degrees,
)
from stackroute.instances.benchmarks.nodes import require_consecutive
from stackroute.parsing.source import Source
from stackroute.problem.travel import Floats

NODE_KEYWORDS = (
    *("DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"),
    *("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION"),
)


@dataclass(frozen=True)
class TsplibNodes:
    """The nodes of a file, in its order.

    Attributes:
        ids: The number or label of each node.
        points: Its coordinates. They are empty where an EXPLICIT file has none.
        metric: The EDGE_WEIGHT_TYPE.
        weights: The matrix of an EXPLICIT file.
    """

    ids: tuple[str, ...]
    points: tuple[Point, ...]
    metric: str = "EUC_2D"
    weights: Floats | None = None

    def coordinates(self) -> list[dict[str, float]]:
        """Return the coordinates of each node as fields of a `Location`. A third axis is left out."""
        if self.metric == "GEO":
            return [{"lat": lat, "lon": lon} for lat, lon in geo_degrees(np.array(self.points)).tolist()]
        return [dict(zip("xy", point, strict=False)) for point in self.points]

    def distances(self, rounding: Rounding | None = None, scale: int = 1) -> Floats:
        """Return the matrix of distances. The arguments are those of `distance_matrix`."""
        if self.weights is not None:
            with np.errstate(over="ignore"):
                return ROUNDINGS[rounding or "none"](self.weights)
        return distance_matrix(self.points, self.metric, rounding, scale)


def read_nodes(file: KeywordFile, *, first: int | None = None, numbered: bool = True) -> TsplibNodes:
    """Return the nodes of a file.

    Args:
        file: The file, split into its keywords and sections.
        first: Read no more than this many nodes. The file may then have more rows than its DIMENSION, as
            the TSPPDL files do.
        numbered: Whether the first column counts up from 0 or 1. Otherwise it holds any labels.
    """
    metric = file.choice("EDGE_WEIGHT_TYPE", (*METRICS, "EXPLICIT"))
    weights, section = None, "NODE_COORD_SECTION"
    if metric == "EXPLICIT":
        weights = explicit_weights(file)[:first, :first]
        section = section if section in file or not numbered else "DISPLAY_DATA_SECTION"
        if section not in file and numbered:
            ids = tuple(str(number + 1) for number in range(len(weights)))
            return TsplibNodes(ids, ((),) * len(ids), metric, weights)
    elif "EDGE_WEIGHT_SECTION" in file:
        raise file.line("EDGE_WEIGHT_SECTION").error(
            f"a matrix needs EDGE_WEIGHT_TYPE EXPLICIT, not {metric}"
        )
    lines = file.table(section, "DIMENSION", allow_more=first is not None)[:first]
    axes = METRICS[metric].axes if weights is None else "x y z" if len(lines[0].fields) == 4 else "x y"
    rows = [line.values(f"id {axes}") for line in lines]
    if numbered:
        require_consecutive([(line, row[0]) for line, row in zip(lines, rows, strict=True)])
    ids = tuple(
        str(int(row[0])) if numbered else line.fields[0] for line, row in zip(lines, rows, strict=True)
    )
    return TsplibNodes(ids, tuple(tuple(row[1:]) for row in rows), metric, weights)


def first_nodes(source: Source, count: int) -> TsplibNodes:
    """Return the first `count` nodes of a file, whatever else it holds. It must have that many."""
    return _cached_first_nodes(_ByText(source.text, source), count)


@dataclass(frozen=True)
class _ByText:
    """A cache key that compares files by their text, so that a changed file is read again."""

    text: str
    source: Source = field(compare=False)


# A suite generates many instances in a row from the first lines of one long file.
@lru_cache(maxsize=1)
def _cached_first_nodes(file: _ByText, count: int) -> TsplibNodes:
    nodes = read_nodes(KeywordFile(file.source), first=count)
    if len(nodes.ids) < count:
        raise file.source.error(f"has {len(nodes.ids)} nodes, but {count} are needed")
    return nodes

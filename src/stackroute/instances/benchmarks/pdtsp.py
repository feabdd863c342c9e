"""The PDTSP files of Dumitrescu, Ropke, Cordeau and Laporte."""

from stackroute.instances.benchmarks.metrics import distance_matrix
from stackroute.instances.benchmarks.nodes import Node, assemble
from stackroute.parsing.source import Line, Source
from stackroute.problem import Problem


def parse(source: Source) -> Problem:
    header, *rows = source.lines
    count = header.whole(header.values("nodes")[0], "nodes")
    if len(rows) < 2 or rows.pop().fields != ["-999"]:
        raise source.cut_short("its closing -999")
    if len(rows) != count:
        raise header.error(f"the header promises {count} nodes, but there are {len(rows)}")
    number, x, y = rows[0].values("id x y")
    nodes = [Node(rows[0], rows[0].whole(number, "id"), "depot", 0, {"x": x, "y": y}), *map(_node, rows[1:])]
    distances = distance_matrix([(node.place["x"], node.place["y"]) for node in nodes], "EUC_2D")
    return assemble(source, nodes, {"count": 1}, distances=distances)


def _node(line: Line) -> Node:
    number, x, y, kind, partner = line.values("id x y kind partner")
    if kind not in (0, 1):
        raise line.error(f"kind must be 0 for a pickup or 1 for a delivery (got {kind:g})")
    node, other = line.whole(number, "id"), line.whole(partner, "partner")
    return Node(line, node, "delivery" if kind else "pickup", other, {"x": x, "y": y})

"""The PDTSP files of Dumitrescu et al., of Renaud et al., and the PDP-X set of Pacheco et al."""

import dataclasses

from stackroute.instances.benchmarks.metrics import Rounding, distance_matrix
from stackroute.instances.benchmarks.nodes import NodeRow, assemble
from stackroute.parsing.source import Line, Source
from stackroute.problem import Problem


def parse(source: Source, rounding: Rounding | None = None) -> Problem:
    """Return the problem in a file. `rounding` replaces the rounding to the nearest whole number."""
    header, *rows = source.lines
    count = header.whole(header.values("nodes")[0], "nodes")
    if len(rows) < 2 or rows.pop().fields != ["-999"]:
        raise source.cut_short("its closing -999")
    if len(rows) != count:
        raise header.error(f"the header promises {count} nodes, but there are {len(rows)}")
    number, x, y = rows[0].values("id x y")
    nodes = [
        NodeRow(rows[0], rows[0].whole(number, "id"), "depot", 0, {"x": x, "y": y}),
        *map(_node, rows[1:]),
    ]
    # In many of Renaud's files the first column is left over from TSPLIB, and a partner is a row's number.
    by_row = [dataclasses.replace(node, id=row) for row, node in enumerate(nodes, 1)]
    if not _pair_up(nodes) and _pair_up(by_row):
        nodes = by_row
    distances = distance_matrix([(node.place["x"], node.place["y"]) for node in nodes], "EUC_2D", rounding)
    return assemble(source, nodes, {"count": 1}, distances=distances)


def _node(line: Line) -> NodeRow:
    number, x, y, kind, partner = line.values("id x y kind partner")
    if kind not in (0, 1):
        raise line.error(f"kind must be 0 for a pickup or 1 for a delivery (got {kind:g})")
    node, other = line.whole(number, "id"), line.whole(partner, "partner")
    return NodeRow(line, node, "delivery" if kind else "pickup", other, {"x": x, "y": y})


def _pair_up(nodes: list[NodeRow]) -> bool:
    """Return whether the ids are distinct, and each customer is the partner of its partner."""
    partners = {node.id: node.partner for node in nodes}
    return len(partners) == len(nodes) and all(partners.get(node.partner) == node.id for node in nodes[1:])

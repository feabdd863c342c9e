"""Li and Lim's PDPTW files."""

from stackroute.instances.benchmarks.nodes import assemble, timed_node
from stackroute.parsing.source import Source
from stackroute.problem import Problem


def parse(source: Source) -> Problem:
    header, *rows = source.lines
    # The best LIFO plans need more vehicles than the header names, and its speed is sometimes 0.
    _, capacity, _ = header.values("vehicles capacity speed")
    if not rows:
        raise source.cut_short("the depot")
    nodes = []
    for line in rows:
        number, x, y, *rest = line.values("id x y load early late service pickup delivery")
        nodes.append(timed_node(line, [number, *rest], {"x": x, "y": y}))
    return assemble(source, nodes, {"capacity": capacity}, objective="vehicles-then-cost")

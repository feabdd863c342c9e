"""Li and Lim's PDPTW files."""

from stackroute.instances.benchmarks.nodes import assemble, timed_node
from stackroute.parsing.source import Source
from stackroute.problem import Problem


def parse(source: Source, speed: float | None = None) -> Problem:
    """Return the problem in a file. Unless the caller will set a `speed`, an unusual one gets a warning."""
    header, *rows = source.lines
    # The best LIFO plans need more vehicles than the header names, and its speed is sometimes 0.
    _, capacity, stated_speed = header.values("vehicles capacity speed")
    if stated_speed not in (0, 1) and speed is None:
        header.warn(
            f"the header's speed of {stated_speed:g} is passed over, and taken as 1; "
            f"--speed {stated_speed:g} keeps it"
        )
    if not rows:
        raise source.cut_short("the depot")
    nodes = []
    for line in rows:
        number, x, y, *rest = line.values("id x y load early late service pickup delivery")
        nodes.append(timed_node(line, [number, *rest], {"x": x, "y": y}))
    return assemble(source, nodes, {"capacity": capacity}, objective="vehicles-then-cost")

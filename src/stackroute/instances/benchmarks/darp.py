"""Cordeau's, and Cordeau and Laporte's, dial-a-ride files."""

import math

from stackroute.instances.benchmarks.nodes import NodeRow, assemble
from stackroute.instances.benchmarks.ropke_cordeau import numbered_node
from stackroute.parsing.source import Source
from stackroute.problem import Problem


def parse(source: Source) -> Problem:
    """Return the problem in a file, whose header counts either the requests or their nodes."""
    header, *rows = source.lines
    fleet, count, duration, capacity, ride_time = header.values("vehicles nodes duration capacity ride-time")
    stated = header.whole(count, "nodes")
    # The depot comes first, and may be repeated at the end.
    requests = (len(rows) - 1) // 2
    if requests < 1 or stated not in (requests, 2 * requests):
        raise source.lines[-1].error(
            f"the header's {stated} is neither the number of requests nor that of their nodes, since "
            f"{len(rows)} rows follow; is the file cut short?"
        )
    nodes = [numbered_node(line, requests) for line in rows]
    vehicle: dict[str, object] = {
        "count": header.whole(fleet, "vehicles"),
        "capacity": capacity,
        "max_duration": duration,
    }
    if len(nodes) > 2 * requests + 1:
        vehicle |= {"end": str(nodes[-1].id), "window": _working_hours(nodes[0], nodes[-1])}
    if ride_time < 0:
        raise header.error(f"ride-time must not be negative (got {ride_time:g})")
    problem = assemble(source, nodes, vehicle)
    return problem.replace(requests=[item.replace(max_ride_time=ride_time) for item in problem.requests])


def _working_hours(start: NodeRow, end: NodeRow) -> tuple[float, float]:
    """Return the earliest departure and the latest return."""
    (opens, closes), (earliest, latest) = (node.window or (0, math.inf) for node in (start, end))
    if end.load or end.service:
        raise end.line.error("the closing depot must have no load or service time; is the file cut short?")
    if earliest > opens or latest > closes:
        raise end.line.error("the closing depot must neither open nor close later than the first")
    return opens, latest

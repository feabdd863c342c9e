"""Sartori and Buriol's PDPTW files, with travel times on real streets."""

from stackroute.instances.benchmarks.keyword_file import KeywordFile, numbers_of
from stackroute.instances.benchmarks.nodes import assemble, timed_node
from stackroute.parsing.source import Line, Source
from stackroute.problem import Problem
from stackroute.problem.travel import Floats

_DESCRIPTIVE = ("LOCATION", "DISTRIBUTION", "DEPOT", "TIME-WINDOW")


def parse(source: Source) -> Problem:
    """Return the problem in a file. Its matrix is both the distances and the travel times."""
    file = KeywordFile(source)
    file.refuse_all_but((*_DESCRIPTIVE, "SIZE", "ROUTE-TIME", "CAPACITY", "NODES", "EDGES"))
    if not file.has_end_mark:
        raise source.cut_short("its closing EOF")
    nodes = []
    for line in file.table("NODES", "SIZE"):
        number, lat, lon, *rest = line.values("id lat lon load early late service pickup delivery")
        nodes.append(timed_node(line, [number, *rest], {"lat": lat, "lon": lon}))
    if "ROUTE-TIME" in file and nodes[0].window and file.amount("ROUTE-TIME") < nodes[0].window[1]:
        raise file.line("ROUTE-TIME").error("a ROUTE-TIME that ends before the depot closes is not supported")
    times = [_travel_times(line, len(nodes)) for line in file.table("EDGES", "SIZE")]
    vehicle = {"capacity": file.amount("CAPACITY")}
    return assemble(source, nodes, vehicle, distances=times, objective="vehicles-then-cost")


def _travel_times(line: Line, size: int) -> Floats:
    times = numbers_of(line, "a travel time")
    if len(times) != size:
        raise line.error(f"this row of EDGES has {len(times)} entries, but SIZE is {size}")
    return times

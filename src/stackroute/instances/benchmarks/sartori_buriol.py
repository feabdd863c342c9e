"""Sartori and Buriol's PDPTW files, with travel times on real streets."""

from stackroute.instances.benchmarks.keyword_file import KeywordFile
from stackroute.instances.benchmarks.nodes import assemble, timed_node
from stackroute.parsing.number_rows import plain_numbers
from stackroute.parsing.source import Line, Source
from stackroute.problem import Problem
from stackroute.problem.travel import Floats

_DESCRIPTIVE = ("LOCATION", "DISTRIBUTION", "DEPOT", "TIME-WINDOW")


def parse(source: Source) -> Problem:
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


def _travel_times(line: Line, size: int) -> Floats | list[float]:
    plain = None if "," in line.text else plain_numbers(",".join(line.text.split()), size)
    if plain is not None and plain.min() >= 0:
        return plain
    times = [line.value(field, "a travel time") for field in line.fields]
    if len(times) != size:
        raise line.error(f"this row of EDGES has {len(times)} entries, but SIZE is {size}")
    if min(times) < 0:
        raise line.error(f"a travel time must not be negative (got {min(times):g})")
    return times

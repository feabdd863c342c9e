"""The PDPTW dialect of VRPLIB that LKH-3 reads."""

from stackroute.instances.benchmarks.keyword_file import KeywordFile
from stackroute.instances.benchmarks.metrics import distance_matrix
from stackroute.instances.benchmarks.nodes import assemble, timed_node
from stackroute.instances.benchmarks.tsplib import POINT_KEYWORDS, coordinates
from stackroute.parsing.source import Source
from stackroute.problem import Problem

_PAIRS = "PICKUP_AND_DELIVERY_SECTION"


def parse(source: Source) -> Problem:
    file = KeywordFile(source)
    file.choice("TYPE", ["PDPTW"])
    points, metric = coordinates(file)
    file.refuse_all_but((*POINT_KEYWORDS, "VEHICLES", "CAPACITY", _PAIRS, "DEPOT_SECTION"))
    nodes = []
    for line, (number, (x, y)) in zip(file.table(_PAIRS, "DIMENSION"), points.items(), strict=True):
        node = timed_node(line, line.values("id load early late service pickup delivery"), {"x": x, "y": y})
        if node.id != number:
            raise line.error(f"expected node {number}, as in NODE_COORD_SECTION (got {node.id})")
        nodes.append(node)
    if "DEPOT_SECTION" in file:
        depots = [field for line in file.section("DEPOT_SECTION") for field in line.fields if field != "-1"]
        if depots != [str(nodes[0].id)]:
            raise file.line("DEPOT_SECTION").error("the first node must be the only depot")
    return assemble(
        source,
        nodes,
        {"capacity": file.amount("CAPACITY")},
        distances=None if metric == "EXACT_2D" else distance_matrix(list(points.values()), metric),
        objective="vehicles-then-cost",
    )

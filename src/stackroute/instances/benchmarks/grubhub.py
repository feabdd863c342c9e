"""Grubhub's TSPPD files (O'Neil 2018): TSPLIB with labels for nodes, and a PRECEDENCE_SECTION of pairs."""

from stackroute.instances.benchmarks.keyword_file import KeywordFile
from stackroute.instances.benchmarks.metrics import Rounding
from stackroute.instances.benchmarks.tsplib import NODE_KEYWORDS, read_nodes
from stackroute.parsing.source import Source, quoted
from stackroute.problem import Location, Problem, Request, Vehicle, Visit

_COURIER = ("+0", "-0")


def parse(source: Source, rounding: Rounding | None = None) -> Problem:
    """Return the problem of one courier, from `+0` to `-0`. `rounding` replaces that of the file."""
    file = KeywordFile(source)
    file.refuse_all_but((*NODE_KEYWORDS, "PRECEDENCE_SECTION"))
    nodes = read_nodes(file, numbered=False)
    unpaired = dict.fromkeys(nodes.ids)
    pairs = []
    for line in file.section("PRECEDENCE_SECTION"):
        if len(line.fields) != 2:
            raise line.error(f"expected 2 nodes (pickup delivery), but found {len(line.fields)}")
        for label in line.fields:
            if label not in unpaired:
                fault = "is in two pairs" if label in nodes.ids else "is not in NODE_COORD_SECTION"
                raise line.error(f"node {quoted(label)} {fault}")
            del unpaired[label]
        pairs.append(tuple(line.fields))
    if unpaired or _COURIER not in pairs:
        missing = f"node {quoted(next(iter(unpaired)))}" if unpaired else "the courier, '+0 -0'"
        raise file.line("PRECEDENCE_SECTION").error(f"PRECEDENCE_SECTION has no pair for {missing}")
    pairs.remove(_COURIER)
    return Problem(
        locations=tuple(Location(id, **at) for id, at in zip(nodes.ids, nodes.coordinates(), strict=True)),
        requests=tuple(Request(pickup.removeprefix("+"), Visit(pickup), Visit(to)) for pickup, to in pairs),
        vehicles=(Vehicle("courier", *_COURIER, count=1),),
        distances=nodes.distances(rounding),
        name=source.name,
    )

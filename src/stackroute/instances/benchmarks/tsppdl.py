"""The TSPPDL files of Li, Lim, Oon, Qin and Tu: a `.mtc` file pairs the first nodes of a TSPLIB file."""

import re
from pathlib import Path

from stackroute.instances.benchmarks.companions import find_file
from stackroute.instances.benchmarks.keyword_file import KeywordFile
from stackroute.instances.benchmarks.metrics import Rounding
from stackroute.instances.benchmarks.nodes import NodeKind, NodeRow, assemble
from stackroute.instances.benchmarks.tsplib import NODE_KEYWORDS, first_nodes
from stackroute.parsing.source import NUMBER, Line, Source
from stackroute.problem import Compartment, Problem

_PAIRING_NAME = re.compile(r"match_(?P<base>.+)_(?P<nodes>\d+)", re.IGNORECASE)
_KINDS: dict[float, NodeKind] = {0: "delivery", 1: "pickup", 3: "depot"}


def parse(source: Source, rounding: Rounding | None = None) -> Problem:
    """Return the problem of which `source` is either file. `rounding` replaces that of the TSPLIB file."""
    if NUMBER.fullmatch(source.lines[0].fields[0]):
        pairing, base = source, Source(_find_base(source))
    else:
        pairing, base = Source(_find_pairing(source)), source
    named = _PAIRING_NAME.fullmatch(pairing.path.stem)
    file = KeywordFile(base)
    file.refuse_all_but(NODE_KEYWORDS)
    count = int(named["nodes"]) if named else file.count("DIMENSION")
    if len(pairing.lines) != count:
        raise pairing.lines[-1].error(f"expected {count} nodes, but the file has {len(pairing.lines)}")
    nodes = first_nodes(base, count)
    return assemble(
        pairing,
        [_node(line, place) for line, place in zip(pairing.lines, nodes.coordinates(), strict=True)],
        {"count": 1, "compartments": [Compartment("1", access="lifo")]},
        distances=nodes.distances(rounding),
        name=pairing.name.removeprefix("match_"),
    )


def _node(line: Line, place: dict[str, float]) -> NodeRow:
    number, kind, partner = line.values("id kind partner")
    if kind not in _KINDS:
        raise line.error(f"kind must be 1 for a pickup, 0 for a delivery or 3 for the depot (got {kind:g})")
    return NodeRow(line, line.whole(number, "id"), _KINDS[kind], line.whole(partner, "partner"), place)


def _find_base(pairing: Source) -> Path:
    named = _PAIRING_NAME.fullmatch(pairing.path.stem)
    if not named:
        raise pairing.error(
            "a pairing file must be named match_BASE_NODES.mtc, after the TSPLIB file BASE.tsp"
        )
    folder, base = pairing.path.parent, f"{named['base']}.tsp"
    places = (folder / f"{named['base']}_{named['nodes']}.tsp", folder / base, folder / "../tsplib" / base)
    for path in places:
        if found := find_file(path):
            return found
    raise pairing.error(f"needs the TSPLIB file {base}, beside it or in ../tsplib")


def _find_pairing(base: Source) -> Path:
    path = find_file(base.path.with_name(f"match_{base.path.stem}.mtc"))
    if path is None:
        raise base.error(
            "has points, but no pairing of pickups with deliveries; draw one with "
            "'stackroute generate pdtspms --tsplib FILE', or name a match_BASE_NODES.mtc file instead"
        )
    return path

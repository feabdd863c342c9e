"""The dialect of VRPLIB that LKH-3 and PyVRP read, in its types PDPTW, PDTSP and PDTSPL."""

import dataclasses
from typing import Any

from stackroute.instances.benchmarks.keyword_file import KeywordFile
from stackroute.instances.benchmarks.metrics import Rounding
from stackroute.instances.benchmarks.nodes import NodeRow, assemble, timed_node
from stackroute.instances.benchmarks.tsplib import NODE_KEYWORDS, TsplibNodes, read_nodes
from stackroute.parsing.source import Source
from stackroute.problem import Compartment, Problem
from stackroute.problem.travel import Floats

_PAIRS = "PICKUP_AND_DELIVERY_SECTION"


def parse(source: Source, rounding: Rounding | None = None, max_vehicles: int | None = None) -> Problem:
    """Return the problem in a file.

    Args:
        source: The file.
        rounding: Replaces the rounding of the file's EDGE_WEIGHT_TYPE and SCALE.
        max_vehicles: The limit that the caller will set. Without one, a fleet size that is passed over
            gets a warning.
    """
    file = KeywordFile(source)
    kind = file.choice("TYPE", ("PDPTW", "PDTSP", "PDTSPL"))
    nodes = read_nodes(file)
    file.refuse_all_but((*NODE_KEYWORDS, "VEHICLES", "CAPACITY", "SCALE", _PAIRS, "DEPOT_SECTION"))
    rows, scale = _rows(file, nodes), _scale(file, nodes.metric)
    if kind != "PDPTW":
        return _one_tour(file, kind, rows, nodes.distances(rounding, scale))
    if nodes.metric == "EUC_2D" and rounding is None and "SCALE" not in file:
        file.line("EDGE_WEIGHT_TYPE").warn(
            "EUC_2D is read as distances rounded to whole numbers, but PyVRP's PDPTW files mean them "
            "unrounded, and a plan may then be late; choose with --rounding none or --rounding nearest"
        )
    # No plan uses more vehicles than there are requests.
    if "VEHICLES" in file and 0 < (fleet := file.count("VEHICLES")) < len(rows) // 2 and max_vehicles is None:
        file.line("VEHICLES").warn(
            f"the fleet size, VEHICLES : {fleet}, is passed over, so a plan may use more vehicles; "
            f"--max-vehicles {fleet} keeps it"
        )
    is_exact = nodes.metric in ("EUC_2D", "EXACT_2D") and (rounding or nodes.metric) in ("none", "EXACT_2D")
    distances = None if is_exact else nodes.distances(rounding, scale)
    vehicle = {"capacity": file.amount("CAPACITY")}
    return assemble(source, rows, vehicle, distances=distances, objective="vehicles-then-cost")


def _rows(file: KeywordFile, nodes: TsplibNodes) -> list[NodeRow]:
    rows = []
    for line, id, place in zip(file.table(_PAIRS, "DIMENSION"), nodes.ids, nodes.coordinates(), strict=True):
        rows.append(timed_node(line, line.values("id load early late service pickup delivery"), place))
        if str(rows[-1].id) != id:
            raise line.error(f"expected node {id} (got {rows[-1].id})")
    if "DEPOT_SECTION" in file:
        depots = [field for line in file.section("DEPOT_SECTION") for field in line.fields if field != "-1"]
        if depots != [nodes.ids[0]]:
            raise file.line("DEPOT_SECTION").error("the first node must be the only depot")
    return rows


def _scale(file: KeywordFile, metric: str) -> int:
    """Return SCALE. LKH multiplies all distances and times by it, so it sets only their precision."""
    scale = file.count("SCALE") if "SCALE" in file else 1
    if scale < 1 or (scale > 1 and metric == "GEO"):
        raise file.line("SCALE").error(
            f"SCALE must be {'1 with GEO' if scale else '1 or more'} (got {scale})"
        )
    return scale


def _one_tour(file: KeywordFile, kind: str, rows: list[NodeRow], distances: Floats) -> Problem:
    """Return a PDTSP or PDTSPL. These have no capacity and no windows, whatever their files state."""
    if "VEHICLES" in file and file.count("VEHICLES") != 1:
        raise file.line("VEHICLES").error(f"a {kind} has one vehicle; for a fleet, write TYPE : PDPTW")
    loading = " --loading lifo" * (kind == "PDTSPL")
    remedy = f"to keep it, write TYPE : PDPTW and give --max-vehicles 1{loading}"
    loads = sum(max(row.load or 0, 0) for row in rows)
    if "CAPACITY" in file and file.amount("CAPACITY") < (loads or len(rows) // 2):
        file.line("CAPACITY").warn(f"a {kind} has no capacity, so CAPACITY is passed over; {remedy}")
    # No tour ends later than this, so a window that is still open then restricts nothing.
    windows = [(row.line, *row.window) for row in rows if row.window and any(row.window)]
    latest = max((early for _, early, _ in windows), default=0) + sum(row.service for row in rows)
    latest += sum(distances.max(axis=1).tolist())
    if line := next((line for line, _, late in windows if late < latest), None):
        line.warn(f"a {kind} has no time windows, so this one and any others are passed over; {remedy}")
    rows = [dataclasses.replace(row, window=None, load=row.load if loads else None) for row in rows]
    vehicle: dict[str, Any] = {"count": 1}
    if kind == "PDTSPL":
        vehicle["compartments"] = [Compartment("1", access="lifo")]
    return assemble(file.source, rows, vehicle, distances=distances)

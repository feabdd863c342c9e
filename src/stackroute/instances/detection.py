"""Telling a problem's format from its content."""

import re

from stackroute.instances.benchmarks import dtspms, ropke_cordeau
from stackroute.instances.benchmarks.keyword_file import KeywordFile
from stackroute.parsing.source import NUMBER, Source, quoted

# The formats that are numbers alone differ in the widths of their first two lines.
_BY_WIDTHS = {(1, 3): "pdtsp", (3, 3): "tsppdl", (3, 9): "li-lim", (5, 7): "ropke-cordeau"}
_VROOM_KEY = re.compile(r'"(jobs|shipments)"\s*:')
_OWN_KEY = re.compile(r'"(format|requests)"\s*:')
_ORDER_HEADING = re.compile(
    r"[,;\t|]\W{0,3}(pick.?up|delivery).?(x|lat|latitude|location)\W{0,3}[,;\t|\n]", re.IGNORECASE
)


def detect_format(source: Source) -> str:
    """Return the name of the format that a file is in, or raise an `InputError` that says what it holds."""
    is_table = source.path.suffix.lower() in (".csv", ".tsv", ".tab")
    if source.is_json and not (is_table and source.first_character == "["):
        is_vroom = not _OWN_KEY.search(source.text) and _VROOM_KEY.search(source.text)
        return "vroom" if is_vroom else "json"
    if _ORDER_HEADING.search(source.text, endpos=100_000):
        return "orders"
    first = source.lines[0]
    if NUMBER.fullmatch(first.fields[0]):
        widths = tuple(len(line.fields) for line in source.lines[:2])
        if widths == (5, 7) and ropke_cordeau.has_binding_limits(source):
            return "darp"
        if widths in _BY_WIDTHS:
            return _BY_WIDTHS[widths]
    elif _mentions(source, "NODES|ROUTE-TIME"):
        return "sartori-buriol"
    elif _mentions(source, "PICKUP_AND_DELIVERY_SECTION|TYPE *: *(PDPTW|PDTSPL?)"):
        return "vrplib"
    elif _mentions(source, "PRECEDENCE_SECTION"):
        return "grubhub"
    elif _mentions(source, "NODE_COORD_SECTION|EDGE_WEIGHT_TYPE"):
        return "dtspms" if dtspms.is_region(KeywordFile(source)) else "tsppdl"
    elif _mentions(source, r"Route *#?\d+"):
        raise source.error("holds routes, but a problem is needed here")
    if is_table:
        return "orders"
    if source.path.suffix.lower() == ".toml":
        raise source.error("is no problem by itself; name the orders, and give a fleet file with --fleet")
    raise first.error(
        f"no known format begins with {quoted(first.text)}; name one with --format to see what it expects"
    )


def _mentions(source: Source, keyword: str) -> bool:
    pattern = re.compile(rf"({keyword})\b", re.IGNORECASE)
    return any(pattern.match(line.text) for line in source.lines if line.text[0].isalpha())

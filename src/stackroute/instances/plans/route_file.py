"""Routes as papers and benchmark sites print them: node numbers, or request ids with signs."""

import re
from collections import defaultdict

from stackroute.parsing.source import Line, Source, quoted
from stackroute.problem import Plan, Problem, Route, Stop

_LABEL = re.compile(r"route\s*+#?\s*+\d*+\s*+:", re.IGNORECASE)
_SUMMARY = re.compile(r"[^\W\d][^:]*:|(cost|distance|time|vehicles|eof)\b", re.IGNORECASE)
_MINUS_SIGNS = ("-", "−", "–")


def parse(source: Source, problem: Problem) -> Plan:
    rows = [(line, re.findall(r"[^\s,;]+", text)) for line, text in _route_lines(source)]
    is_signed = any(
        word.startswith(_MINUS_SIGNS) and word not in problem.location_index
        for _, words in rows
        for word in words
    )
    meanings = _signed_requests(problem) if is_signed else _stops_by_location(problem)
    depots = {place for vehicle in problem.vehicles for place in (vehicle.start, vehicle.end)}

    def stop(line: Line, word: str) -> Stop:
        found = meanings.get(word, [])
        if len(found) == 1:
            return found[0]
        if source.encoding_doubt and not word.isascii():
            raise source.encoding_doubt.located(source.file)
        if found:
            other_way = "a JSON plan" if is_signed else "request ids, with a minus for each delivery"
            raise line.error(f"{quoted(word)} could mean any of {len(found)} stops; use {other_way}")
        if word in depots:
            raise line.error(f"the depot {quoted(word)} stands inside a route; give each route its own line")
        expected = "a request" if is_signed else "the location of a pickup or delivery"
        raise line.error(f"{quoted(word)} is not {expected} of this problem")

    routes = []
    for line, words in rows:
        for end in (0, -1):
            if words and words[end] in depots and words[end] not in meanings:
                words.pop(end)
        routes.append(Route(stops=tuple(stop(line, word) for word in words)))
    return Plan(tuple(routes))


def _route_lines(source: Source) -> list[tuple[Line, str]]:
    """With `Route 1 :` labels, what precedes the first is a heading. Without, each line is a route."""
    routes = []
    for line in source.lines:
        if label := _LABEL.match(line.text):
            routes.append((line, line.text[label.end() :]))
        elif routes and not _SUMMARY.match(line.text):
            raise line.error(f"expected a line like 'Route 1 : 4 2 3 1' (got {quoted(line.text)})")
    return routes or [(line, line.text) for line in source.lines]


def _signed_requests(problem: Problem) -> dict[str, list[Stop]]:
    meanings = defaultdict(list)
    for request in problem.requests:
        for sign in ("", "+"):
            meanings[sign + request.id].append(Stop(request.id, "pickup"))
        for sign in _MINUS_SIGNS:
            meanings[sign + request.id].append(Stop(request.id, "delivery"))
    return meanings


def _stops_by_location(problem: Problem) -> dict[str, list[Stop]]:
    meanings = defaultdict(list)
    for request in problem.requests:
        meanings[request.pickup.location].append(Stop(request.id, "pickup"))
        meanings[request.delivery.location].append(Stop(request.id, "delivery"))
    return meanings

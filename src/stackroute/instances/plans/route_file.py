"""Routes as papers and benchmark sites print them: node numbers, or request ids with signs."""

import re
from collections import defaultdict
from functools import partial

from stackroute.errors import InputError
from stackroute.parsing.source import Line, Source, quoted
from stackroute.problem import Plan, Problem, Route, Stop

_LABEL = re.compile(r"route\s*+#?\s*+\d*+\s*+:", re.IGNORECASE)
_SUMMARY = re.compile(r"[^\W\d][^:]*:|(cost|distance|time|vehicles|eof)\b", re.IGNORECASE)
_NODE_NUMBER = re.compile(r"0|[1-9][0-9]{0,8}")
_MINUS_SIGNS = ("-", "−", "–")


def parse(source: Source, problem: Problem) -> Plan:
    """Return the plan in a text file with one route a line.

    A VRPLIB solution counts the depot as 0, although its problem counts it as 1. For a problem that is
    numbered so, the reading in which pickups and deliveries pair up is taken.
    """
    rows = [(line, re.findall(r"[^\s,;]+", text)) for line, text in _route_lines(source)]
    words = [*problem.location_index, *(word for _, words in rows for word in words)]
    counts_from_one = problem.vehicles[0].start == "1" and "0" not in problem.location_index
    if not counts_from_one or not all(map(_NODE_NUMBER.fullmatch, words)):
        return _plan(source, problem, rows)
    first = rows[0][0]
    is_vrplib = "#" in first.text.partition(":")[0]
    plans: dict[int, Plan] = {}
    errors = []
    for shift in (1, 0) if is_vrplib else (0, 1):
        try:
            plans[shift] = _plan(source, problem, rows, shift)
        except InputError as error:
            errors.append(error)
    if not is_vrplib and 1 in plans and _unpaired(problem, plans[1]):
        del plans[1]
    if not plans:
        raise errors[0]
    if (
        is_vrplib
        and len(plans) == 2
        and plans[0] != plans[1]
        and _unpaired(problem, plans[0]) == _unpaired(problem, plans[1])
    ):
        first.warn(
            "the depot is taken to be node 0, as in a VRPLIB solution, but the routes fit as well if it is "
            "node 1; for that, write 'Route 1 :' without the #"
        )
    return min(plans.values(), key=partial(_unpaired, problem))


def _unpaired(problem: Problem, plan: Plan) -> int:
    """Return how many requests with two stops are on a route other than as a pickup and then a delivery."""
    actions = defaultdict(list)
    for number, route in enumerate(plan.routes):
        for stop in route.stops:
            actions[number, stop.request].append(stop.action)
    pairs = {request.id for request in problem.requests if len(request.visits) == 2}
    return sum(found != ["pickup", "delivery"] for (_, name), found in actions.items() if name in pairs)


def _plan(source: Source, problem: Problem, rows: list[tuple[Line, list[str]]], shift: int = 0) -> Plan:
    """Return the plan in which each node's number is `shift` less than its id."""
    is_signed = any(
        word.startswith(_MINUS_SIGNS) and word not in problem.location_index
        for _, words in rows
        for word in words
    )
    meanings = _signed_requests(problem) if is_signed else _stops_by_location(problem)
    depots = {place for vehicle in problem.vehicles for place in (vehicle.start, vehicle.end)}
    if shift:
        meanings = {str(int(id) - shift): stops for id, stops in meanings.items()}
        depots = {str(int(id) - shift) for id in depots if id}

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
    for line, written in rows:
        words = list(written)
        for end in (0, -1):
            if words and words[end] in depots and words[end] not in meanings:
                words.pop(end)
        routes.append(Route(stops=tuple(stop(line, word) for word in words)))
    return Plan(tuple(routes))


def _route_lines(source: Source) -> list[tuple[Line, str]]:
    """Return each route's line and text. With `Route 1 :` labels, what precedes the first is a heading."""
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
        if request.pickup:
            meanings[request.pickup.location].append(Stop(request.id, "pickup"))
        if request.delivery:
            meanings[request.delivery.location].append(Stop(request.id, "delivery"))
    return meanings

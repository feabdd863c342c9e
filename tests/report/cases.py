"""Plans that are written out, so that no test of the report waits for a solver."""

from stackroute import Compartment, Location, Plan, Problem, Request, Result, Route, Stop, Vehicle, Visit
from stackroute.problem import Milestone

HOSTILE_NAMES = [
    "<script>window.ran = 1</script>",
    '"><img src=x onerror="window.ran = 1">',
    "</script><!-- {{ 7 * 7 }} $x^$ &amp;",
    "=1+1",
]


def route(vehicle, *stops):
    """A request's first mention is its pickup. A pair also names the compartment."""
    seen, made = set(), []
    for stop in stops:
        name, part = (stop, None) if isinstance(stop, str) else stop
        made.append(Stop(name, "delivery" if name in seen else "pickup", part))
        seen.add(name)
    return Route(vehicle, made)


def line_case(names="ABCD", **fields):
    """On a line. The first delivery rehandles two items; a second vehicle serves D; E is unserved."""
    a, b, c, d = names
    places = [Location(f"at {name}", x, 0) for x, name in enumerate(["depot", *names], 0)]
    depot, one, two, three, four = (place.id for place in places)
    requests = [
        Request(a, Visit(one, (10, 20), 2), Visit(four, (30, 40), 1), size=0.1, weight=5, goods=b),
        Request(b, two, one, size=0.2),
        Request(c, three, two, size=2),
        Request(d, one, two),
        Request("E", three, four, size=99),
    ]
    parts = [Compartment(c, access="rehandle"), Compartment("spare", min_capacity=1, access="lifo")]
    vehicles = [
        Vehicle(d, depot, capacity=5, rehandle_time=10, compartments=parts, count=1),
        Vehicle("van", depot, end=None, capacity=5),
    ]
    routes = [route(d, (a, c), (b, c), (c, c), a, b, c), route("van", d, d)]
    result = Result(
        "feasible",
        routes=routes,
        unserved=["E"],
        reasons=[f"{a} is no reason"],
        bound=9,
        gap=0.25,
        seconds=2,
        method="heuristic",
        history=[Milestone(0.5, 20, 2), Milestone(1, 12, 2, 6)],
    )
    return Problem(places, requests, vehicles, name=a, **fields), result


def shuttle_case(places, **fields):
    """One request for each place but the first, carried straight back to it."""
    depot, *others = (place.id for place in places)
    requests = [Request(f"r{index}", name, depot) for index, name in enumerate(others)]
    plan = Plan([route("van", *(request.id for request in requests for _ in "pd"))])
    return Problem(places, requests, [Vehicle("van", depot)], **fields), plan

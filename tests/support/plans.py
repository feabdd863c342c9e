"""Problems and plans written briefly, and seeded random stop orders."""

from stackroute.problem import Plan, Problem, Route, Stop


def route(text, vehicle=None):
    """`"A B:left -B@7 -A/B,C"`: a minus is a delivery; then compartment, start and rehandled items."""
    stops = []
    for word in text.split():
        word, slash, moved = word.partition("/")
        word, _, start = word.partition("@")
        word, _, compartment = word.partition(":")
        stops.append(
            Stop(
                word.removeprefix("-"),
                "delivery" if word.startswith("-") else "pickup",
                compartment or None,
                float(start) if start else None,
                tuple(filter(None, moved.split(","))) if slash else None,
            )
        )
    return Route(vehicle, stops)


def plan(*routes):
    return Plan([route(each) if isinstance(each, str) else each for each in routes])


def random_order(rng, items, eagerness=0.6):
    """(item, is pickup) pairs with each pickup before its delivery."""
    waiting, aboard, order = rng.sample(list(items), len(items)), [], []
    while waiting or aboard:
        if waiting and (not aboard or rng.random() < eagerness):
            aboard.append(waiting.pop())
            order.append((aboard[-1], True))
        else:
            order.append((aboard.pop(rng.randrange(len(aboard))), False))
    return order


def bare_route(problem, order, vehicle=None):
    stops = [Stop(problem.requests[item].id, "pickup" if up else "delivery") for item, up in order]
    return Route(vehicle, stops)


def on_a_line(requests=None, *, vehicles=({},), holds=None, incompatible=(), **options):
    """A goes from 1 to 3 and B from 2 to 4; C, D and E, if named, lie at the depot, 0.

    `requests` maps ids to their fields; `holds` gives every vehicle compartments c0, c1, ...
    """
    ends = {"A": ("1", "3"), "B": ("2", "4")}
    items = []
    for name, fields in (requests or {"A": {}, "B": {}}).items():
        pickup, delivery = ends.get(name, ("0", "0"))
        visits = {
            "pickup": {"location": pickup, **fields.get("pickup", {})},
            "delivery": {"location": delivery, **fields.get("delivery", {})},
        }
        items.append({"id": name, **fields, **visits})
    compartments = [{"id": f"c{index}", **fields} for index, fields in enumerate(holds or ())]
    return Problem(
        [{"id": str(x), "x": x, "y": 0} for x in range(5)],
        items,
        [{"id": f"v{i}", "start": "0", "compartments": compartments, **v} for i, v in enumerate(vehicles)],
        incompatible=incompatible,
        **options,
    )


def due(time):
    return {"delivery": {"window": (0, time)}}


LIFO = {"access": "lifo"}
REHANDLE = {"access": "rehandle"}
PREVENTIVE = {"access": "rehandle-preventive"}

"""Plans written briefly, and seeded random stop orders."""

from stackroute.problem import Plan, Route, Stop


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

"""Seeded working days in a region that takes 80 minutes to cross. Times and distances are whole seconds."""

import random

import numpy as np

from stackroute import Break, Location, Problem, Request, Vehicle, Visit

HOUR = 3600
RULES = ("breaks", "duration", "setup")
KINDS = ("shipments", "mixed")
_OPENS, _CLOSES = 6 * HOUR, 19 * HOUR
_SIDE = 4800


def day(
    stops: int, seed: int, rules: tuple[str, ...] = RULES, kind: str = "shipments", *, shared: bool = True
) -> Problem:
    """Return a day on which every request can be served. The rules change nothing else about it.

    Args:
        stops: The number of pickups and deliveries.
        seed: The seed of its random choices.
        rules: Some of `RULES`: lunch and an afternoon break, routes of at most nine hours, and setup times.
        kind: `shipments` have a pickup and a delivery. If `mixed`, half of the stops are deliveries from the
            depot or collections for it.
        shared: Whether about a third of the stops lie at the place of another, where setup counts once.
    """
    rng = random.Random(f"{stops} {seed} {kind}")
    towns = [(rng.uniform(0.1, 0.9) * _SIDE, rng.uniform(0.1, 0.9) * _SIDE) for _ in range(8)]
    points = [(_SIDE / 2, _SIDE / 2)]

    def visit(opens: int, hours: int) -> Visit:
        x, y = rng.choice(towns)
        point = rng.choice(
            [(rng.gauss(x, 250), rng.gauss(y, 250)), (rng.uniform(0, _SIDE), rng.uniform(0, _SIDE))]
        )
        other, repeats = rng.randrange(len(points)), rng.random() < 1 / 3
        if not (shared and repeats and other):
            other = len(points)
            points.append(point)
        service, setup = 60 * rng.randint(2, 10), 60 * rng.randint(3, 10)
        return Visit(str(other), (opens, opens + hours * HOUR), service, setup=setup * ("setup" in rules))

    requests = []
    pairs = stops // 2 if kind == "shipments" else stops // 4
    for number in range(pairs):
        ready = 900 * rng.randint(4 * 7, 4 * 12)
        ends = visit(ready, rng.randint(2, 4)), visit(ready + 900 * rng.randint(6, 10), rng.randint(2, 3))
        requests.append(Request(str(number), *ends, size=rng.randint(1, 8)))
    for number in range(pairs, stops - pairs):
        end = "pickup" if rng.random() < 0.3 else "delivery"
        stop = visit(900 * rng.randint(4 * 7, 4 * 13), rng.randint(2, 4))
        requests.append(Request(str(number), **{end: stop}, size=rng.randint(1, 4)))
    breaks = [Break((11.5 * HOUR, 13.5 * HOUR), 2700), Break((15 * HOUR, 16.5 * HOUR), 900)]
    fleet = Vehicle(
        "van",
        "0",
        count=stops // 4 + 2,
        window=(_OPENS, _CLOSES),
        fixed_cost=2 * HOUR,
        capacity=30,
        max_duration=9 * HOUR if "duration" in rules else None,
        breaks=breaks if "breaks" in rules else [],
    )
    places = np.array(points)
    distances = np.ceil(np.linalg.norm(places[:, None] - places, axis=2))
    locations = [Location(str(index), round(x), round(y)) for index, (x, y) in enumerate(points)]
    return Problem(locations, requests, [fleet], distances=distances, name=f"{kind}-{stops}-{seed}")

"""A livestock trailer: two decks with one ramp each, and animals that never come off before their stop."""

from stackroute import Compartment, Location, Problem, Request, Vehicle, solve

places = {
    "yard": (0, 0),
    "hill": (10, 2),
    "brook": (20, 0),
    "mill": (30, 3),
    "fair": (40, 0),
    "barn": (50, 4),
}
decks = [Compartment(name, capacity=30, access="lifo") for name in ("lower", "upper")]
problem = Problem(
    locations=[Location(name, x, y) for name, (x, y) in places.items()],
    requests=[
        Request("ewes", "hill", "fair", size=18),
        Request("lambs", "brook", "barn", size=10),
        Request("rams", "mill", "fair", size=6),
    ],
    vehicles=[Vehicle("trailer", "yard", end=None, count=1, compartments=decks)],
)
result = solve(problem)

print(result.status, round(result.cost, 1))
for stop in result.routes[0].stops:
    print(f"{stop.action:8} {stop.request:5} {stop.compartment} deck")

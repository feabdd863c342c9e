"""A car carrier: a car in the way is driven off and on again, which takes 10 minutes."""

from stackroute import Compartment, Location, Problem, Request, Vehicle, Visit, solve

deck = Compartment("deck", capacity=3, access="rehandle")
problem = Problem(
    locations=[
        Location(name, x, 0) for name, x in {"port": 0, "plant": 30, "dealer": 60, "rental": 90}.items()
    ],
    requests=[
        Request("coupe", Visit("port", (0, 10)), Visit("dealer", (0, 70))),
        Request("van", Visit("plant", (20, 40)), Visit("rental", (0, 105))),
    ],
    vehicles=[Vehicle("carrier", "port", rehandle_time=10, compartments=[deck])],
)
result = solve(problem)

print(result.status, result.cost)
for stop in result.routes[0].stops:
    moved = (
        f", moving {', '.join(stop.rehandled)} for {stop.rehandle_time:g} minutes" if stop.rehandled else ""
    )
    print(f"{stop.start:3g} {stop.action} of {stop.request}{moved}")

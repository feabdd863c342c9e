"""A refrigerated truck: a bulkhead, set before the route, shares 18 pallet places between two zones."""

from stackroute import Compartment, Location, Problem, Request, Vehicle, solve

zones = [
    Compartment("freezer", capacity=12, min_capacity=4, accepts=["frozen"]),
    Compartment("chiller", capacity=14, min_capacity=4, accepts=["fresh"]),
]
problem = Problem(
    locations=[Location("depot", 0, 0), Location("dairy", 8, 6), Location("shop", 20, 0)],
    requests=[
        Request("peas", "depot", "shop", size=7, goods="frozen"),
        Request("fruit", "depot", "dairy", size=9, goods="fresh"),
        Request("milk", "dairy", "shop", size=11, goods="fresh"),
    ],
    vehicles=[Vehicle("truck", "depot", count=1, capacity=18, compartments=zones)],
)
result = solve(problem)

print(result.status, round(result.cost, 1))
print(result.routes[0].compartment_sizes)

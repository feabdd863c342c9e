"""A fuel tanker: three fixed tanks, in none of which two grades may meet."""

from stackroute import Compartment, Location, Problem, Request, Vehicle, solve

tanks = [Compartment("front", 12_000), Compartment("middle", 8_000), Compartment("rear", 6_000)]
incompatible = [("diesel", "petrol"), ("diesel", "kerosene"), ("petrol", "kerosene")]
problem = Problem(
    locations=[Location("refinery", 0, 0), Location("town", 30, 10), Location("airfield", 35, -10)],
    requests=[
        Request("town diesel", "refinery", "town", size=7_000, goods="diesel"),
        Request("town petrol", "refinery", "town", size=7_500, goods="petrol"),
        Request("airfield diesel", "refinery", "airfield", size=4_000, goods="diesel"),
        Request("jet fuel", "refinery", "airfield", size=5_000, goods="kerosene"),
    ],
    vehicles=[Vehicle("tanker", "refinery", count=1, compartments=tanks)],
    incompatible=incompatible,
)
result = solve(problem)

print(result.status, round(result.cost, 1))
for stop in result.routes[0].stops:
    if stop.action == "pickup":
        print(f"{stop.compartment:6} {stop.request}")

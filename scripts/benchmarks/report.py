"""The size of the HTML report, which must stay under 3 MB for 500 requests."""

import argparse
import random
import sys
import time

import stackroute
from stackroute import Compartment, Location, Problem, Request, Vehicle, Visit
from stackroute.problem.clock import Clock
from stackroute.report import html_report

LIMIT = 3_000_000


def fleet_day(requests: int) -> Problem:
    """What makes a page large: dates, windows, weights, goods, walls and rehandling."""
    rng = random.Random(0)
    places = [Location("Depot", lat=52.0, lon=5.0)]

    def visit(opens: int) -> Visit:
        lat, lon = rng.uniform(51.8, 52.2), rng.uniform(4.6, 5.4)
        places.append(Location(f"Customer {len(places)}", lat=lat, lon=lon))
        return Visit(places[-1].id, (opens, opens + 120), 5)

    def order(number: int) -> Request:
        opens, size = 15 * rng.randint(26, 54), rng.randint(1, 3)
        goods = rng.choice(["frozen", "chilled", "dry"])
        return Request(f"ORD-{number:05}", visit(opens), visit(opens + 90), size, 250 * size, goods)

    orders = [order(number) for number in range(1, requests + 1)]
    lanes = [Compartment(name, 10, access="rehandle") for name in ("left", "right")]
    reefer = Vehicle("Reefer", "Depot", fixed_cost=100, capacity=14, rehandle_time=1.5, compartments=lanes)
    return Problem(
        places,
        orders,
        [reefer],
        incompatible=[("frozen", "dry")],
        clock=Clock("%Y-%m-%d %H:%M", "2027-03-01"),
        name="A fleet with dates, walls and rehandling",
    )


def one_route(requests: int) -> Problem:
    """Everything on board at once, and only a matrix to draw from."""
    problem = stackroute.read("R00", requests=requests)
    places = [Location(place.id) for place in problem.locations]
    return problem.replace(locations=places, name="One route, three stacks, no coordinates")


def main() -> None:
    """Run `scripts/benchmark report`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=500)
    requests = parser.parse_args().requests
    sizes = []
    for problem in (fleet_day(requests), one_route(requests)):
        result = stackroute.solve(problem, method="heuristic", iterations=20)
        if result.plan is None:
            sys.exit(f"{problem.name}: no plan was found")
        started = time.process_time()
        sizes.append(len(html_report(problem, result).encode()))
        seconds = time.process_time() - started
        print(f"{problem.name}: {sizes[-1] / 1e6:.2f} MB in {seconds:.2f} CPU s")
    sys.exit(max(sizes) >= LIMIT)

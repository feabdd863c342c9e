"""PyVRP 0.14 with its default settings. Reads a task on standard input and prints routes, both as JSON."""

import json
import sys
import warnings

import numpy as np
import pyvrp


def solve(task):
    """Return the routes as lists of nodes, or `None` if none were found."""
    windows, services, sizes = task["windows"], task["services"], task["sizes"]

    def end(node):
        return (*windows[node], services[node])

    shipments = [
        pyvrp.Shipment(2 * r + 1, 2 * r + 2, *end(2 * r + 1), *end(2 * r + 2), amount=[size])
        for r, size in enumerate(sizes)
    ]
    opens, closes = windows[0]
    fleet = pyvrp.VehicleType(
        len(sizes), [task["capacity"]], fixed_cost=task["fixed_cost"], tw_early=opens, tw_late=closes
    )
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in windows],
        clients=[],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[fleet],
        distance_matrices=[np.array(task["distances"])],
        duration_matrices=[np.array(task["durations"])],
        shipments=shipments,
    )
    best = pyvrp.solve(
        data, pyvrp.stop.MaxRuntime(task["seconds"]), seed=task["seed"], collect_stats=False
    ).best
    if not best.is_feasible():
        return None
    return [
        [2 * step.idx + (1 if step.is_pickup() else 2) for step in route.schedule() if step.is_shipment()]
        for route in best.routes()
    ]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    json.dump(solve(json.load(sys.stdin)), sys.stdout)

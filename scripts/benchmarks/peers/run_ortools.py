"""OR-Tools routing with its LIFO policy. Reads a task on standard input and prints routes, both as JSON."""

import json
import sys

from ortools.constraint_solver import pywrapcp, routing_enums_pb2


def build(task):
    """Return the routing model. Matrices are registered as data, so the search never calls Python."""
    windows, sizes = task["windows"], task["sizes"]
    manager = pywrapcp.RoutingIndexManager(len(windows), len(sizes), 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(task["distances"]))
    model.SetFixedCostOfAllVehicles(task["fixed_cost"])
    loads = [0, *(sign * size for size in sizes for sign in (1, -1))]
    model.AddDimension(model.RegisterUnaryTransitVector(loads), 0, task["capacity"], True, "load")
    times = [
        [service + leg for leg in row]
        for service, row in zip(task["services"], task["durations"], strict=True)
    ]
    horizon = windows[0][1]
    model.AddDimension(model.RegisterTransitMatrix(times), horizon, horizon, False, "time")
    clock = model.GetDimensionOrDie("time")
    for node in range(1, len(windows)):
        clock.CumulVar(manager.NodeToIndex(node)).SetRange(*windows[node])
    for node in range(1, len(windows), 2):
        pickup, delivery = manager.NodeToIndex(node), manager.NodeToIndex(node + 1)
        model.AddPickupAndDelivery(pickup, delivery)
        model.solver().Add(model.VehicleVar(pickup) == model.VehicleVar(delivery))
        model.solver().Add(clock.CumulVar(pickup) <= clock.CumulVar(delivery))
    model.SetPickupAndDeliveryPolicyOfAllVehicles(pywrapcp.RoutingModel.PICKUP_AND_DELIVERY_LIFO)
    return manager, model


def solve(task):
    """Return the routes as lists of nodes, or `None` if none were found."""
    manager, model = build(task)
    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    settings.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    settings.time_limit.FromMilliseconds(round(1000 * task["seconds"]))
    solution = model.SolveWithParameters(settings)
    if solution is None:
        return None
    routes = []
    for vehicle in range(model.vehicles()):
        nodes, index = [], model.Start(vehicle)
        while not model.IsEnd(index := solution.Value(model.NextVar(index))):
            nodes.append(manager.IndexToNode(index))
        routes.append(nodes)
    return [nodes for nodes in routes if nodes]


if __name__ == "__main__":
    json.dump(solve(json.load(sys.stdin)), sys.stdout)

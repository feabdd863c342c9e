"""A plain OR-Tools CP-SAT model of the double TSP with multiple stacks.

It runs under the peer's own Python: one instance as JSON on standard input, one result on standard output.
"""

import itertools
import json
import sys
import time

import ortools
from ortools.sat.python import cp_model


def add_tour(model: cp_model.CpModel, distances: list[list[int]]) -> tuple[cp_model.LinearExprT, list]:
    """A circuit from node 0. Returns its length and the position of each node."""
    nodes = range(len(distances))
    position = [model.new_int_var(0, len(nodes) - 1 if node else 0, "") for node in nodes]
    arcs = [(a, b, model.new_bool_var("")) for a, b in itertools.permutations(nodes, 2)]
    model.add_circuit(arcs)
    for a, b, used in arcs:
        if b:
            model.add(position[b] == position[a] + 1).only_enforce_if(used)
    return sum(distances[a][b] * used for a, b, used in arcs), position


def solve(instance: dict) -> dict:
    """Return the best tours and stacks, with the bound and the time."""
    started = time.perf_counter()
    model = cp_model.CpModel()
    pickup_length, picked = add_tour(model, instance["pickup"])
    delivery_length, delivered = add_tour(model, instance["delivery"])
    items, stacks = range(1, len(picked)), range(instance["stacks"])
    on_stack = {(item, stack): model.new_bool_var("") for item in items for stack in stacks}
    for item in items:
        model.add_exactly_one(on_stack[item, stack] for stack in stacks)
    for stack in stacks:
        model.add(sum(on_stack[item, stack] for item in items) <= instance["stack_capacity"])
    for a, b in itertools.combinations(items, 2):
        a_first = model.new_bool_var("")
        model.add(picked[a] < picked[b]).only_enforce_if(a_first)
        model.add(picked[a] > picked[b]).only_enforce_if(~a_first)
        for stack in stacks:
            together = [on_stack[a, stack], on_stack[b, stack]]
            model.add(delivered[a] > delivered[b]).only_enforce_if([a_first, *together])
            model.add(delivered[a] < delivered[b]).only_enforce_if([~a_first, *together])
    model.minimize(pickup_length + delivery_length)

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = instance["workers"]
    solver.parameters.max_time_in_seconds = instance["time_limit"]
    solver.parameters.random_seed += instance.get("seed", 0)
    status = solver.solve(model)
    seconds = time.perf_counter() - started
    placed = items if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else ()
    return {
        "proved": status == cp_model.OPTIMAL,
        "cost": solver.objective_value if placed else None,
        "bound": solver.best_objective_bound,
        "seconds": seconds,
        "pickup": sorted(placed, key=lambda item: solver.value(picked[item])),
        "delivery": sorted(placed, key=lambda item: solver.value(delivered[item])),
        "stack_of": [next(k for k in stacks if solver.value(on_stack[item, k])) for item in placed],
        "version": ortools.__version__,
    }


if __name__ == "__main__":
    json.dump(solve(json.load(sys.stdin)), sys.stdout)

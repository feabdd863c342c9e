"""How soon a large problem has a first plan, and how much memory its run takes."""

import math
import random
from functools import partial
from pathlib import Path
from typing import Any

from stackroute import read
from stackroute.bench import Instance, RunRow
from stackroute.problem import Compartment, Location, Problem, Request, Vehicle, Visit

GENERATED = 5000


def instances(data: Path) -> dict[float, list[Instance]]:
    """Return the instances, by the seconds that a run lasts."""
    files, rules = sorted((data / "benchmarks" / "li-lim" / "1000").glob("*.txt")), ("free", "lifo")
    return {
        3.0: [
            Instance(f"{file.stem} {rule}", partial(read, file, loading=rule))
            for file in files
            for rule in rules
        ],
        20.0: [Instance(f"generated {rule}", partial(generated, GENERATED, rule)) for rule in rules],
    }


def generated(requests: int, loading: str) -> Problem:
    """Uniform places around a central depot, with windows of two hours in a day of twenty."""
    rng = random.Random(0)
    places = [Location(str(i), rng.uniform(-100, 100), rng.uniform(-100, 100)) for i in range(2 * requests)]
    items = []
    for origin, target in zip(places[::2], places[1::2], strict=True):
        ready = rng.uniform(150, 600)
        due = ready + math.dist((origin.x, origin.y), (target.x, target.y)) + rng.uniform(0, 60)
        ends = Visit(origin.id, (ready, ready + 120), 5), Visit(target.id, (due, due + 120), 5)
        items.append(Request(origin.id, *ends, size=rng.randint(5, 40)))
    hold = [Compartment("hold", access=loading)]
    fleet = Vehicle("truck", "depot", window=(0, 1200), capacity=200, compartments=hold)
    return Problem([Location("depot", 0, 0), *places], items, [fleet], objective="vehicles-then-cost")


def figures(row: RunRow, problem: Problem) -> dict[str, Any]:
    """Return what the results file keeps of a run."""
    plans = [milestone.seconds for milestone in row.result().history if milestone.cost is not None]
    return {
        "requests": len(problem.requests),
        "first_plan_seconds": round(row.statistics["load_seconds"] + plans[0], 2) if plans else None,
        "megabytes": round(row.megabytes),
        "vehicles": row.vehicles,
        "cost": row.cost,
    }

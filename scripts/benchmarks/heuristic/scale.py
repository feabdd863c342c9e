"""How soon a large problem has a first plan, and how much memory its run takes."""

import math
import multiprocessing
import random
import time
from pathlib import Path
from typing import Any

from stackroute import read, solve
from stackroute.problem import Compartment, Location, Problem, Request, Vehicle, Visit

GENERATED = 5000


def cases(data: Path) -> dict[str, tuple[Path | None, str, float]]:
    """By name: the file or `None` to generate, the loading rule, and the seconds that the run lasts."""
    files = sorted((data / "benchmarks" / "li-lim" / "1000").glob("*.txt"))
    found = {f"{file.stem} {rule}": (file, rule, 3.0) for file in files for rule in ("free", "lifo")}
    return found | {f"generated {rule}": (None, rule, 20.0) for rule in ("free", "lifo")}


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


def measure(file: Path | None, loading: str, seconds: float, seed: int) -> dict[str, Any]:
    """In a process of its own, so that the peak is this run's."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_measure, (file, loading, seconds, seed))


def _measure(file: Path | None, loading: str, seconds: float, seed: int) -> dict[str, Any]:
    started = time.perf_counter()
    problem = generated(GENERATED, loading) if file is None else read(file, loading=loading)
    plans: list[float] = []

    def note(progress: Any) -> None:
        if progress.cost is not None:
            plans.append(time.perf_counter() - started)

    result = solve(problem, method="heuristic", time_limit=seconds, seed=seed, progress=note)
    # Unlike `getrusage`, this peak does not start from that of the parent process.
    peak = Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]
    return {
        "requests": len(problem.requests),
        "first_plan_seconds": round(plans[0], 2) if plans else None,
        "megabytes": round(int(peak) * 1024 / 1e6),
        "vehicles": result.vehicles,
        "cost": result.cost,
    }

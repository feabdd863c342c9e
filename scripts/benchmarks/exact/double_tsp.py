"""Classes of R00-R19, against their known optima and against CP-SAT."""

import json
import statistics
import subprocess
import sys
from argparse import Namespace
from pathlib import Path

from benchmarks.exact.runs import Result, compare, reference, solve_with_m3, summary

import stackroute

Classes = list[tuple[int, int]]


def alone(options: Namespace, classes: Classes, instances: int) -> None:
    for stacks, capacity in classes:
        results = [_prove(options, f"R{number:02}", stacks, capacity) for number in range(instances)]
        print(f"{stacks} x {capacity}: {summary(results)}")


def against_cpsat(options: Namespace, classes: Classes, instances: int) -> None:
    """A CP-SAT run that meets its limit counts as that limit, so the ratio is then a lower bound."""
    everything = []
    for stacks, capacity in classes:
        pairs = []
        for name in (f"R{number:02}" for number in range(instances)):
            ours, peer = _prove(options, name, stacks, capacity), _cpsat(options, name, stacks, capacity)
            print(
                f"  CP-SAT: {'optimal' if peer['proved'] else 'stopped'} in {peer['seconds']:.2f} s",
                flush=True,
            )
            if peer["proved"] and ours["status"] == "optimal" and peer["cost"] != ours["cost"]:
                sys.exit(f"{name}: CP-SAT proves {peer['cost']}, and we prove {ours['cost']}")
            pairs.append((ours, peer))
        _report(f"{stacks} x {capacity}", pairs)
        everything += pairs
    if len(classes) > 1:
        _report("all", everything)


def every_formulation_and_backend(options: Namespace) -> None:
    flags = f"--requests 8 --stacks 2 --backend scip,gurobi,highs,pulp --time-limit {options.time_limit}"
    compare("R00", "R01", "R02", *flags.split(), "--runs", options.out / "pairs.csv")


def _prove(options: Namespace, name: str, stacks: int, capacity: int) -> Result:
    shape = {"requests": stacks * capacity, "stacks": stacks, "stack_capacity": capacity}
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in shape.items()]
    result = solve_with_m3(options, f"{name} {stacks} x {capacity}", name, *flags)
    (known,) = (
        float(row["cost"])
        for row in reference(options, "dtspms.csv")
        if row["instance"] == name and all(int(row[key]) == value for key, value in shape.items())
    )
    if not result["bound"] <= known <= result["cost"]:
        sys.exit(f"{name}: the known optimum {known:g} contradicts our result")
    return result


def _cpsat(options: Namespace, name: str, stacks: int, capacity: int) -> Result:
    problem = stackroute.read(name, requests=stacks * capacity)
    instance = {"stacks": stacks, "stack_capacity": capacity, "time_limit": options.peer_limit, "workers": 1}
    for end in ("pickup", "delivery"):
        places = [
            problem.vehicles[0].start,
            *(getattr(request, end).location for request in problem.requests),
        ]
        indices = [problem.location_index[place] for place in places]
        instance[end] = [problem.distance(origin, indices).astype(int).tolist() for origin in indices]
    command = [options.peer_python, Path(__file__).with_name("cpsat_peer.py")]
    return json.loads(subprocess.check_output(command, input=json.dumps(instance), text=True))


def _report(label: str, pairs: list[tuple[Result, Result]]) -> None:
    ours, peers = zip(*pairs, strict=True)
    our_mean, peer_mean = (
        statistics.geometric_mean(run["seconds"] for run in runs) for runs in (ours, peers)
    )
    print(f"{label}: {summary(list(ours))}")
    print(
        f"{label}: CP-SAT proved {sum(peer['proved'] for peer in peers)}, geometric mean {peer_mean:.2f} s,",
        f"ratio {peer_mean / our_mean:.1f}",
        flush=True,
    )

"""Random VROOM inputs: pyvroom at its deepest exploration, against us in its time or one second.

Both solutions are validated and ranked by a replay of the input. It needs the extra `peers`.
"""

import argparse
import json
import math
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import stackroute
from benchmarks.peers.run_pyvroom import solve as solve_by_pyvroom
from benchmarks.vroom_inputs.inputs import Json, random_input
from benchmarks.vroom_inputs.replay import IllegalSolutionError, Rank, replay
from stackroute.instances import vroom_json

_OUTCOMES = ("better", "equal", "worse", "failed")


class Comparison(NamedTuple):
    """How we did on one input. `detail` has both ranks, or what went wrong."""

    seed: int
    outcome: str
    detail: str
    is_proved: bool = False
    peer_seconds: float = 0.0


def legal_input(seed: int, least: int, most: int) -> Json:
    """Return a random input, without its steps if VROOM would refuse them."""
    document = random_input(seed, least, most)
    if "steps" in document["vehicles"][0]:
        try:
            solve_by_pyvroom(document, exploration=0)
        except Exception as error:
            if "vehicle" not in str(error):
                raise
            del document["vehicles"][0]["steps"]
    return document


def compare(seed: int, least: int, most: int, seconds: float) -> Comparison:
    """Solve one input with both, each on one thread. Our time includes reading the file."""
    document = legal_input(seed, least, most)
    started = time.monotonic()
    theirs = solve_by_pyvroom(document)
    peer_seconds = time.monotonic() - started
    try:
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder) / "input.json").write_text(json.dumps(document))
            deadline = time.monotonic() + max(peer_seconds, seconds)
            problem = stackroute.read(path, strict=True)
        has_penalties = any(request.penalty is not None for request in problem.requests)
        left = max(deadline - time.monotonic(), 0.01)
        result = stackroute.solve(problem, time_limit=left, allow_unserved=not has_penalties)
        ours = json.loads(vroom_json(problem, result))
        if ours["code"]:
            return Comparison(seed, "failed", ours["error"])
        ranks = replay(document, ours), replay(document, theirs)
    except (stackroute.StackrouteError, IllegalSolutionError) as error:
        return Comparison(seed, "failed", f"{type(error).__name__}: {error}")
    detail = f"ours, {result.status}, {_text(ranks[0], ours)}; pyvroom {_text(ranks[1], theirs)}"
    if not math.isclose(ranks[0].cost, result.cost - result.cost_parts.get("penalties", 0), abs_tol=0.01):
        return Comparison(seed, "failed", f"our cost is not that of the replay: {detail}")
    outcome = "equal" if ranks[0] == ranks[1] else "better" if ranks[0] < ranks[1] else "worse"
    return Comparison(seed, outcome, detail, result.status == "optimal", peer_seconds)


def _text(rank: Rank, solution: Json) -> str:
    cost = f"cost {float(rank.cost):.2f} (reported {solution['summary']['cost']})"
    return f"priority {-rank.minus_priority}, {-rank.minus_tasks} tasks, {cost}"


def main() -> int:
    """Run `scripts/benchmark vroom-inputs`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--inputs", type=int, default=200, help="how many seeds, from 0 on")
    parser.add_argument("--seeds", type=int, nargs="+", help="only these seeds")
    parser.add_argument("--tasks", type=int, nargs=2, default=[5, 60], metavar=("LEAST", "MOST"))
    parser.add_argument("--seconds", type=float, default=1, help="our time, unless pyvroom takes longer")
    parser.add_argument("--jobs", type=int, default=1, help="inputs at a time")
    options = parser.parse_args()
    one = partial(compare, least=options.tasks[0], most=options.tasks[1], seconds=options.seconds)
    rows = []
    with ProcessPoolExecutor(options.jobs) as pool:
        for row in pool.map(one, options.seeds or range(options.inputs)):
            rows.append(row)
            if options.seeds or row.outcome in ("worse", "failed"):
                print(f"seed {row.seed}, {row.outcome}: {row.detail}", flush=True)
    counts = Counter(row.outcome for row in rows)
    print(", ".join(f"{counts[outcome]} {outcome}" for outcome in _OUTCOMES), end="; ")
    print(f"{sum(row.is_proved for row in rows)} proved optimal")
    print(f"pyvroom took at most {max(row.peer_seconds for row in rows):.2f} s")
    bad = [str(row.seed) for row in rows if row.outcome in ("worse", "failed")]
    if bad:
        print(f"worse or failed: --seeds {' '.join(bad)}")
    return int(bool(bad))

"""Proofs that another run's plan refutes."""

from collections.abc import Iterator, Sequence

from stackroute.bench.comparison import Trial
from stackroute.bench.verdicts import Value, refuted_claim


def contradictions(trials: Sequence[Trial]) -> Iterator[str]:
    """One sentence for each run whose proof is false. Plans are the judge: they have passed the checker."""
    for problem in dict.fromkeys(trial.problem for trial in trials):
        results = [
            (trial.setup, trial.result) for trial in trials if trial.problem == problem and trial.result
        ]
        plans = [
            (Value(None if result.vehicles_bound is None else result.vehicles, result.cost), setup)
            for setup, result in results
            if result.cost is not None and not result.unserved
        ]
        if not plans:
            continue
        best, finder = min(plans, key=lambda plan: (plan[0].vehicles or 0, plan[0].cost))
        for setup, result in results:
            if claim := refuted_claim(result, best):
                yield f"on {problem!r}, {setup} proves {claim}, but {finder} found a plan of {best}"

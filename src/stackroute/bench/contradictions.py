"""Proofs that another run's plan refutes."""

from collections.abc import Iterator, Sequence

from stackroute.bench.comparison import Trial
from stackroute.bench.verdicts import Value, refutations
from stackroute.problem import Result


def contradictions(trials: Sequence[Trial]) -> Iterator[str]:
    """One sentence for each run whose proof is false. Plans are the judge: they have passed the checker."""
    for problem in dict.fromkeys(trial.problem for trial in trials):
        runs = [
            (str(trial.setup), trial.result, _value(trial.result))
            for trial in trials
            if trial.problem == problem and trial.result
        ]
        yield from refutations(problem, runs)


def _value(result: Result) -> Value | None:
    if result.cost is None or result.unserved:
        return None
    return Value(None if result.vehicles_bound is None else result.vehicles, result.cost)

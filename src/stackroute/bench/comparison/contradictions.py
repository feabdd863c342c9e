"""Proofs that another run's plan refutes."""

from collections.abc import Iterator, Sequence

from stackroute.bench.comparison.records import Trial
from stackroute.bench.results.verdicts import Claim, refutations
from stackroute.problem import Result


def contradictions(trials: Sequence[Trial]) -> Iterator[str]:
    """Yield a sentence for each run whose proof is refuted by another run's checked plan."""
    for problem in dict.fromkeys(trial.problem for trial in trials):
        runs = [
            (str(trial.setup), _claim(trial.result))
            for trial in trials
            if trial.problem == problem and trial.result
        ]
        yield from refutations(problem, runs)


def _claim(result: Result) -> Claim:
    bounds = result.bound, result.statistics.get("root_bound"), result.vehicles_bound
    vehicles_first = result.vehicles_bound is not None
    return Claim(result.status, result.vehicles, result.cost, *bounds, bool(result.unserved), vehicles_first)

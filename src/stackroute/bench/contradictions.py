"""Proofs that another run's plan refutes."""

from collections.abc import Iterator, Sequence

from stackroute.bench.comparison import Trial


def contradictions(trials: Sequence[Trial]) -> Iterator[str]:
    """One sentence for each run whose proof is false. Plans are the judge: they have passed the checker."""
    for problem in dict.fromkeys(trial.problem for trial in trials):
        results = [
            (trial.setup, trial.result) for trial in trials if trial.problem == problem and trial.result
        ]
        plans = [(result.cost, setup) for setup, result in results if result.cost is not None]
        if not plans:
            continue
        best, finder = min(plans, key=lambda plan: plan[0])
        # Solvers meet their rows within 1e-6, and a bound inherits that error.
        ceiling = best + 1e-5 + 1e-9 * best
        for setup, result in results:
            root_bound = result.statistics.get("root_bound")
            if result.status == "infeasible":
                claim = "infeasibility"
            elif result.status == "optimal" and result.cost is not None and result.cost > ceiling:
                claim = f"an optimum of {result.cost:.12g}"
            elif result.bound is not None and result.bound > ceiling:
                claim = f"a bound of {result.bound:.12g}"
            elif root_bound is not None and root_bound > ceiling:
                claim = f"a root bound of {root_bound:.12g}"
            else:
                continue
            yield f"on {problem!r}, {setup} proves {claim}, but {finder} found a plan of cost {best:.12g}"

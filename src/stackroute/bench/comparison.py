"""The runs of a comparison, and the means that Table 1 of Côté et al. reports."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from stackroute.problem import Result


@dataclass(frozen=True)
class Setup:
    """One way to solve. `cuts` is "all", "none" or a comma list of families."""

    formulation: str
    cuts: str
    backend: str

    def __str__(self) -> str:
        return f"{self.formulation} with cuts {self.cuts} on {self.backend}"


@dataclass(frozen=True)
class Trial:
    """One setup on one problem: its result, or the error that it ended with."""

    problem: str
    setup: Setup
    result: Result | None = None
    error: str | None = None

    @property
    def solved(self) -> bool:
        return self.result is not None and self.result.status in ("optimal", "infeasible")


@dataclass(frozen=True)
class Summary:
    """One setup over all problems. Gaps are fractions, and a mean of nothing is `None`."""

    setup: Setup
    runs: int
    solved: int
    failed: int
    gap: float | None
    root_gap: float | None
    seconds: float | None
    nodes: float | None
    cuts: float | None
    path_cuts: float | None


@dataclass(frozen=True)
class Comparison:
    """`trials` are the runs that finished; after an interrupt, those are not all."""

    setups: tuple[Setup, ...]
    trials: tuple[Trial, ...]
    interrupted: bool = False

    @cached_property
    def best_costs(self) -> dict[str, float]:
        """For each problem, the cost of the best plan that any run found."""
        best: dict[str, float] = {}
        for trial in self.trials:
            if trial.result and (cost := trial.result.cost) is not None:
                best[trial.problem] = min(cost, best.get(trial.problem, cost))
        return best

    def gap(self, trial: Trial) -> float | None:
        """The gap from the run's final bound to the best plan. No bound counts as a bound of 0."""
        return self._gap(trial.problem, trial.result.bound or 0.0) if trial.result else None

    def root_gap(self, trial: Trial) -> float | None:
        bound = trial.result.statistics.get("root_bound") if trial.result else None
        return None if bound is None else self._gap(trial.problem, bound)

    def summaries(self) -> list[Summary]:
        return [self._summary(setup) for setup in self.setups]

    def _gap(self, problem: str, bound: float) -> float | None:
        if (best := self.best_costs.get(problem)) is None:
            return None
        return max(0.0, best - bound) / best if best else 0.0

    def _summary(self, setup: Setup) -> Summary:
        trials = [trial for trial in self.trials if trial.setup == setup]
        statistics = [trial.result.statistics for trial in trials if trial.result]
        return Summary(
            setup,
            runs=len(trials),
            solved=sum(trial.solved for trial in trials),
            failed=sum(trial.result is None for trial in trials),
            gap=_mean(self.gap(trial) for trial in trials if not trial.solved),
            root_gap=_mean(map(self.root_gap, trials)),
            seconds=_mean(trial.result.seconds for trial in trials if trial.result and trial.solved),
            nodes=_mean(counts.get("nodes") for counts in statistics),
            cuts=_mean(counts.get("cuts") for counts in statistics),
            path_cuts=_mean(counts.get("path_cuts") for counts in statistics),
        )


def _mean(numbers: Iterable[float | None]) -> float | None:
    known = [number for number in numbers if number is not None]
    return fmean(known) if known else None

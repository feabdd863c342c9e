"""The runs of a comparison, and the means that Table 1 of Côté et al. reports."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from stackroute.problem import Result


@dataclass(frozen=True)
class Setup:
    """One way to run branch-and-cut.

    Attributes:
        formulation: M1, M2, M3 or three-index.
        cuts: "all", "none" or a comma list of families.
        backend: The MIP backend.
    """

    formulation: str
    cuts: str
    backend: str

    def __str__(self) -> str:
        return f"{self.formulation} with cuts {self.cuts} on {self.backend}"


@dataclass(frozen=True)
class Trial:
    """One run of a comparison.

    Attributes:
        problem: The problem's label.
        setup: How it was solved.
        result: The result, unless the run failed.
        error: The message of a run that failed.
    """

    problem: str
    setup: Setup
    result: Result | None = None
    error: str | None = None

    @property
    def solved(self) -> bool:
        """Whether the run proved optimality or infeasibility."""
        return self.result is not None and self.result.status in ("optimal", "infeasible")


@dataclass(frozen=True)
class Summary:
    """The figures of one setup over all problems. Gaps are fractions, and a mean of no runs is `None`.

    Attributes:
        setup: The setup.
        runs: The number of finished runs.
        solved: How many of them gave a proof.
        failed: How many ended with an error.
        gap: The mean final gap of the unsolved runs.
        root_gap: The mean gap at the root node.
        seconds: The mean time of the solved runs.
        nodes: The mean number of branch-and-bound nodes.
        cuts: The mean number of cuts.
        path_cuts: The mean number of infeasible-path cuts.
    """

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
    """The runs of `compare`.

    Attributes:
        setups: The setups, in the order of the table.
        trials: The runs that finished.
        interrupted: Whether Ctrl-C ended the comparison, so that runs are missing.
    """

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
        """Return the gap from the run's final bound to the best plan. No bound counts as a bound of 0."""
        return self._gap(trial.problem, trial.result.bound or 0.0) if trial.result else None

    def root_gap(self, trial: Trial) -> float | None:
        """Return the gap from the run's root bound to the best plan, or `None` without either."""
        bound = trial.result.statistics.get("root_bound") if trial.result else None
        return None if bound is None else self._gap(trial.problem, bound)

    def summaries(self) -> list[Summary]:
        """Return the rows of the table: one for each setup."""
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

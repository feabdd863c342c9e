"""Solves every problem under every setup."""

from collections.abc import Callable, Iterable, Mapping
from itertools import product
from typing import Any

from stackroute.backends import load_backend
from stackroute.bench.comparison import Comparison, Setup, Trial
from stackroute.bench.contradictions import contradictions
from stackroute.control import Settings
from stackroute.errors import InputError, InternalError, StackrouteError, UnsupportedError
from stackroute.models.scope import unsupported_feature
from stackroute.problem import Problem
from stackroute.separation.families import FAMILIES
from stackroute.solve import solve


class ComparisonError(InternalError):
    """Runs contradict each other, or one hit a bug. `comparison` holds all that finished."""

    def __init__(self, message: str, comparison: Comparison) -> None:
        super().__init__(message)
        self.comparison = comparison


def compare(
    problems: Mapping[str, Problem],
    *,
    formulations: Iterable[str] = ("M1", "M2", "M3"),
    cuts: Iterable[str] = ("all",),
    backends: Iterable[str] = ("scip",),
    progress: Callable[[Trial, int, int], None] | None = None,
    **settings: Any,
) -> Comparison:
    """Run branch-and-cut on `problems`, by label, for each formulation, set of cuts and backend.

    Other keywords go to each `solve`. `progress` gets each finished run, its number and the total.
    After Ctrl-C the comparison is returned as it stands, marked `interrupted`.
    """
    setups = _checked_setups(formulations, cuts, backends, settings)
    for label, problem in problems.items():
        if feature := unsupported_feature(problem):
            raise UnsupportedError(f"branch-and-cut cannot solve {label!r}, which has {feature}")

    trials: list[Trial] = []
    bugs: list[str] = []
    total = len(problems) * len(setups)
    try:
        for (label, problem), setup in product(problems.items(), setups):
            try:
                trial = Trial(label, setup, solve(problem, **_keywords(setup), **settings))
            except Exception as error:  # Whatever ends one run must not lose the others.
                ours = isinstance(error, StackrouteError)
                trial = Trial(label, setup, error=str(error) if ours else repr(error))
                if not ours or isinstance(error, InternalError):
                    bugs.append(f"on {label!r}, {setup} failed: {trial.error}")
            if trial.result and trial.result.stopped_by == "interrupt":
                break
            trials.append(trial)
            if progress:
                progress(trial, len(trials), total)
    except KeyboardInterrupt:
        pass

    comparison = Comparison(setups, tuple(trials), interrupted=len(trials) < total)
    if faults := [*contradictions(trials), *bugs]:
        raise ComparisonError(f"the comparison exposed a bug: {'; '.join(faults)}", comparison)
    return comparison


def _keywords(setup: Setup) -> dict[str, Any]:
    return {
        "method": "branch-and-cut",
        "formulation": setup.formulation,
        "cuts": tuple(setup.cuts.split(",")),
        "backend": setup.backend,
    }


def _checked_setups(
    formulations: Iterable[str], cuts: Iterable[str], backends: Iterable[str], settings: dict[str, Any]
) -> tuple[Setup, ...]:
    cut_sets = dict.fromkeys(map(_cut_set, _names(cuts, "set of cuts")))
    backend_names = _names(backends, "backend")
    choices = product(cut_sets, _names(formulations, "formulation"), backend_names)
    setups = tuple(Setup(formulation, cut_set, backend) for cut_set, formulation, backend in choices)
    for setup in setups:
        if fixed := sorted(_keywords(setup).keys() & settings.keys()):
            raise InputError(f"compare sets {fixed[0]} itself, from formulations, cuts and backends")
        Settings(**_keywords(setup), **settings)
    for name in backend_names:
        load_backend(name)
    return setups


def _names(names: Iterable[str], kind: str) -> list[str]:
    distinct = [names] if isinstance(names, str) else list(dict.fromkeys(names))
    if not distinct:
        raise InputError(f"a comparison needs at least one {kind}")
    return distinct


def _cut_set(text: str) -> str:
    """One spelling for each set, so that no set runs twice."""
    names = {name.strip() for name in text.split(",")}
    if names in ({"all"}, {"none"}):
        return names.pop()
    if not names <= FAMILIES.keys():
        raise InputError(
            f"{text!r} is no set of cuts; give all, none or a comma list of {', '.join(FAMILIES)}"
        )
    return ",".join(name for name in FAMILIES if name in names)

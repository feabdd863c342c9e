"""Runs a comparison, as a campaign whose solver configurations are setups of branch-and-cut."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from itertools import product
from tempfile import TemporaryDirectory
from typing import Any

from stackroute.backends import load_backend
from stackroute.bench.comparison.contradictions import contradictions
from stackroute.bench.comparison.records import Comparison, Setup, Trial
from stackroute.bench.definition.campaign import Campaign, Instance
from stackroute.bench.definition.solver_config import SolverConfig
from stackroute.bench.results.row import RunRow
from stackroute.bench.runner import CampaignError, run_campaign
from stackroute.control import Settings
from stackroute.control.settings import CUT_FAMILIES
from stackroute.errors import InputError, InternalError, UnsupportedError
from stackroute.files import FilePath
from stackroute.models.scope import three_index_unsupported, unsupported_feature
from stackroute.problem import Problem
from stackroute.solve import solve


class ComparisonError(InternalError):
    """The runs of a comparison contradict each other, or one hit a bug.

    Attributes:
        comparison: All the runs that finished.
    """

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
    out: FilePath | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    allow_other_versions: bool = False,
    **settings: Any,
) -> Comparison:
    """Run branch-and-cut on each problem with each formulation, set of cuts and backend.

    Args:
        problems: The problems, by label.
        formulations: Some of M1, M2, M3 and three-index.
        cuts: The sets of cuts, each "all", "none" or a comma list of families.
        backends: The MIP backends.
        progress: Called with each finished run, its number and the total.
        out: A folder in which the runs are kept, so that they are not made again.
        jobs: As for `run_campaign`.
        scheduler: As for `run_campaign`.
        allow_other_versions: As for `run_campaign`.
        **settings: Further keywords for each `solve`.

    Returns:
        The comparison. After Ctrl-C it holds the runs so far, and is marked `interrupted`.

    Raises:
        InputError: If a name or a setting is not valid.
        UnsupportedError: If a formulation cannot solve one of the problems.
        BackendError: If a backend is missing, or the cluster cannot be used.
        ComparisonError: If runs contradict each other, or one hit a bug.
    """
    setups = _checked_setups(formulations, cuts, backends, settings)
    for (label, problem), formulation in product(problems.items(), {setup.formulation for setup in setups}):
        is_for_fleets = formulation == "three-index"
        if feature := three_index_unsupported(problem) if is_for_fleets else unsupported_feature(problem):
            raise UnsupportedError(f"branch-and-cut cannot solve {label!r}, which has {feature}")

    if not problems:
        return Comparison(setups, ())

    by_name = {str(setup): setup for setup in setups}
    seed = settings.pop("seed", 0)
    configs = [SolverConfig(name, _keywords(setup) | settings, solve) for name, setup in by_name.items()]
    labels = {str(label): label for label in problems}
    campaign = Campaign(
        [Instance(str(label), problem) for label, problem in problems.items()], configs, [seed]
    )

    def trial(row: RunRow) -> Trial:
        return Trial(
            labels[row.instance], by_name[row.config], None if row.error else row.result(), row.error
        )

    def report(row: RunRow, number: int, total: int) -> None:
        if progress:
            progress(trial(row), number, total)

    with TemporaryDirectory(prefix="stackroute-") if out is None else nullcontext(out) as folder:
        try:
            results = run_campaign(
                campaign,
                folder,
                jobs=jobs,
                scheduler=scheduler,
                allow_other_versions=allow_other_versions,
                progress=report,
            )
        except CampaignError as error:
            results = error.results
        comparison = Comparison(setups, tuple(map(trial, results.rows)), results.interrupted)

    bugs = [
        f"on {row.instance!r}, {row.config} failed: {row.error}"
        for row in results.rows
        if row.status in ("error", "crashed")
    ]
    if faults := [*contradictions(comparison.trials), *bugs]:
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
    try:
        families = Settings(cuts=text).cuts  # type: ignore[arg-type]
    except InputError:
        choices = f"all, none or a comma list of {', '.join(CUT_FAMILIES)}"
        raise InputError(f"{text!r} is no set of cuts; give {choices}") from None
    return "all" if "all" in map(str.strip, text.lower().split(",")) else ",".join(families) or "none"

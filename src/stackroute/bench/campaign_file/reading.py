"""Reads a campaign from a TOML file."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from stackroute.bench.campaign_file.instance_sets import grid, instance_set, require_known, text
from stackroute.bench.definition.campaign import Campaign
from stackroute.bench.definition.solver_config import OUR_SOLVER, SolverConfig
from stackroute.errors import InputError
from stackroute.files import FilePath
from stackroute.input_limits import require_at_most
from stackroute.parsing.source import Source, reading
from stackroute.parsing.toml_input import load_toml

_T = TypeVar("_T")
_MOST_RUNS = 10_000_000


def read_campaign(path: FilePath, data: FilePath | None = None) -> Campaign:
    """Return the campaign that a TOML file defines. Its instances are read only when they are needed.

    Args:
        path: The file. Paths in it are relative to its folder.
        data: The folder of third-party files, for the suites that it draws on.

    Raises:
        InputError: If the file cannot be read, or is not a valid campaign.
    """
    with reading(path):
        source = Source(path)
        campaign = _campaign(load_toml(source), source.path.absolute().parent, data)
        runs = len(campaign.instances) * len(campaign.configs) * len(campaign.seeds)
        require_at_most(_MOST_RUNS, runs, "runs")
    return campaign


def _campaign(document: dict[str, Any], folder: Path, data: FilePath | None) -> Campaign:
    # Released files call the solver configurations `entrants`.
    heading = "entrants" if "entrants" in document else "configs"
    if heading == "entrants" and "configs" in document:
        raise InputError("has both [[configs]] and [[entrants]], its older name; use one of them")
    require_known(document, ("seeds", "settings", "instances", heading))
    shared = document.get("settings", {})
    if not isinstance(shared, dict):
        raise InputError("settings must be one table, headed [settings]")
    seeds = document.get("seeds", [0])
    if not isinstance(seeds, list):
        raise InputError(f"seeds must be a list such as [0, 1, 2] (got {seeds!r})")
    instances = _each(document.get("instances", []), "instances", lambda t: instance_set(t, folder, data))
    shared = _spelt_as_keywords(shared)
    if heading not in document:
        return Campaign(instances, _configs({}, shared, folder), seeds)
    configs = _each(document[heading], heading, lambda table: _configs(table, shared, folder))
    return Campaign(instances, configs, seeds)


def _each(tables: Any, heading: str, expand: Callable[[dict[str, Any]], list[_T]]) -> list[_T]:
    tables = [tables] if isinstance(tables, dict) else tables
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise InputError(f"{heading} must be tables, each headed [[{heading}]]")
    expanded = []
    for number, table in enumerate(tables, start=1):
        try:
            expanded += expand(_spelt_as_keywords(table))
        except InputError as error:
            raise InputError(f"[[{heading}]] number {number}: {error}") from None
    return expanded


def _configs(table: dict[str, Any], shared: dict[str, Any], folder: Path) -> list[SolverConfig]:
    solver = text(table, "solver") or OUR_SOLVER
    own = {key: value for key, value in table.items() if key not in ("name", "solver")}
    if solver != OUR_SOLVER and str(folder) not in sys.path:
        sys.path.append(str(folder))
    inherited = SolverConfig("", solver=solver).takes(shared)
    name = text(table, "name") or ("" if solver == OUR_SOLVER else solver)
    configs = []
    for label, settings in grid(inherited | own):
        fixed = "-".join(f"{key}={value}" for key, value in own.items() if f"{key}=" not in label)
        configs.append(
            SolverConfig("-".join(filter(None, (name or fixed, label))) or "stackroute", settings, solver)
        )
    return configs


def _spelt_as_keywords(table: dict[str, Any]) -> dict[str, Any]:
    """`time-limit` is the flag's spelling of `time_limit`."""
    spelt = {key.replace("-", "_"): value for key, value in table.items()}
    for key in (key for key in table if "-" in key and key.replace("-", "_") in table):
        raise InputError(f"{key} is given twice, with - and with _")
    return spelt

"""A campaign of one's own, from a TOML file."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from stackroute.bench.campaign import Campaign
from stackroute.bench.entrant import OUR_SOLVER, Entrant
from stackroute.bench.instance_sets import grid, instance_set, require_known, text
from stackroute.errors import InputError
from stackroute.files import FilePath
from stackroute.input_limits import require_at_most
from stackroute.parsing.source import Source, reading
from stackroute.parsing.toml_input import load_toml

_T = TypeVar("_T")
_MOST_RUNS = 10_000_000


def read_campaign(path: FilePath, data: FilePath | None = None) -> Campaign:
    """Read a campaign file. `data` is the folder of third-party files, for the suites that it draws on."""
    with reading(path):
        source = Source(path)
        campaign = _campaign(load_toml(source), source.path.absolute().parent, data)
        runs = len(campaign.instances) * len(campaign.entrants) * len(campaign.seeds)
        require_at_most(_MOST_RUNS, runs, "runs")
    return campaign


def _campaign(document: dict[str, Any], folder: Path, data: FilePath | None) -> Campaign:
    require_known(document, ("seeds", "settings", "instances", "entrants"))
    shared = document.get("settings", {})
    if not isinstance(shared, dict):
        raise InputError("settings must be one table, headed [settings]")
    seeds = document.get("seeds", [0])
    if not isinstance(seeds, list):
        raise InputError(f"seeds must be a list such as [0, 1, 2] (got {seeds!r})")
    instances = _each(document.get("instances", []), "instances", lambda t: instance_set(t, folder, data))
    shared = _spelt_as_keywords(shared)
    if "entrants" not in document:
        return Campaign(instances, _entrants({}, shared, folder), seeds)
    return Campaign(
        instances, _each(document["entrants"], "entrants", lambda t: _entrants(t, shared, folder)), seeds
    )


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


def _entrants(table: dict[str, Any], shared: dict[str, Any], folder: Path) -> list[Entrant]:
    solver = text(table, "solver") or OUR_SOLVER
    own = {key: value for key, value in table.items() if key not in ("name", "solver")}
    if solver != OUR_SOLVER and str(folder) not in sys.path:
        sys.path.append(str(folder))
    inherited = Entrant("", solver=solver).takes(shared)
    name = text(table, "name") or ("" if solver == OUR_SOLVER else solver)
    entrants = []
    for label, settings in grid(inherited | own):
        fixed = "-".join(f"{key}={value}" for key, value in own.items() if f"{key}=" not in label)
        entrants.append(
            Entrant("-".join(filter(None, (name or fixed, label))) or "stackroute", settings, solver)
        )
    return entrants


def _spelt_as_keywords(table: dict[str, Any]) -> dict[str, Any]:
    """`time-limit` is the flag's spelling of `time_limit`."""
    spelt = {key.replace("-", "_"): value for key, value in table.items()}
    for key in (key for key in table if "-" in key and key.replace("-", "_") in table):
        raise InputError(f"{key} is given twice, with - and with _")
    return spelt

"""The named suites: the instances of the papers' tables, with the values that they publish."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from stackroute.bench.definition.campaign import Campaign
from stackroute.bench.suites import fleets, one_vehicle
from stackroute.bench.suites.sources import DataFolder
from stackroute.errors import InputError
from stackroute.files import FilePath
from stackroute.instances.generator import pdptwmc_family, pdptwmc_sample

_MEGABYTES = 4000

# name: its instances, and the method and the seconds that it runs with unless told otherwise
SUITES: dict[str, tuple[Callable[[DataFolder], Campaign], str, int]] = {
    "dtspms": (one_vehicle.dtspms, "auto", 60),
    "dtspms-large": (one_vehicle.dtspms_large, "auto", 120),
    "pdtsp": (one_vehicle.pdtsp, "auto", 60),
    "tsppdl": (one_vehicle.tsppdl, "auto", 60),
    "pdtspms": (one_vehicle.pdtspms, "auto", 30),
    "pdptw": (partial(fleets.ropke_cordeau, loading="free"), "branch-and-price", 600),
    "pdptwl": (partial(fleets.ropke_cordeau, loading="lifo"), "branch-and-price", 600),
    "pdptwh": (fleets.pdptwh, "branch-and-price", 120),
    "pdptwms": (fleets.pdptwms, "branch-and-price", 120),
    "pdptwms-all": (fleets.pdptwms_all, "branch-and-price", 120),
    "pdptwmc": (partial(fleets.pdptwmc, members=pdptwmc_sample), "branch-and-price", 120),
    "pdptwmc-all": (partial(fleets.pdptwmc, members=pdptwmc_family), "branch-and-price", 120),
    "li-lim": (partial(fleets.li_lim, loading="free"), "heuristic", 10),
    "li-lim-lifo": (partial(fleets.li_lim, loading="lifo"), "heuristic", 10),
    "sartori-buriol": (fleets.sartori_buriol, "heuristic", 10),
    "darp": (fleets.darp, "auto", 30),
    "darp-all": (fleets.darp_all, "auto", 30),
}


def suite(name: str, data: FilePath | None = None) -> Campaign:
    """Return a named suite as a campaign, with its usual method and limits.

    Args:
        name: One of `SUITES`.
        data: The folder of third-party files. One that is missing is an error when its instance is loaded.

    Raises:
        InputError: If there is no such suite.
    """
    if name.lower() not in SUITES:
        raise InputError(f"there is no suite {name!r}; choose {', '.join(SUITES)}")
    make, method, seconds = SUITES[name.lower()]
    campaign = make(DataFolder(None if data is None else Path(data)))
    return campaign.with_settings(method=method, time_limit=seconds, memory_limit=_MEGABYTES)

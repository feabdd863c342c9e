"""The command line that the scripts of the tables share."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

import click
from benchmarks.peers import PYTHON_VARIABLE
from benchmarks.plans import require_writable_beside, write_plans

from stackroute.bench import Campaign, Entrant, Instance
from stackroute.cli import run_command
from stackroute.cli.campaigning import campaign_options, conduct

SECONDS = click.FloatRange(min=0)
M3 = {"method": "branch-and-cut", "formulation": "M3", "backend": "scip"}


def against(campaign: Campaign, *rivals: Entrant) -> Campaign:
    """The rivals keep their own time limit, which is their cap, and get the suite's memory."""
    memory = {"memory_limit": campaign.entrants[0].settings["memory_limit"]}
    return campaign.replace(entrants=[*campaign.entrants, *(rival.with_settings(memory) for rival in rivals)])


def keeping(campaign: Campaign, wanted: Callable[[Instance], bool]) -> Campaign:
    return campaign.replace(instances=list(filter(wanted, campaign.instances)))


def published_as(status: str) -> Callable[[Instance], bool]:
    return lambda instance: instance.published is not None and instance.published.status == status


def run_table(make: Callable[[Path], Campaign]) -> NoReturn:
    """`make` gets the folder of third-party files. Its first entrant is ours, and the others are rivals."""
    script = Path(sys.argv[0])
    folder = Path("runs", script.stem.removeprefix("benchmark_"))

    @click.command(script.name, help=sys.modules["__main__"].__doc__)
    @click.option("--data", type=Path, default="../shared", show_default=True, help="Third-party files.")
    @click.option("--out", type=Path, default=folder, show_default=True, help="The runs and the tables.")
    @click.option("--time-limit", type=SECONDS, metavar="S", help="Seconds for each of our runs.")
    @click.option("--cap", type=SECONDS, metavar="S", help="Seconds for each run of a baseline or a peer.")
    @click.option("--peer-python", metavar="FILE", help="A Python that has the peers.")
    @click.option("--plans", type=Path, help="Write our plans beside the published values, as JSON lines.")
    @campaign_options
    def command(conducting: dict[str, Any], **options: Any) -> int:
        if options["peer_python"]:
            os.environ[PYTHON_VARIABLE] = options["peer_python"]
        if options["plans"]:
            require_writable_beside(options["plans"], options["out"])
        campaign = make(options["data"])
        limits = [options["time_limit"], *[options["cap"]] * (len(campaign.entrants) - 1)]
        entrants = [
            entrant if limit is None else entrant.with_settings({"time_limit": limit})
            for entrant, limit in zip(campaign.entrants, limits, strict=True)
        ]
        keep = options["plans"] and (lambda findings: write_plans(options["plans"], findings))
        return conduct(campaign.replace(entrants=entrants), options["out"], afterwards=keep, **conducting)

    sys.exit(run_command(command))

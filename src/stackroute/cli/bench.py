"""`stackroute bench`."""

from typing import Any

import click
from click.core import ParameterSource

from stackroute.cli.campaign_options import campaign_options
from stackroute.cli.campaign_running import run_and_show
from stackroute.cli.exit_status import ExitStatus
from stackroute.cli.method_options import method_options
from stackroute.cli.solver_options import solver_options
from stackroute.errors import InputError
from stackroute.input_warnings import collecting_warnings


@click.command()
@click.argument("source", metavar="SUITE")
@click.option("--out", required=True, metavar="DIR", help="The folder of the runs and the tables.")
@click.option("--data", metavar="DIR", help="The folder of the third-party files that the suite needs.")
@campaign_options
@click.option("--seeds", metavar="LIST", help="Run each with these seeds, such as 0,1,2.")
@method_options
@solver_options
def bench(
    source: str,
    out: str,
    data: str | None,
    seeds: str | None,
    campaign_flags: dict[str, Any],
    **settings: Any,
) -> ExitStatus:
    """Run a campaign, or what is left of it, and print its tables.

    SUITE is a TOML file, or one of dtspms, dtspms-large, pdtsp, tsppdl, pdtspms, pdptw, pdptwl, pdptwh,
    pdptwms, pdptwms-all, pdptwmc, pdptwmc-all, li-lim, li-lim-lifo, sartori-buriol, darp and darp-all.

    A solver flag that is given replaces the suite's own setting.
    """
    from stackroute.bench import read_campaign, suite
    from stackroute.bench.suites import SUITES
    from stackroute.files import is_file

    is_path = source not in SUITES and (source.lower().endswith(".toml") or is_file(source))
    with collecting_warnings(strict=campaign_flags["strict"]):
        campaign = read_campaign(source, data) if is_path else suite(source, data)
    given = {
        name: value
        for name, value in settings.items()
        if click.get_current_context().get_parameter_source(name) is not ParameterSource.DEFAULT
    }
    if "seed" in given and seeds is not None:
        raise InputError("give --seed or --seeds, not both")
    if "seed" in given or seeds is not None:
        campaign = campaign.replace(seeds=[given.pop("seed")] if seeds is None else _numbers(seeds))
    return run_and_show(campaign.with_settings(**given), out, **campaign_flags)


def _numbers(text: str) -> list[int]:
    try:
        return [int(word) for word in text.split(",")]
    except ValueError:
        raise InputError(f"--seeds must be whole numbers such as 0,1,2 (got {text!r})") from None

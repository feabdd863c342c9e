"""The options that pick a method and steer it."""

import click

from stackroute.cli.option_group import Command, with_options

_OPTIONS = (
    click.option(
        "--method",
        type=click.Choice(
            ["auto", "heuristic", "genetic", "branch-and-cut", "branch-and-price", "enumeration"]
        ),
        default="auto",
        help="auto (default): a good plan at once, then an exact method if one applies.",
    ),
    click.option(
        "--formulation",
        type=click.Choice(["M1", "M2", "M3", "three-index"], case_sensitive=False),
        metavar="[M1|M2|M3|three-index]",
        default="M3",
        help="Branch-and-cut on the network, flow, infeasible-path (default) or three-index formulation.",
    ),
    click.option(
        "--cuts",
        default="all",
        metavar="LIST",
        help="all (default), none, or some of pdtsp,rounded,lifo,conflict.",
    ),
    click.option(
        "--backend", metavar="NAME", help="scip, gurobi, highs, pulp or pulp:NAME. See `stackroute backends`."
    ),
    click.option(
        "--memory-limit",
        type=click.FloatRange(min=0),
        metavar="MB",
        help="Stop when the process uses this much; by default 70% of what is available, inf for none.",
    ),
    click.option(
        "--iterations",
        type=click.IntRange(min=0),
        metavar="N",
        help="Iterations of the heuristic; makes it repeatable.",
    ),
    click.option(
        "--paths",
        type=click.Choice(["elementary", "ng", "cyclic"]),
        default="ng",
        help="The routes that branch-and-price prices; ng by default.",
    ),
    click.option(
        "--ng-size",
        type=click.IntRange(min=1),
        default=10,
        metavar="N",
        help="Requests that an ng-route remembers; 10 by default.",
    ),
    click.option(
        "--loading-in",
        type=click.Choice(["pricing", "master", "hybrid"]),
        default="pricing",
        help="Where branch-and-price enforces LIFO; pricing by default.",
    ),
    click.option(
        "--kappa",
        type=click.IntRange(min=0),
        metavar="K",
        help="With hybrid: pricing keeps the top K items of a stack in order.",
    ),
    click.option(
        "--without",
        default="none",
        metavar="LIST",
        help="Techniques of branch-and-price to switch off, or all.",
    ),
    click.option(
        "--allow-unserved", is_flag=True, help="Serve as many requests as can be, and list the rest."
    ),
)


def method_options(command: Command) -> Command:
    """Add the options that pick and steer a method to a command."""
    return with_options(command, _OPTIONS)

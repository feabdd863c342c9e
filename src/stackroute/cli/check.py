"""`stackroute check`."""

import dataclasses
import json
from typing import TYPE_CHECKING, Any

import click

from stackroute.cli.exit_status import ExitStatus
from stackroute.cli.problem_options import problem_options
from stackroute.input_warnings import collecting_warnings

if TYPE_CHECKING:
    from stackroute.checker import Verdict


@click.command()
@click.argument("source", metavar="PROBLEM")
@click.argument("plan_file", metavar="PLAN")
@problem_options
@click.option("--allow-unserved", is_flag=True, help="Accept a plan that leaves whole requests out.")
@click.option("--json", "as_json", is_flag=True, help="Print the verdict as JSON, with the completed routes.")
@click.option("--quiet", is_flag=True, help="Print no text; the exit status gives the verdict.")
def check(
    source: str, plan_file: str, shape: dict[str, Any], allow_unserved: bool, as_json: bool, quiet: bool
) -> ExitStatus:
    """Verify a plan, stop by stop.

    PLAN is a result file, a table of stops or a text file of routes. Where it gives no vehicles,
    compartments or rehandling, a legal choice is searched for. The exit status is 0 if it checks,
    1 if it does not, and 2 if that cannot be told.
    """
    from stackroute.checker import inspect_plan
    from stackroute.checker.figures import wrong_figures
    from stackroute.cli.printing import show
    from stackroute.instances import read
    from stackroute.instances.plans.reading import read_plan_and_totals

    problem = read(source, **shape)
    with collecting_warnings(strict=shape["strict"]) as doubts:
        plan, totals = read_plan_and_totals(plan_file, problem, shape["encoding"])
    verdict = inspect_plan(problem, plan, allow_unserved)
    # The totals of a broken plan mean little, so they are compared only when its routes are legal.
    if not verdict.violations:
        verdict.violations.extend(wrong_figures(verdict, totals))
    if as_json:
        show(_as_json(verdict, [*problem.warnings, *map(str, doubts)]))
    elif not quiet:
        show(_as_text(verdict))
    return ExitStatus.VIOLATIONS if verdict.violations else ExitStatus.OK


def _as_json(verdict: "Verdict", warnings: list[str]) -> str:
    fields = dataclasses.asdict(verdict)
    plan = fields.pop("plan")
    return json.dumps({"valid": not verdict.violations, **fields, **plan, "warnings": warnings})


def _as_text(verdict: "Verdict") -> str:
    from stackroute.problem.rounding import rounded_text
    from stackroute.report.words import counted

    if verdict.violations:
        lines = [f"{violation} [{violation.kind}]" for violation in verdict.violations]
        return "\n".join([*lines, f"The plan does not check: {counted(len(lines), 'violation')}."])
    totals = f"distance {rounded_text(verdict.distance)}, cost {rounded_text(verdict.cost)}"
    if verdict.plan.unserved:
        totals += f", {counted(len(verdict.plan.unserved), 'request')} unserved"
    return f"The plan checks: {counted(verdict.vehicles, 'vehicle')}, {totals}."

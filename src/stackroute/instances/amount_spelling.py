"""Catching a typo in the name of an amount or a limit, which would silently lift the limit."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from stackroute.input_warnings import warn
from stackroute.parsing.spelling import letters_of, suggestion
from stackroute.problem import Problem

_OWN_FIELDS = {"size": "capacity", "weight": "max_weight"}


def spelt_as_in(problem: Problem, limits: Mapping[str, Any]) -> dict[str, Any]:
    """Return the limits of a flag with their names spelt as the problem's amounts are."""
    carried = _carried(problem)
    spelt = {letters_of(name): name for name in sorted(carried)}
    return {name if name in carried else spelt.get(letters_of(name), name): v for name, v in limits.items()}


def warn_of_unmatched_amounts(problem: Problem, from_flags: Collection[str]) -> None:
    """Warn of a limit without an amount, or an amount without a limit, where a typo is likely.

    It is likely if the other side has a similar name or an unmatched one too, or if a flag sets the limit.
    """
    limited = {name for vehicle in problem.vehicles for name in vehicle.limits or ()}
    limited |= {name for v in problem.vehicles for rest in v.breaks for name in rest.limits or ()}
    if not limited:
        return
    carried = _carried(problem)
    unused, unlimited = sorted(limited - carried), sorted(carried - limited)
    for name in unused:
        hint = _similar(name, carried) or (f"; did you mean {unlimited[0]!r}?" if unlimited else "")
        if name.lower() in _OWN_FIELDS:
            hint = f"; the {name.lower()} of requests is limited by {_OWN_FIELDS[name.lower()]}"
        if hint or name in from_flags:
            warn(f"no request has an amount of {name!r}, so its limit has no effect{hint}")
    for name in () if unused else unlimited:
        if hint := _similar(name, limited):
            warn(f"no vehicle limits the amount {name!r}{hint}")


def _carried(problem: Problem) -> set[str]:
    return {name for r in problem.requests for amounts in (r.amounts, r.returns) for name in amounts or ()}


def _similar(name: str, others: Collection[str]) -> str:
    # Names such as axle 1 and axle 2 differ on purpose.
    numbers = re.findall(r"\d+", name)
    return suggestion(name, sorted(other for other in others if re.findall(r"\d+", other) == numbers))

"""Catching a slip in the name of some goods, which would silently exempt them from a rule."""

import difflib
import re

from stackroute.errors import InputError
from stackroute.parsing.spelling import Names, essence
from stackroute.problem import Problem


def require_one_spelling(problem: Problem) -> None:
    """Two names that look alike are a slip, unless each is both carried and named in a rule."""
    ruled = _ruled(problem)
    deliberate = ruled & {request.goods for request in problem.requests}
    spellings: dict[str, list[str]] = {}
    for name in sorted(ruled):
        spellings.setdefault(essence(name), []).append(name)
    for index, request in enumerate(problem.requests):
        if request.goods is None:
            continue
        for name in spellings.get(essence(request.goods), []):
            if name != request.goods and not {name, request.goods} <= deliberate:
                raise InputError(
                    f"request {request.id!r}: goods {request.goods!a} looks like {name!a} in accepts or "
                    "incompatible, but is not equal; spell them the same, or give them distinct names",
                    path=("requests", index, "goods"),
                )


def with_ruled_spelling(problem: Problem) -> Problem:
    """For goods that people typed: `Frozen` becomes the `frozen` of the rules, and `frozn` is an error."""
    ruled, carried = _ruled(problem), {request.goods for request in problem.requests if request.goods}
    if problem.incompatible and not carried:
        raise InputError("some goods are incompatible, but no request names its goods")
    names = Names(ruled)
    spelt = {goods: names.find(goods) or goods for goods in carried}
    for goods in sorted(set(spelt.values()) - ruled):
        for name in sorted(ruled):
            if _is_slip(essence(goods), essence(name)):
                request = next(request for request in problem.requests if request.goods == goods)
                raise InputError(
                    f"request {request.id!r}: no rule names its goods {goods!r}; did you mean {name!r}? "
                    "If not, give them a more distinct name"
                )
    if all(goods == name for goods, name in spelt.items()):
        return problem
    requests = [
        request.replace(goods=spelt[request.goods]) if request.goods else request
        for request in problem.requests
    ]
    return problem.replace(requests=requests)


def _ruled(problem: Problem) -> set[str]:
    ruled = {name for pair in problem.incompatible for name in pair}
    return ruled | {
        name for vehicle in problem.vehicles for part in vehicle.hold for name in part.accepts or ()
    }


def _is_slip(one: str, other: str) -> bool:
    """Grades such as `petrol 95` and `petrol 98`, or `class a` and `class b`, are close on purpose."""
    grades = [re.findall(r"\d+|\b\w\b", name) for name in (one, other)]
    if grades[0] != grades[1] or abs(len(one) - len(other)) > 1:
        return False
    return difflib.SequenceMatcher(None, one, other).ratio() > 0.82

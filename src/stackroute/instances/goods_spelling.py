"""Catching a typo in the name of some goods, which would silently exempt them from a rule."""

import difflib
import re

from stackroute.errors import InputError
from stackroute.parsing.decoding import is_misdecoded
from stackroute.parsing.spelling import Names, match_key
from stackroute.problem import Problem


def require_one_spelling(problem: Problem) -> None:
    """Raise `InputError` if goods differ from a rule's only in case or spacing.

    Two such names are allowed if each is both carried and named in a rule.
    """
    ruled = _ruled(problem)
    deliberate = ruled & {request.goods for request in problem.requests}
    spellings: dict[str, list[str]] = {}
    for name in sorted(ruled):
        spellings.setdefault(match_key(name), []).append(name)
    for index, request in enumerate(problem.requests):
        if request.goods is None:
            continue
        for name in spellings.get(match_key(request.goods), []):
            if name != request.goods and not {name, request.goods} <= deliberate:
                raise InputError(
                    f"request {request.id!r}: goods {request.goods!a} looks like {name!a} in accepts or "
                    "incompatible, but is not equal; spell them the same, or give them distinct names",
                    path=("requests", index, "goods"),
                )


def with_ruled_spelling(problem: Problem) -> Problem:
    """Return the problem with its goods spelt as its rules spell them, so that `Frozen` is `frozen`.

    Raises:
        InputError: For a likely typo, such as `frozn` where a rule names `frozen`.
    """
    ruled, carried = _ruled(problem), {request.goods for request in problem.requests if request.goods}
    if problem.incompatible and not carried:
        raise InputError("some goods are incompatible, but no request names its goods")
    names = Names(ruled)
    spelt = {goods: names.find(goods) or goods for goods in carried}
    for goods in sorted(set(spelt.values()) - ruled):
        for name in sorted(ruled):
            if is_misdecoded(goods, name) or is_misdecoded(name, goods):
                raise InputError(
                    f"the goods {goods!r} look like the {name!r} of a rule, read in the wrong code page; "
                    "name the right one with --encoding, or save the files as UTF-8"
                )
            if _is_typo(match_key(goods), match_key(name)):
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


def _is_typo(one: str, other: str) -> bool:
    """Return whether two names are nearly equal. Grades such as `petrol 95` and `petrol 98` are not typos."""
    grades = [re.findall(r"\d+|\b\w\b", name) for name in (one, other)]
    if grades[0] != grades[1] or abs(len(one) - len(other)) > 1:
        return False
    return difflib.SequenceMatcher(None, one, other).ratio() > 0.82

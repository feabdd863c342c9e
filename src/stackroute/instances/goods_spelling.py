"""Catching a slip in the name of some goods, which would silently exempt them from a rule."""

import unicodedata

from stackroute.errors import InputError
from stackroute.problem import Problem


def require_one_spelling(problem: Problem) -> None:
    """Two names that look alike are a slip, unless each is both carried and named in a rule."""
    ruled = {name for pair in problem.incompatible for name in pair}
    ruled |= {name for vehicle in problem.vehicles for part in vehicle.hold for name in part.accepts or ()}
    deliberate = ruled & {request.goods for request in problem.requests}
    spellings: dict[str, list[str]] = {}
    for name in sorted(ruled):
        spellings.setdefault(_essence(name), []).append(name)
    for index, request in enumerate(problem.requests):
        if request.goods is None:
            continue
        for name in spellings.get(_essence(request.goods), []):
            if name != request.goods and not {name, request.goods} <= deliberate:
                raise InputError(
                    f"request {request.id!r}: goods {request.goods!a} looks like {name!a} in accepts or "
                    "incompatible, but is not equal; spell them the same, or give them distinct names",
                    path=("requests", index, "goods"),
                )


def _essence(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().strip().rstrip(".")

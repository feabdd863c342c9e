"""Rules that are given only as a function of a whole route."""

import math
from collections.abc import Callable, Iterable
from numbers import Real

from stackroute.errors import InputError
from stackroute.problem.plan import Route

RouteRule = Callable[[Route], float | None]
"""A function that returns `None` to forbid a route, and otherwise its extra cost, which is 0 or more.

The route names its vehicle, and the request and action of each stop. Its times and its loading are not
filled in. The function must give the same answer whenever it is called with the same route.
"""


def apply_rule(rule: RouteRule, route: Route) -> float | None:
    """Return the extra cost that `rule` puts on `route`, or `None` if it forbids the route.

    Raises:
        InputError: If the rule returns anything else.
    """
    cost: object = rule(route)
    if cost is None:
        return None
    # False is refused, since it reads as "forbidden" but would count as a cost of 0.
    if isinstance(cost, bool) or not isinstance(cost, Real) or not 0 <= float(cost) < math.inf:
        raise InputError(
            f"the route rule {rule_name(rule)} must return None, which forbids the route, "
            f"or a finite cost of 0 or more (got {cost!r})"
        )
    return float(cost)


def extra_cost(rules: Iterable[RouteRule], route: Route) -> float | None:
    """Return the sum of the rules' costs for `route`, or `None` if one of them forbids it."""
    total = 0.0
    for rule in rules:
        if (cost := apply_rule(rule, route)) is None:
            return None
        total += cost
    return total


def rule_name(rule: RouteRule) -> str:
    """Return the rule's name in quotes, for a message."""
    return repr(getattr(rule, "__name__", type(rule).__name__))

"""Comparing the totals that a result states with those of its routes."""

import sys
from collections.abc import Iterator, Mapping

from stackroute.checker.verdict import Verdict
from stackroute.checker.violation import Violation, figure


def wrong_figures(verdict: Verdict, stated: Mapping[str, object]) -> Iterator[Violation]:
    """Yield a violation for each stated total that differs from that of the routes."""
    for name in ("vehicles", "distance", "cost"):
        claim, actual = stated.get(name), getattr(verdict, name)
        if claim is None:
            continue
        if isinstance(claim, bool) or not isinstance(claim, int | float) or abs(claim) > sys.float_info.max:
            yield Violation("stated_figure", f"{name} is not stated as a finite number")
        elif not abs(claim - actual) <= min(1e-6, 1e-3 * actual) + 1e-12 * actual:
            message = f"{name} is stated as {figure(claim)}, but the routes give {figure(actual)}"
            yield Violation("stated_figure", message)

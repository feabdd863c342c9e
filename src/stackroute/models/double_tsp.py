"""The structure of a double TSP, recognised from the costs alone."""

import numpy as np

from stackroute.problem.travel import Floats


def through_junction(costs: Floats, n: int) -> Floats | None:
    """Costs with a junction node between pickups and deliveries, so that 2n arcs replace n².

    That needs the cost from pickup p to delivery d to be a(p) + b(d). Otherwise `None`.
    """
    pickups, deliveries = slice(1, n + 1), slice(n + 1, 2 * n + 1)
    crossing = costs[pickups, deliveries]
    onward = crossing.min(axis=0)
    back = crossing[:, onward.argmin()] - onward.min()
    if not _equal(np.add.outer(back, onward), crossing):
        return None
    split = np.pad(costs, (0, 1))
    split[pickups, -1] = back
    split[-1, deliveries] = onward
    return split


def mirror_pair(costs: Floats, n: int) -> tuple[int, int] | None:
    """Two pickups whose order may be fixed, when reversing both tours changes no cost. Otherwise `None`.

    Reversing both tours turns each stack upside down, so the loading stays legal.
    """
    start, end, junction = 0, 2 * n + 1, 2 * n + 2
    pickups, deliveries = slice(1, n + 1), slice(n + 1, 2 * n + 1)
    for first, stops, last in ((start, pickups, junction), (junction, deliveries, end)):
        out, home = costs[first, stops], costs[stops, last]
        # Measured from the nearest stop, lest a huge cost swallow the differences.
        near = (out + home).argmin()
        if not _equal(costs[stops, stops], costs[stops, stops].T) or not _equal(
            out + home[near], home + out[near]
        ):
            return None
    if n < 2:
        return None
    # The order of two stops that are far apart, and far from the depot, settles most of a tour's direction.
    out = costs[start, pickups]
    spread = np.minimum(costs[pickups, pickups], np.minimum.outer(out, out)) * 2 + costs[pickups, pickups]
    np.fill_diagonal(spread, -1)
    one, other = np.unravel_index(spread.argmax(), spread.shape)
    return int(one) + 1, int(other) + 1


def _equal(left: Floats, right: Floats) -> bool:
    """Equal but for the rounding of a few additions, which leaves whole numbers below 2⁵² exact."""
    within_a_unit = np.isclose(left, right, rtol=0, atol=0.5) | (right >= 2.0**52)
    return bool(np.allclose(left, right, rtol=1e-14, atol=0) and within_a_unit.all())

"""The pricing network of one kind of vehicle: which arcs and which pairs of requests are possible."""

from dataclasses import dataclass

import numpy as np

from stackroute.colgen.layout import Flags, Indices
from stackroute.colgen.pricing.hold import Hold
from stackroute.colgen.pricing.time_windows import TimeWindows
from stackroute.control import Settings, StopToken
from stackroute.control.polling import poll
from stackroute.problem.travel import Floats

# Pairing the compartments of two holds tries their permutations.
_MOST_COMPARTMENTS_TO_PERMUTE = 6


@dataclass(frozen=True)
class PricingNetwork:
    """What cpp/labeling reads."""

    requests: int
    hold: Hold
    times: TimeWindows
    travel: Floats
    """Infinite on the arcs that no route can use."""
    ready_late: Floats
    """The latest start of service plus the longest rehandling."""
    together: Flags
    """Whether request j (column) can be picked up while request i (row) is on board."""
    nests: Flags
    """Whether j can come and go while i is on board."""
    follows: Flags
    """Whether a path can pick up j some time after it picks up i."""
    look_ahead: bool
    subset_dominance: bool
    empty_symmetry: bool
    dominance_symmetry: bool


def longest_delay(hold: Hold) -> float:
    return hold.rehandle_time * min(hold.capacity, sum(hold.size)) if hold.rehandles else 0.0


def build_network(
    hold: Hold,
    times: TimeWindows,
    settings: Settings,
    *,
    pickups_first: bool,
    one_stack: bool,
    stop: StopToken | None = None,
) -> PricingNetwork:
    """`one_stack` says that routes are LIFO, even if `hold` is relaxed."""

    def can_visit(*nodes: Indices | int) -> Flags:
        if stop is not None:
            poll(stop)
        return times.can_visit(*nodes)

    n = len(hold.size)
    j = np.arange(n)
    i = j[:, None]
    size, weight = np.array(hold.size), np.array(hold.weight)
    roomy = size <= np.array([[part.capacity] for part in hold.compartments])
    servable = (hold.accepts & roomy).any(axis=0) & (weight <= hold.max_weight)
    servable &= can_visit(2 * n, j, j + n, 2 * n + 1)
    others = np.outer(servable, servable) & (i != j)
    fit = others & (size[i] + size <= hold.capacity) & (weight[i] + weight <= hold.max_weight)
    if len(hold.compartments) == 1:
        fit &= ~hold.clashes
    nests = fit & can_visit(i, j, j + n, i + n)
    overlaps = fit & can_visit(i, j, i + n, j + n)
    crosses = overlaps & (not one_stack)

    usable = np.zeros((2 * n + 2, 2 * n + 2), dtype=bool)
    usable[:n, :n] = nests | crosses
    usable[:n, n:-2] = crosses.T | np.diag(servable)
    usable[n:-2, :n] = others & can_visit(i, i + n, j, j + n) & (not pickups_first)
    usable[n:-2, n:-2] = crosses | nests.T
    usable[-2, :n] = usable[n:-2, -1] = servable
    usable &= times.early[:, None] + times.travel <= times.late

    ready_late = times.late.copy()
    ready_late[n:-2] += longest_delay(hold)
    look_ahead = settings.uses("look-ahead")
    sorted_holds = settings.uses("dominance-symmetry")
    few = len(hold.compartments) <= _MOST_COMPARTMENTS_TO_PERMUTE
    return PricingNetwork(
        requests=n,
        hold=hold,
        times=times,
        travel=np.where(usable, times.travel, np.inf),
        ready_late=ready_late,
        together=(nests if hold.ordered else nests | overlaps) if look_ahead else fit,
        nests=nests if look_ahead else fit,
        follows=np.where(i == j, can_visit(j, j + n, j), can_visit(i, j)),
        look_ahead=look_ahead,
        subset_dominance=times.metric and not hold.rehandles,
        empty_symmetry=settings.uses("empty-symmetry") and (sorted_holds or few),
        dominance_symmetry=sorted_holds,
    )

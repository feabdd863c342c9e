"""Sets of stops with a small outflow: the candidates for capacity cuts, 2-path cuts and branching."""

import numpy as np

from stackroute.problem.travel import Floats

_LARGEST_SET = 8


def low_outflow_sets(flows: Floats, stops: int) -> dict[tuple[int, ...], float]:
    """Return sets of stops with their outflows. One grows from each stop, by the greatest flow to the set."""
    ties = flows[:stops, :stops] + flows[:stops, :stops].T
    seeds = np.arange(stops)
    members, pull, outflow = [seeds], ties.copy(), np.ones(stops)
    pull[seeds, seeds] = -np.inf
    sets: dict[tuple[int, ...], float] = {}
    for _ in range(min(_LARGEST_SET, stops) - 1):
        added = pull.argmax(axis=1)
        outflow = outflow + 1 - pull[seeds, added]
        pull += ties[added]
        pull[seeds, added] = -np.inf
        members.append(added)
        sets.update(zip(map(tuple, np.sort(members, axis=0).T.tolist()), outflow.tolist(), strict=True))
    return sets

"""Incompatible successor and predecessor cuts, (4.23) and (4.24) of Cherkesly's thesis, for one stack."""

import numpy as np

from stackroute.colgen.master.paths import start_nodes
from stackroute.colgen.master.rows import ArcRow, arcs_between
from stackroute.problem.indexed import IndexedProblem
from stackroute.problem.travel import Floats


def lifo_neighbour_cuts(indexed: IndexedProblem, flows: Floats, violation: float) -> list[ArcRow]:
    """Return the cuts that the arc flows violate by more than `violation`."""
    n, cuts = indexed.requests, []
    deliveries, ends = set(range(n, 2 * n)), {start + 1 for start in start_nodes(indexed)}
    # If j is loaded right after i, then i is on top when j has gone.
    for i, j in np.argwhere(flows[:n, :n] > violation).tolist():
        wrong = deliveries - {n + i} | ends | {i}
        cuts.append(
            ("lifo-successor", arcs_between(indexed, [i], [j]) + arcs_between(indexed, [n + j], wrong))
        )
    # If j is delivered right after i, then j was on top when i came.
    for i, j in np.argwhere(flows[n : 2 * n, n : 2 * n] > violation).tolist():
        wrong = set(range(n)) - {j} | set(start_nodes(indexed)) | {n + j}
        cuts.append(
            ("lifo-predecessor", arcs_between(indexed, [n + i], [n + j]) + arcs_between(indexed, wrong, [i]))
        )
    return [ArcRow(family, arcs, upper=1) for family, arcs in cuts if flows.take(arcs).sum() > 1 + violation]

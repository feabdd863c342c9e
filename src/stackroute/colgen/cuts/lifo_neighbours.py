"""Incompatible successor and predecessor cuts, (4.23) and (4.24) of Cherkesly's thesis, for one stack."""

import numpy as np

from stackroute.colgen.layout import Layout
from stackroute.colgen.master.rows import ArcRow, arcs_between
from stackroute.problem.travel import Floats


def lifo_neighbour_cuts(layout: Layout, flows: Floats, violation: float) -> list[ArcRow]:
    n, cuts = layout.requests, []
    deliveries, ends = set(range(n, 2 * n)), {start + 1 for start in layout.starts}
    # If j is loaded right after i, then i is on top when j has gone.
    for i, j in np.argwhere(flows[:n, :n] > violation).tolist():
        wrong = deliveries - {n + i} | ends | {i}
        cuts.append(("lifo-successor", arcs_between(layout, [i], [j]) + arcs_between(layout, [n + j], wrong)))
    # If j is delivered right after i, then j was on top when i came.
    for i, j in np.argwhere(flows[n : 2 * n, n : 2 * n] > violation).tolist():
        wrong = set(range(n)) - {j} | set(layout.starts) | {n + j}
        cuts.append(
            ("lifo-predecessor", arcs_between(layout, [n + i], [n + j]) + arcs_between(layout, wrong, [i]))
        )
    return [ArcRow(family, arcs, upper=1) for family, arcs in cuts if flows.take(arcs).sum() > 1 + violation]

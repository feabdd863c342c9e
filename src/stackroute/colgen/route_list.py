"""Closing a node by listing every route that a better plan could use, and choosing among them with a MIP."""

import numpy as np

from stackroute.backends.mip import MipOptions
from stackroute.backends.model import Model, Row
from stackroute.colgen.layout import Path, path_costs
from stackroute.colgen.limits import Stopped
from stackroute.colgen.rows import row_table
from stackroute.colgen.stage import Stage


def best_partition(stage: Stage, routes: list[Path]) -> list[Path] | None:
    """The cheapest plan of `routes`.

    It ignores the node's own rows: only one order of each set of requests is listed, and they may tell
    orders apart.
    """
    workshop, layout = stage.workshop, stage.workshop.layout
    matrix = row_table(layout, stage.rows).coefficients(routes).T
    if not matrix[: layout.requests].any(axis=1).all():
        return None
    model = Model()
    for number, cost in enumerate(path_costs(routes, stage.scale.costs).tolist()):
        model.add_binary(f"route{number}", cost)
    sides = [(1.0, 1.0)] * layout.requests + [(row.lower, row.upper) for row in stage.rows]
    for coefficients, pair in zip(matrix, sides, strict=True):
        columns = np.flatnonzero(coefficients)
        model.rows.append(Row(columns.tolist(), coefficients[columns].tolist(), *pair))
    options = MipOptions(workshop.stop, threads=workshop.settings.threads, seed=workshop.settings.seed)
    with workshop.tally.timing("mip"):
        result = workshop.backend.solve_mip(model, options)
    if result.status == "stopped":
        raise Stopped
    return None if result.values is None else [routes[index] for index in np.flatnonzero(result.values > 0.5)]

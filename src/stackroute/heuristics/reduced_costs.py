"""Reduced costs for a model whose coefficients are all 1 and whose rows are `= upper` or `<= upper`.

Released functions, kept for their callers. The heuristic itself prices its routes in the kernel.
"""

from typing import NamedTuple

import numpy as np

from stackroute.backends import Backend
from stackroute.backends.model import Model
from stackroute.control import StopToken
from stackroute.problem.travel import Floats

_STEPS = 500
# The weight of the newest subgradient in the direction.
_NOVELTY = 0.05


class Pricing(NamedTuple):
    """No solution that uses a column costs less than `bound` plus its reduced cost."""

    reduced: Floats
    bound: float


def by_simplex(model: Model, backend: Backend, stop: StopToken) -> Pricing | None:
    with backend.create_lp() as program:
        program.add_relaxation(model)
        relaxed = program.solve(stop)
    if relaxed.status != "optimal":
        return None
    reduced = np.array([variable.cost for variable in model.variables])
    for row, dual in zip(model.rows, relaxed.duals, strict=True):
        reduced[row.columns] -= dual
    return Pricing(reduced, relaxed.objective)


def by_subgradient(model: Model, known_cost: float, stop: StopToken) -> Pricing | None:
    """The volume algorithm, which needs no backend."""
    costs = np.array([variable.cost for variable in model.variables])
    columns = np.concatenate([np.asarray(row.columns) for row in model.rows])
    rows = np.repeat(np.arange(len(model.rows)), [len(row.columns) for row in model.rows])
    sides = np.array([row.upper for row in model.rows])
    equal = np.array([row.lower == row.upper for row in model.rows])
    shares = costs / np.bincount(columns, equal[rows], len(costs))
    duals = equal * np.array([shares[row.columns].min() for row in model.rows])
    best, anchor, direction, stride = None, duals, np.zeros(len(sides)), 0.1
    for _ in range(_STEPS):
        if stop.stopped():
            return None
        reduced = costs - np.bincount(columns, duals[rows], len(costs))
        bound = float((duals * sides).sum() + reduced[reduced < 0].sum())
        shortfall = sides - np.bincount(rows[reduced[columns] < 0], minlength=len(sides))
        if best is None or bound > best.bound:
            best, anchor, stride = Pricing(reduced, bound), duals, min(2.0, 1.1 * stride)
        else:
            stride *= 0.98
        direction += _NOVELTY * (shortfall - direction)
        moving = direction * (equal | (anchor < 0) | (direction < 0))
        length = stride * (1.01 * known_cost - best.bound) / max(1e-3, float((moving**2).sum()))
        duals = np.minimum(anchor + length * moving, np.where(equal, np.inf, 0))
    return best

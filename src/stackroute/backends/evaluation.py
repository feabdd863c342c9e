"""Calculations on a model, or on a point in it, that need no solver."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np

from stackroute.backends._batches import batches
from stackroute.backends.lp import result_without_columns
from stackroute.backends.mip import MipOptions, MipResult, Values
from stackroute.backends.model import Model, Row
from stackroute.control import StopToken

# Solvers accept an error of 1e-6 in each integer, and rounding adds those up along a row.
_FEASIBILITY = 1e-5
# On a column without a limit, a reduced cost this small counts as 0.
_REDUCED_COST_NOISE = 1e-6
_LARGE_COST = 1e5
# Even with a gap of 0, Gurobi overlooks gains below 1e-10 of the objective. That matters from this size on.
LARGE_OBJECTIVE = 1e6
# A model with at most this many rows and columns is quick enough to check after a stop.
_SMALL_MODEL = 20_000


def activity(row: Row, values: Values) -> float:
    """Return the value of a row's linear expression at a point."""
    return float(values[np.asarray(row.columns, dtype=np.intp)] @ np.asarray(row.coefficients, dtype=float))


def slack(row: Row, values: Values) -> float:
    """Return the distance to the row's nearer side, which is negative if the row is violated."""
    total = activity(row, values)
    return min(total - row.lower, row.upper - total)


class _RowArrays:
    def __init__(self, rows: Sequence[Row]) -> None:
        self._owners = np.repeat(np.arange(len(rows), dtype=np.int32), [len(row.columns) for row in rows])
        self._columns = np.fromiter(chain.from_iterable(row.columns for row in rows), np.int32)
        self._coefficients = np.fromiter(chain.from_iterable(row.coefficients for row in rows), float)
        sizes = np.ones(len(rows))
        np.maximum.at(sizes, self._owners, np.abs(self._coefficients))
        self._lower = np.array([row.lower for row in rows]) - _FEASIBILITY * sizes
        self._upper = np.array([row.upper for row in rows]) + _FEASIBILITY * sizes

    def are_satisfied(self, values: Values) -> bool:
        totals = np.bincount(self._owners, self._coefficients * values[self._columns], len(self._lower))
        return bool(np.all((self._lower <= totals) & (totals <= self._upper)))


class ModelArrays:
    """A model as NumPy arrays, for checking many points quickly. A stop leaves it unusable."""

    def __init__(self, model: Model, stop: StopToken) -> None:
        blocks = [np.array([v[1:] for v in batch], dtype=float) for batch in batches(model.variables, stop)]
        self.costs, self._lower, self._upper, integer = np.vstack([np.empty((0, 4)), *blocks]).T.copy()
        self.integer = integer != 0
        self._rows = [_RowArrays(rows) for rows in batches(model.rows, stop)]

    def accepts(self, values: Values, more_rows: Sequence[Row] = ()) -> bool:
        """Return whether a point satisfies the bounds, integrality, the model's rows and `more_rows`."""
        within = (self._lower - _FEASIBILITY <= values) & (values <= self._upper + _FEASIBILITY)
        whole = ~self.integer | (np.abs(values - np.round(values)) <= _FEASIBILITY)
        blocks = [*self._rows, _RowArrays(more_rows)]
        return bool(np.all(within & whole)) and all(rows.are_satisfied(values) for rows in blocks)


def dual_bound(model: Model, duals: Values) -> float:
    """Return the Lagrangian bound of these duals on the model's LP, which holds however inexact they are."""
    reduced_costs = np.array([variable.cost for variable in model.variables], dtype=float)
    terms = []
    for row, dual in zip(model.rows, duals.tolist(), strict=True):
        if dual and math.isfinite(side := row.lower if dual > 0 else row.upper):
            reduced_costs[np.asarray(row.columns, dtype=np.intp)] -= dual * np.asarray(row.coefficients)
            terms.append(dual * side)
    for variable, cost in zip(model.variables, reduced_costs.tolist(), strict=True):
        side = variable.lower if cost > 0 else variable.upper
        if math.isfinite(side) or abs(cost) > _REDUCED_COST_NOISE + 1e-12 * abs(variable.cost):
            terms.append(cost * side)
    return math.fsum(terms)


def is_feasible(model: Model, values: Values) -> bool:
    """Return whether a point satisfies the bounds, integrality and rows of a model, within 1e-5.

    Args:
        model: The model. Its lazy rows are not checked.
        values: A value for each column.
    """
    return ModelArrays(model, StopToken()).accepts(values)


def unsolved(model: Model, options: MipOptions) -> MipResult:
    """Return the result of a solve that stopped before the solver had read the start.

    There is no time left to check a large model's start, so it is taken to be feasible.
    """
    start, generator = options.start, options.generator
    if start is None:
        return MipResult("stopped")
    if len(model.variables) + len(model.rows) <= _SMALL_MODEL and (
        not is_feasible(model, start) or (generator and generator.lazy_rows(start[: generator.width]))
    ):
        return MipResult("stopped")
    used = np.flatnonzero(start)
    return MipResult("stopped", start, float(start[used] @ [model.variables[column].cost for column in used]))


def has_large_costs(model: Model) -> bool:
    """Return whether costs are so large that a presolve, whose tolerances are relative, may blur them."""
    return any(abs(variable.cost) > _LARGE_COST for variable in model.variables)


def has_bounded_objective(model: Model) -> bool:
    """Return whether the columns' bounds rule out an unbounded objective."""
    return all(math.isfinite(v.lower if v.cost > 0 else v.upper) for v in model.variables if v.cost)


def solve_without_variables(model: Model, options: MipOptions) -> MipResult:
    """Return the result for a model that has only rows, on which solvers disagree."""
    point = np.empty(0)
    rows = result_without_columns((row.lower, row.upper) for row in model.rows)
    if rows.status == "infeasible" or (options.generator and options.generator.lazy_rows(point)):
        return MipResult("infeasible", bound=math.inf)
    return MipResult("optimal", point, objective=0.0, bound=0.0, root_bound=0.0)

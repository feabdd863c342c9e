"""What can be told about a model, or a point in it, without a solver."""

import math

import numpy as np

from stackroute.backends.lp import result_without_columns
from stackroute.backends.mip import MipOptions, MipResult, Values
from stackroute.backends.model import Model, Row

# Solvers accept an error of 1e-6 in each integer, and rounding adds those up along a row.
_FEASIBILITY = 1e-5


def activity(row: Row, values: Values) -> float:
    return float(values[np.asarray(row.columns, dtype=np.intp)] @ np.asarray(row.coefficients, dtype=float))


def slack(row: Row, values: Values) -> float:
    """The distance to the nearer side; negative if the row is violated."""
    total = activity(row, values)
    return min(total - row.lower, row.upper - total)


def is_feasible(model: Model, values: Values) -> bool:
    """Whether a point satisfies bounds, integrality and the rows that the model holds."""
    return all(
        variable.lower - _FEASIBILITY <= value <= variable.upper + _FEASIBILITY
        and (not variable.integer or abs(value - round(value)) <= _FEASIBILITY)
        for variable, value in zip(model.variables, values.tolist(), strict=True)
    ) and all(
        slack(row, values) >= -_FEASIBILITY * max(1.0, max(map(abs, row.coefficients), default=0.0))
        for row in model.rows
    )


def has_bounded_objective(model: Model) -> bool:
    """If so, a solver's "infeasible or unbounded" means infeasible."""
    return all(math.isfinite(v.lower if v.cost > 0 else v.upper) for v in model.variables if v.cost)


def solve_without_variables(model: Model, options: MipOptions) -> MipResult:
    point = np.empty(0)
    rows = result_without_columns((row.lower, row.upper) for row in model.rows)
    if rows.status == "infeasible" or (options.generator and options.generator.lazy_rows(point)):
        return MipResult("infeasible", bound=math.inf)
    return MipResult("optimal", point, objective=0.0, bound=0.0, root_bound=0.0)

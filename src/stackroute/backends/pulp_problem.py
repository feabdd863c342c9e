"""A model in PuLP's terms, and what a solver behind PuLP answers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
import pulp

from stackroute.backends.mip import MipOptions, MipResult, Values
from stackroute.backends.model import Model

_SENSES = {"=": pulp.LpConstraintEQ, ">": pulp.LpConstraintGE, "<": pulp.LpConstraintLE}


@dataclass(frozen=True)
class PulpAnswer:
    """A solver's result, with the duals of the model's rows if it is an LP and the solver gives any."""

    result: MipResult
    duals: Values | None = None


class PulpRunner(Protocol):
    """A way to run a solver in a child process, as PuLP cannot interrupt one."""

    def solve(self, model: Model, options: MipOptions) -> PulpAnswer:
        """Solve an LP or a MIP as it stands, without lazy rows."""

    def close(self) -> None:
        """Release the process."""


class PulpProblem:
    """A model as a `pulp.LpProblem`, in which a row with two sides is two constraints."""

    def __init__(self, model: Model) -> None:
        self.problem = pulp.LpProblem("model", pulp.LpMinimize)
        # PuLP 3.3 deprecates the constructor that earlier versions require.
        add_variable = getattr(self.problem, "add_variable", pulp.LpVariable)
        # PuLP sorts columns by name, so these names keep the model's order.
        self.variables = [
            add_variable(
                f"x{index:07}",
                float(variable.lower) if math.isfinite(variable.lower) else None,
                float(variable.upper) if math.isfinite(variable.upper) else None,
                pulp.LpInteger if variable.integer else pulp.LpContinuous,
            )
            for index, variable in enumerate(model.variables)
        ]
        # PuLP drops a column that appears nowhere, so the zero costs are listed too.
        costs = [variable.cost for variable in model.variables]
        self.problem.setObjective(self._expression(range(len(costs)), costs))
        self.constraints: list[Any] = []
        self._rows: list[int] = []
        self._row_count = len(model.rows)
        for index, row in enumerate(model.rows):
            for sense, side in row.sides():
                terms = (row.columns, row.coefficients) if len(row.columns) else ([0], [0.0])
                constraint = pulp.LpConstraint(self._expression(*terms), _SENSES[sense], rhs=float(side))
                self.problem.addConstraint(constraint, f"r{len(self.constraints):07}")
                self.constraints.append(constraint)
                self._rows.append(index)

    def row_duals(self, constraint_duals: Values) -> Values:
        """Return the duals of the model's rows, given those of PuLP's constraints."""
        return np.bincount(np.array(self._rows, dtype=int), constraint_duals, self._row_count).astype(float)

    def _expression(self, columns: Sequence[int], coefficients: Sequence[float]) -> Any:
        terms = zip(columns, coefficients, strict=True)
        return pulp.LpAffineExpression([(self.variables[column], float(value)) for column, value in terms])

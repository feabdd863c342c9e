"""The restricted master: set partitioning over the routes found so far, on any LP backend."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from stackroute.backends.lp import Column, LinearProgram
from stackroute.backends.model import Row
from stackroute.colgen.master.route_costs import RouteCosts
from stackroute.colgen.master.rows import ArcRow, MasterRow, row_table
from stackroute.control import StopToken
from stackroute.control.polling import Stopped
from stackroute.errors import BackendError
from stackroute.problem.indexed import IndexedProblem, Path
from stackroute.problem.travel import Floats

REDUCED_COST_TOLERANCE = 1e-6
VALUE_TOLERANCE = 1e-6


@dataclass(frozen=True)
class MasterSolution:
    """An optimal solution of the restricted master.

    Attributes:
        objective: Its value.
        duals: The dual of each row, with the sign that the row allows.
        support: The routes that it uses, with their values.
        shortfall: The sum of the artificial columns.
        surplus: How far the requests are served more than once, in all.
    """

    objective: float
    duals: Floats
    support: dict[Path, float]
    shortfall: float
    surplus: float


class RestrictedMaster:
    """The LP over the routes found so far. Its first rows cover the requests, and `rows` follow.

    Every row that an empty plan violates has an artificial column at the cost `penalty`, so the LP is always
    feasible. A request that may be left out has a column for that instead.
    """

    def __init__(
        self, program: LinearProgram, indexed: IndexedProblem, costs: RouteCosts, penalty: float
    ) -> None:
        self._program, self.indexed = program, indexed
        self.costs, self.penalty = costs, penalty
        n = indexed.requests
        self.rows: list[MasterRow] = []
        self._lower, self._upper = np.ones(n), np.ones(n)
        self._table = row_table(indexed, ())
        # A column is a route, or the word for its role.
        self._columns: list[Path | str] = []
        self._known: set[Path] = set()
        self._allows_surplus = False
        program.add_rows([Row((), (), 1.0, 1.0)] * n)
        self._add_auxiliary_columns("artificial", (row for row in range(n) if row not in costs.unserved))
        if costs.unserved:
            program.add_columns([Column(cost, [row], [1.0]) for row, cost in costs.unserved.items()])
            self._columns += ["unserved"] * len(costs.unserved)

    @property
    def routes(self) -> list[Path]:
        """The routes that are columns."""
        return [column for column in self._columns if isinstance(column, tuple)]

    @property
    def width(self) -> int:
        """The number of those routes."""
        return len(self._known)

    @property
    def sides(self) -> tuple[Floats, Floats]:
        """The sides of each row, which are its lower and its upper bound."""
        upper = self._upper.copy()
        if self._allows_surplus:
            upper[: self.indexed.requests] = math.inf
        return self._lower, upper

    @property
    def vehicles_row(self) -> int | None:
        """The index of the row that fixes the number of all routes, if there is one."""
        n, starts = self.indexed.requests, len(self.indexed.vehicle_types)
        for index, row in enumerate(self.rows, n):
            counts_all = isinstance(row, ArcRow) and row.family == "vehicles" and len(row.arcs) == n * starts
            if counts_all and row.lower == row.upper:
                return index
        return None

    def solve(self, stop: StopToken) -> MasterSolution:
        """Solve the LP.

        Raises:
            Stopped: If a limit comes first.
            BackendError: If the LP solver fails.
        """
        result = self._program.solve(stop)
        if result.status == "stopped":
            raise Stopped
        if result.status == "infeasible":
            raise BackendError("the LP solver calls a master infeasible that has artificial columns")
        support, auxiliary = {}, dict.fromkeys(("artificial", "surplus", "activity", "unserved"), 0.0)
        for index in np.flatnonzero(result.values > 1e-9).tolist():
            column, value = self._columns[index], float(result.values[index])
            if isinstance(column, tuple):
                support[column] = value
            else:
                auxiliary[column] += value
        return MasterSolution(
            result.objective,
            self.signed(result.duals),
            support,
            auxiliary["artificial"],
            auxiliary["surplus"],
        )

    def signed(self, duals: Floats) -> Floats:
        """Return the duals with 0 in place of each whose sign its row does not allow."""
        wrong = np.where(duals > 0, self._lower == -math.inf, self._upper == math.inf)
        duals = np.where(wrong, 0.0, duals)
        if unserved := self.costs.unserved:
            # No request is worth more than its penalty, or the dual objective would be no bound.
            duals[list(unserved)] = np.minimum(duals[list(unserved)], list(unserved.values()))
        return duals

    def dual_value(self, duals: Floats) -> float:
        """Return the dual objective of some duals."""
        used = duals != 0
        return float(duals[used] @ np.where(duals > 0, self._lower, self._upper)[used])

    def subgradient(self, duals: Floats, route: Path) -> Floats:
        """Return a subgradient of the Lagrangian bound at `duals`, where `route` is the cheapest."""
        column = self.coefficients([route])[0]
        sides = np.where(duals > 0, self._lower, np.where(self._upper < math.inf, self._upper, self._lower))
        vehicles = self.indexed.requests / column[: self.indexed.requests].sum()
        return np.where(duals != 0, sides - vehicles * column, 0.0)

    def coefficients(self, routes: Sequence[Path]) -> Floats:
        """Return a matrix with the coefficients of each route as one of its rows."""
        return self._table.coefficients(routes)

    def reduced_costs(self, routes: list[Path], duals: Floats) -> Floats:
        """Return the reduced cost of each route."""
        return self.costs.of(routes) - self.coefficients(routes) @ duals

    def add_routes(self, routes: Iterable[Path], improving_on: Floats | None = None) -> int:
        """Add the new routes that are allowed and, given duals, improve on them. Return how many."""
        new = [route for route in dict.fromkeys(routes) if route not in self._known]
        matrix, costs = self.coefficients(new), self.costs.of(new)
        if improving_on is None:
            kept = np.flatnonzero(costs < math.inf)
        else:
            kept = np.flatnonzero(costs - matrix @ improving_on < -REDUCED_COST_TOLERANCE / 2)
        new, matrix, costs = [new[index] for index in kept], matrix[kept], costs[kept]
        if new:
            entries = zip(costs.tolist(), _sparse(matrix), strict=True)
            self._program.add_columns([Column(cost, *column) for cost, column in entries])
            self._columns += new
            self._known.update(new)
        return len(new)

    def add_rows(self, rows: Sequence[MasterRow]) -> None:
        """Add rows, with the artificial columns that they need."""
        first = len(self._lower)
        self._append(rows, [(row.lower, row.upper) for row in rows])
        self._add_auxiliary_columns(
            "artificial", [first + index for index, row in enumerate(rows) if row.lower > 0]
        )

    def allow_surplus(self) -> None:
        """Relax partitioning to covering, which keeps the duals of the requests from swinging below 0."""
        self._add_auxiliary_columns("surplus", range(self.indexed.requests))
        self._allows_surplus = True

    def forbid_surplus(self) -> None:
        """Go back to serving each request exactly once."""
        self._allows_surplus = False
        if columns := self._where("surplus"):
            self._program.set_bounds(columns, [0.0] * len(columns), [0.0] * len(columns))

    def add_trial_rows(self, rows: Sequence[ArcRow]) -> Callable[[int, ArcRow], None]:
        """Add unbounded rows for strong branching. Return a function that sets the bounds of one."""
        first = len(self._lower)
        self._append(rows, [(0.0, 0.0)] * len(rows))
        self._add_auxiliary_columns("artificial", range(first, first + len(rows)))
        self._add_auxiliary_columns("activity", range(first, first + len(rows)))

        def set_sides(index: int, row: ArcRow) -> None:
            # The LP protocol keeps its basis when the bounds of a column change.
            column = self._where("activity")[index - len(rows)]
            self._program.set_bounds([column], [max(row.lower, 0.0)], [row.upper])
            self._lower[first + index], self._upper[first + index] = row.lower, row.upper

        return set_sides

    def remove_rows(self, unwanted: Sequence[int]) -> None:
        """Remove cuts, given by their indices in `rows`."""
        if not unwanted:
            return
        n, gone = self.indexed.requests, set(unwanted)
        indices = [n + index for index in unwanted]
        self._program.delete_rows(indices)
        self._lower, self._upper = np.delete(self._lower, indices), np.delete(self._upper, indices)
        self.rows = [row for index, row in enumerate(self.rows) if index not in gone]
        self._table = row_table(self.indexed, self.rows)

    def remove_routes(self, unwanted: Iterable[Path]) -> None:
        """Remove the columns of these routes."""
        if gone := self._known.intersection(unwanted):
            self._program.delete_columns([i for i, column in enumerate(self._columns) if column in gone])
            self._columns = [column for column in self._columns if column not in gone]
            self._known -= gone

    def keep_best(self, solution: MasterSolution, count: int) -> None:
        """Keep the support, and the `count` routes of least reduced cost."""
        routes = self.routes
        reduced = self.reduced_costs(routes, solution.duals)
        worst = np.argsort(reduced, kind="stable")[count:]
        # A basic column has no reduced cost, and taking one out would lose the basis.
        self.remove_routes(
            routes[i] for i in worst if reduced[i] > 1e-5 and routes[i] not in solution.support
        )

    def set_objective(self, costs: RouteCosts, penalty: float) -> None:
        """Change the costs of the routes and of the artificial columns."""
        self.costs, self.penalty = costs, penalty
        artificial = self._where("artificial")
        values = [*costs.of(self.routes).tolist(), *[penalty] * len(artificial), *costs.unserved.values()]
        self._program.set_costs([*self._route_columns(), *artificial, *self._where("unserved")], values)

    def _append(self, rows: Sequence[MasterRow], sides: Sequence[tuple[float, float]]) -> None:
        if not rows:
            return
        n, table = self.indexed.requests, row_table(self.indexed, rows)
        matrix = np.zeros((len(rows), len(self._columns)))
        matrix[:, self._route_columns()] = table.coefficients(self.routes)[:, n:].T
        self._program.add_rows(
            [Row(*terms, *pair) for terms, pair in zip(_sparse(matrix), sides, strict=True)]
        )
        self.rows += rows
        self._table = row_table(self.indexed, self.rows)
        self._lower = np.append(self._lower, [row.lower for row in rows])
        self._upper = np.append(self._upper, [row.upper for row in rows])

    def _add_auxiliary_columns(self, role: str, rows: Iterable[int]) -> None:
        cost, coefficient = (self.penalty, 1.0) if role == "artificial" else (0.0, -1.0)
        if columns := [Column(cost, [row], [coefficient]) for row in rows]:
            self._program.add_columns(columns)
            self._columns += [role] * len(columns)

    def _where(self, role: str) -> list[int]:
        return [index for index, column in enumerate(self._columns) if column == role]

    def _route_columns(self) -> list[int]:
        return [index for index, column in enumerate(self._columns) if isinstance(column, tuple)]


def _sparse(matrix: Floats) -> list[tuple[list[int], list[float]]]:
    """For each row of `matrix`, the places and the values of what is not zero."""
    rows, places = np.nonzero(matrix)
    indices, values = places.tolist(), matrix[rows, places].tolist()
    ends = np.searchsorted(rows, np.arange(len(matrix) + 1)).tolist()
    return [(indices[a:b], values[a:b]) for a, b in pairwise(ends)]

"""Lazy rows for solvers without callbacks: cut the root LP, then solve, separate and solve again."""

import hashlib
import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from typing import Literal

import numpy as np

from stackroute.backends.evaluation import ModelArrays, dual_bound, slack, unsolved
from stackroute.backends.lp import LinearProgram, LpResult
from stackroute.backends.mip import MipOptions, MipResult, Values
from stackroute.backends.model import Model, Row
from stackroute.errors import BackendError, InternalError

# Solves a model as it stands, without a generator. It hands the solutions that it meets on the way to
# the function in its third argument; its `values` and `bound` are those of this relaxed model.
RoundSolver = Callable[[Model, MipOptions, Callable[[Values], None]], MipResult]

_TOLERANCE = 1e-6
# Cutting the root ends once this many passes together lift the bound by less than this fraction.
_STALLED_PASSES = 5
_STALLED_GAIN = 1e-4
# How many LPs `dive` solves before each round, in search of more rows.
_DIVE_SOLVES = 1000
# A solver that is not `precise` may be wrong by this share of its optimum plus the largest cost.
_DEFAULT_ERROR = 1e-6
# Such a solver proves nothing once a cost or the objective is larger than this.
_LARGEST_TRUSTED = 1e6
# Solutions that lie within the solver's error of the best are excluded one by one, up to this many.
_MOST_NEAR_TIES = 20


def solve_in_rounds(
    model: Model,
    options: MipOptions,
    root_lp: LinearProgram,
    solve_round: RoundSolver,
    *,
    precise: bool = True,
) -> MipResult:
    """Solve a model with lazy rows on a solver that has no callbacks.

    Args:
        model: The model, without its lazy rows.
        options: As for `Backend.solve_mip`.
        root_lp: An empty linear program, in which the root is cut.
        solve_round: Solves a model as it stands.
        precise: Whether the solver's tolerances are known to be tight. If not, its bounds are weakened, and
            it proves nothing once a cost or the objective exceeds 1e6.

    Returns:
        The result for the whole model, lazy rows included.

    Raises:
        BackendError: If the solver's answer violates the model, or rules out a known solution.
    """
    search = _RowGeneration(model, options, precise)
    if options.stop.stopped():
        return unsolved(model, options)
    if options.start is not None:
        search.offer(options.start)
    search.cut_root(root_lp)
    dives = search.dive(root_lp)
    while search.may_continue():
        for _ in islice(dives, _DIVE_SOLVES):
            pass
        if not (search.may_continue() and search.run_round(solve_round)):
            break
    return search.result()


class _RowGeneration:
    """The state of a solve in rounds: the rows found, the incumbent and the bound.

    Each round solves a relaxation, so its bound is valid. Only points that pass the lazy rows are kept.
    """

    def __init__(self, model: Model, options: MipOptions, precise: bool) -> None:
        self.precise, self.gave_up = precise, False
        self.model = model
        self.options = options
        self.arrays = ModelArrays(model, options.stop)
        self.costs, self.integer = self.arrays.costs, self.arrays.integer
        self.whole_objective = bool(np.all((self.costs == 0) | (self.integer & (self.costs % 1 == 0))))
        self.largest_cost = float(np.abs(self.costs).max(initial=0.0))
        self.excluded: list[Row] = []
        self.cuts: list[Row] = []
        self.lazy_rows: dict[tuple[object, ...], Row] = {}
        self.is_feasible: dict[bytes, bool] = {}
        self.best: Values | None = None
        self.objective = math.inf
        self.bound = self.root_bound = -math.inf
        self.nodes = 0
        self.callback_seconds = 0.0

    def status(self) -> Literal["optimal", "infeasible", "stopped"]:
        if self.best is None:
            return "infeasible" if self.bound == math.inf else "stopped"
        return "optimal" if self.bound >= self.objective - 1e-9 else "stopped"

    def may_continue(self) -> bool:
        limit = self.options.node_limit
        within_limits = not self.options.stop.stopped() and (limit is None or self.nodes < limit)
        return within_limits and not self.gave_up and self.status() == "stopped"

    def result(self) -> MipResult:
        status = self.status()
        return MipResult(
            status,
            self.best,
            objective=None if self.best is None else self.objective,
            bound=self.objective if status == "optimal" else self.bound,
            root_bound=min(self.root_bound, self.objective),
            nodes=self.nodes,
            callback_seconds=self.callback_seconds,
            imprecise=self.gave_up and status == "stopped",
        )

    def offer(self, values: Values) -> None:
        """Check a point against the model, and then against the lazy rows."""
        if self.arrays.accepts(values):
            self.check_lazy_rows(values)

    def check_lazy_rows(self, values: Values) -> bool:
        """Return whether an integral point is feasible. Keep it if so, and else the rows that it violates."""
        point = np.where(self.integer, np.round(values), values) + 0.0
        key = hashlib.blake2b(point.tobytes()).digest()  # thousands of whole points would fill the memory
        if key not in self.is_feasible:
            generator = self.options.generator
            with self._in_callback():
                violated = generator.lazy_rows(point[: generator.width]) if generator else ()
            for row in violated:
                self.lazy_rows[tuple(row.columns), tuple(row.coefficients), row.lower, row.upper] = row
            self.is_feasible[key] = not violated
            if not violated and (objective := float(self.costs @ point)) < self.objective:
                self.best, self.objective = point, objective
                self._report()
        return self.is_feasible[key]

    def cut_root(self, program: LinearProgram) -> None:
        """Load the model's relaxation, and add cuts until none is found or the bound stalls."""
        if not program.add_relaxation(self.model, self.options.stop):
            return
        loaded = Model(self.model.variables, [*self.model.rows, *self.lazy_rows.values()])
        program.add_rows(list(self.lazy_rows.values()))
        bounds: list[float] = []
        while (solved := program.solve(self.options.stop)).status != "stopped":
            self.nodes = 1
            self.root_bound = self._lp_bound(loaded, solved)
            self._raise_bound(self.root_bound)
            bounds.append(self.root_bound)
            if self.status() != "stopped" or solved.status == "infeasible":
                return
            rows = [] if _has_stalled(bounds) else self._separate(solved.values, 0)
            if not rows:
                # Every round carries the cuts through its whole tree, so keep only those that bind.
                self.cuts = [row for row in self.cuts if slack(row, solved.values) <= _TOLERANCE]
                return
            program.add_rows(rows)
            loaded.rows += rows

    def _lp_bound(self, loaded: Model, solved: LpResult) -> float:
        """Return what an LP proves. Its objective alone proves nothing.

        A solver scales large costs down, and then calls a basis optimal that is so only within its tolerance.
        """
        if solved.status == "infeasible":
            return self._safe_bound(math.inf)
        certified = dual_bound(loaded, solved.duals) if self._may_prove(solved.objective) else -math.inf
        if certified >= solved.objective - _TOLERANCE:
            return solved.objective
        return max(certified, self._weakened(solved.objective))

    def _safe_bound(self, bound: float) -> float:
        """Return what follows from a bound that the solver claims. Infinity stands for "infeasible"."""
        if self.precise:
            return bound
        if bound == math.inf:
            return bound if self._may_prove(0.0) else -math.inf
        return self._weakened(bound)

    def _may_prove(self, objective: float) -> bool:
        return self.precise or max(self.largest_cost, abs(objective)) <= _LARGEST_TRUSTED

    def _weakened(self, bound: float) -> float:
        return bound - _DEFAULT_ERROR * (abs(bound) + self.largest_cost)

    def dive(self, program: LinearProgram) -> Iterator[None]:
        """Branch on the LP, depth first, only to find more rows. Yield after each LP, and prove nothing.

        A round reveals the rows of a point or two, at the price of a whole MIP. This finds hundreds.
        """
        variables = self.model.variables
        width = self.options.generator.width if self.options.generator else 0
        binary = [c for c, v in enumerate(variables[:width]) if v.integer and (v.lower, v.upper) == (0, 1)]
        nodes: list[dict[int, int]] = [{}] if binary else []
        while nodes and self.may_continue():
            fixed = nodes.pop()
            program.set_bounds(binary, [fixed.get(c, 0) for c in binary], [fixed.get(c, 1) for c in binary])
            solved = program.solve(self.options.stop)
            if (
                solved.status == "optimal"
                and self._rounded_up(solved.objective) < self.objective - _TOLERANCE
            ):
                fractionality = np.minimum(solved.values[binary], 1 - solved.values[binary])
                if rows := self._separate(solved.values, len(fixed)):
                    program.add_rows(rows)
                    nodes.append(fixed)
                elif fractionality.max() > _TOLERANCE:
                    self.nodes += 2
                    column = binary[int(fractionality.argmax())]
                    nodes += [fixed | {column: 0}, fixed | {column: 1}]
            yield

    def _separate(self, values: Values, depth: int) -> Sequence[Row]:
        if np.all(np.abs(values - np.round(values))[self.integer] <= 1e-9):
            known = len(self.lazy_rows)
            self.check_lazy_rows(values)
            return list(self.lazy_rows.values())[known:]
        if (generator := self.options.generator) is None:
            return []
        with self._in_callback():
            cuts = generator.cuts(values[: generator.width], depth)
        self.cuts.extend(cuts)
        return cuts

    def run_round(self, solve_round: RoundSolver) -> bool:
        """Solve with the rows known so far. Return false if no further round can follow."""
        known = len(self.lazy_rows)
        added = [*self.cuts, *self.lazy_rows.values(), *self.excluded]
        relaxed = Model(self.model.variables, [*self.model.rows, *added])
        limit = self.options.node_limit
        options = replace(
            self.options,
            generator=None,
            start=None if self.excluded else self.best,
            node_limit=None if limit is None else limit - self.nodes,
            on_progress=lambda objective, bound: self._raise_bound(self._safe_bound(bound)),
        )
        solved = solve_round(relaxed, options, self.offer)
        self.nodes += max(solved.nodes, 1)
        if solved.status != "optimal":
            if solved.values is not None:
                self.offer(solved.values)
            self._raise_bound(self._safe_bound(math.inf if solved.status == "infeasible" else solved.bound))
            self.gave_up = solved.status == "infeasible"
            return False
        if solved.values is None or not self.arrays.accepts(solved.values, added):
            raise BackendError("the solver's optimum violates the model; try another backend")
        feasible = self.check_lazy_rows(solved.values)
        point = np.where(self.integer, np.round(solved.values), solved.values)
        # The solver pruned by the value of its unrounded point, which may be below the rounded one's.
        claimed, rounded = float(self.costs @ solved.values), float(self.costs @ point)
        claimed = rounded if claimed >= rounded - _TOLERANCE else claimed
        if claimed > self.objective + _TOLERANCE and not self.excluded:
            self.precise = False  # It has overlooked a solution that we know.
        self._raise_bound(self._safe_bound(claimed))
        if not feasible and len(self.lazy_rows) == known:
            raise InternalError("the lazy rows do not cut off the point that they reject")
        if feasible and self.status() == "stopped":
            self._exclude(point)
        return True

    def _exclude(self, point: Values) -> None:
        """Add a no-good cut for a feasible point whose value the safe bound falls just short of.

        Later rounds then bound the next best solution, which may cost more by enough to give a proof.
        """
        priced = [variable for variable in self.model.variables if variable.cost]
        is_valid = all(v.cost > 0 and v.integer and v.lower >= 0 and v.upper <= 1 for v in priced)
        if is_valid and self._may_prove(self.objective) and len(self.excluded) < _MOST_NEAR_TIES:
            # Whatever uses all these columns costs at least as much.
            used = np.flatnonzero(self.costs * point).tolist()
            self.excluded.append(Row(used, [1.0] * len(used), upper=len(used) - 1))
        else:
            self.gave_up = True

    def _raise_bound(self, bound: float) -> None:
        if self.excluded:
            bound = min(bound, self.objective)
        if bound > self.objective + _TOLERANCE * max(1.0, abs(self.objective)):
            raise BackendError("the solver ruled out a feasible solution; try another backend")
        bound = self._rounded_up(bound)
        if bound > self.bound:
            self.bound = bound
            self._report()

    def _rounded_up(self, bound: float) -> float:
        if not (self.whole_objective and math.isfinite(bound)):
            return bound
        return max(bound, float(math.ceil(bound - _TOLERANCE * max(1.0, abs(bound)))))

    def _report(self) -> None:
        if self.options.on_progress and self.bound < math.inf:
            with self._in_callback():
                objective = None if self.best is None else self.objective
                self.options.on_progress(objective, min(self.bound, self.objective))

    @contextmanager
    def _in_callback(self) -> Iterator[None]:
        started = time.perf_counter()
        yield
        self.callback_seconds += time.perf_counter() - started


def _has_stalled(bounds: Sequence[float]) -> bool:
    if len(bounds) <= _STALLED_PASSES:
        return False
    return bounds[-1] - bounds[-1 - _STALLED_PASSES] <= _STALLED_GAIN * abs(bounds[-1])

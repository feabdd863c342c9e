"""SCIP plugins: generated rows, progress and the root bound."""

import math
import time
from collections import deque
from collections.abc import Callable, Sequence
from itertools import repeat
from typing import Any

import numpy as np
import pyscipopt
from pyscipopt import SCIP_EVENTTYPE, SCIP_RESULT

from stackroute.backends.mip import RowGenerator, Values
from stackroute.backends.model import Row

_CallbackResult = dict[str, Any]

# Below every built-in handler: we see only points that are integral and satisfy the model's own rows.
_LAST = -9_000_000


def add_constraint(scip: pyscipopt.Model, variables: Sequence[pyscipopt.Variable], row: Row) -> None:
    """Add a row to SCIP as a linear constraint over `variables`."""
    if row.lower == -math.inf and row.upper == math.inf:
        return
    constraint = scip.addCons(pyscipopt.ExprCons(pyscipopt.Expr(), *_sides(row)))
    for column, coefficient in zip(row.columns, row.coefficients, strict=True):
        scip.addCoefLinear(constraint, variables[column], coefficient)


def _sides(row: Row) -> tuple[Any, Any]:
    return (None if row.lower == -math.inf else row.lower, None if row.upper == math.inf else row.upper)


class CallbackGuard:
    """A wrapper that times callbacks, and keeps their exceptions, which SCIP would print and drop."""

    def __init__(self, scip: pyscipopt.Model) -> None:
        self.seconds = 0.0
        self._scip = scip
        self._error: BaseException | None = None
        self._is_closed = False

    def call(self, on_error: Any, callback: Callable[..., Any], *arguments: Any) -> _CallbackResult:
        """Return the callback's result in SCIP's form, or `on_error` once any callback has failed."""
        started = time.perf_counter()
        try:
            return {"result": on_error if self._error or self._is_closed else callback(*arguments)}
        except BaseException as error:
            self._error = error
            self._scip.setParam("limits/time", 0.0)
            return {"result": on_error}
        finally:
            self.seconds += time.perf_counter() - started

    def close(self) -> None:
        """Ignore all later callbacks. SCIP calls back even while it is freed."""
        self._is_closed = True

    def raise_pending(self) -> None:
        """Raise the exception of a callback, if one has failed."""
        if self._error is not None:
            raise self._error


class GeneratedRows(pyscipopt.Conshdlr):
    """A constraint handler that enforces a generator's lazy rows, and adds its cuts."""

    def __init__(
        self, generator: RowGenerator, variables: Sequence[pyscipopt.Variable], guard: CallbackGuard
    ) -> None:
        self._generator = generator
        self._original = variables[: generator.width]
        self._transformed: list[pyscipopt.Variable] = []
        self._guard = guard

    def include(self, scip: pyscipopt.Model) -> None:
        """Register this handler with SCIP."""
        scip.includeConshdlr(
            self,
            "generated",
            "rows from a generator",
            enfopriority=_LAST,
            chckpriority=_LAST,
            sepafreq=1,
            eagerfreq=-1,
            needscons=False,
        )

    def conslock(self, constraint: Any, locktype: Any, nlockspos: int, nlocksneg: int) -> None:
        """Lock every variable in both directions, since a later row may hold it with either sign."""
        locks = nlockspos + nlocksneg
        for variable in self._original:
            self.model.addVarLocksType(variable, locktype, locks, locks)

    def consinitsol(self, constraints: Any) -> None:
        """Look up the transformed variables as the search begins."""
        self._transformed = [self.model.getTransformedVar(variable) for variable in self._original]

    def consexitsol(self, constraints: Any, restart: bool) -> None:
        """Forget the transformed variables as the search ends."""
        self._transformed = []

    def conscheck(self, constraints: Any, solution: Any, *flags: Any) -> _CallbackResult:
        """Tell SCIP whether a solution satisfies the lazy rows."""
        return self._guard.call(SCIP_RESULT.INFEASIBLE, self._check, solution)

    def consenfops(
        self, constraints: Any, useful: int, solinfeasible: bool, objinfeasible: bool
    ) -> _CallbackResult:
        """Add the lazy rows that a pseudo solution violates."""
        if solinfeasible:  # the point breaks the model's own rows, so SCIP will branch anyway
            return {"result": SCIP_RESULT.INFEASIBLE}
        return self._guard.call(SCIP_RESULT.CUTOFF, self._enforce_without_lp)

    def consenfolp(self, *arguments: Any) -> _CallbackResult:
        """Add the lazy rows that an integral LP solution violates."""
        return self._guard.call(SCIP_RESULT.CUTOFF, self._enforce)

    def conssepalp(self, *arguments: Any) -> _CallbackResult:
        """Add the cuts that a fractional LP solution violates."""
        return self._guard.call(SCIP_RESULT.CUTOFF, self._separate)

    def _solution_values(self, solution: Any) -> Values:
        return np.array([self.model.getSolVal(solution, variable) for variable in self._original])

    def _lp_values(self) -> Values:
        values = map(pyscipopt.Variable.getLPSol, self._transformed)
        return np.fromiter(values, np.float64, len(self._transformed))

    def _check(self, solution: Any) -> Any:
        values = self._solution_values(solution)
        return SCIP_RESULT.INFEASIBLE if self._generator.lazy_rows(values) else SCIP_RESULT.FEASIBLE

    def _enforce_without_lp(self) -> Any:
        rows = self._generator.lazy_rows(self._solution_values(None))
        for row in rows:
            add_constraint(self.model, self._transformed, row)
        return SCIP_RESULT.CONSADDED if rows else SCIP_RESULT.FEASIBLE

    def _enforce(self) -> Any:
        rows = self._generator.lazy_rows(self._lp_values())
        return self._add_rows(rows, force=True) if rows else SCIP_RESULT.FEASIBLE

    def _separate(self) -> Any:
        rows = self._generator.cuts(self._lp_values(), self.model.getDepth())
        return self._add_rows(rows, force=False) if rows else SCIP_RESULT.DIDNOTFIND

    def _add_rows(self, rows: Sequence[Row], force: bool) -> Any:
        scip, variable_at = self.model, self._transformed.__getitem__
        for row in rows:
            cut = scip.createEmptyRowUnspec("cut", *_sides(row), local=False)
            scip.cacheRowExtensions(cut)
            # This runs for every nonzero of every cut, and `map` keeps the loop out of the interpreter.
            deque(
                map(scip.addVarToRow, repeat(cut), map(variable_at, row.columns), row.coefficients), maxlen=0
            )
            scip.flushRowExtensions(cut)
            node_is_infeasible = scip.addCut(cut, forcecut=force)
            scip.releaseRow(cut)
            if node_is_infeasible:
                return SCIP_RESULT.CUTOFF
        return SCIP_RESULT.SEPARATED


class ProgressEvents(pyscipopt.Eventhdlr):
    """An event handler that reports each better solution and each better bound."""

    def __init__(self, on_progress: Callable[[float | None, float], None], guard: CallbackGuard) -> None:
        self._on_progress = on_progress
        self._guard = guard

    def eventinit(self) -> None:
        """Subscribe to better solutions and bounds."""
        self.model.catchEvent(SCIP_EVENTTYPE.BESTSOLFOUND, self)
        self.model.catchEvent(SCIP_EVENTTYPE.DUALBOUNDIMPROVED, self)

    def eventexec(self, event: Any) -> None:
        """Report the present objective and bound."""
        self._guard.call(None, self._report)

    def _report(self) -> None:
        scip = self.model
        # Once the search has ended, SCIP drops the open nodes and announces each step as a better bound.
        if scip.getStatus() != "unknown":
            return
        objective = scip.getSolObjVal(scip.getBestSol()) if scip.getNSols() else None
        bound = scip.getDualbound()
        self._on_progress(objective, -math.inf if scip.isInfinity(abs(bound)) else bound)


class RootBound(pyscipopt.Eventhdlr):
    """An event handler that notes the root's bound. SCIP overwrites its own when the root is pruned."""

    def __init__(self) -> None:
        self.value = math.inf

    def eventinit(self) -> None:
        """Subscribe to branchings."""
        self.model.catchEvent(SCIP_EVENTTYPE.NODEBRANCHED, self)

    def eventexec(self, event: Any) -> None:
        """Note the bound if this branching is the first."""
        if self.value == math.inf:
            self.value = self.model.getDualbound()

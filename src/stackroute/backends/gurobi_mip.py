"""The MIP protocol on Gurobi, with lazy rows and cuts from its callback."""

import dataclasses
import math
import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from gurobipy import GRB

from stackroute.backends.evaluation import LARGE_OBJECTIVE, has_bounded_objective, unsolved
from stackroute.backends.gurobi_lp import GurobiLp, status_error
from stackroute.backends.mip import MipOptions, MipResult, Values
from stackroute.backends.model import Model, Row
from stackroute.backends.session import SolverSession

_LIMITS = (GRB.TIME_LIMIT, GRB.NODE_LIMIT, GRB.INTERRUPTED, GRB.MEM_LIMIT)
# Ten times the share of a large objective that Gurobi has been seen to overlook.
_OVERLOOKED = 1e-9


def solve_mip(session: SolverSession | None, model: Model, options: MipOptions) -> MipResult:
    """Solve a model by the MIP protocol, in the session's environment.

    Gurobi overlooks gains that are tiny beside the objective, so a good solution's value (`origin`) is
    subtracted from a large objective. Without a good start, that takes a second solve.
    """
    costs = [variable.cost for variable in model.variables]
    known = 0.0 if options.start is None else float(np.dot(costs, options.start))
    origin = known if abs(known) > LARGE_OBJECTIVE else 0.0
    first = _solve(session, model, options, origin)
    best = first.objective or 0.0
    if first.status != "optimal" or abs(best - origin) <= LARGE_OBJECTIVE:
        return first
    second = _solve(session, model, dataclasses.replace(options, start=first.values, good_start=True), best)
    bound = max(second.bound, best - _OVERLOOKED * abs(best - origin))
    return dataclasses.replace(
        second,
        bound=bound,
        root_bound=min(first.root_bound, bound),
        nodes=first.nodes + second.nodes,
        callback_seconds=first.callback_seconds + second.callback_seconds,
    )


def _solve(session: SolverSession | None, model: Model, options: MipOptions, origin: float) -> MipResult:
    with GurobiLp(session) as program, program.exclusive():
        if not program.add_relaxation(model, options.stop):
            return unsolved(model, options)
        _configure(program, model, options)
        program.gurobi.ObjCon = -origin
        callback = _GurobiCallback(program, model, options, origin)
        while True:
            program.optimize(callback, options.stop)
            if callback.failure:
                raise callback.failure
            callback.nodes += int(program.gurobi.NodeCount)
            # Gurobi has been seen to keep a solution that the callback rejected. The rows that it violates
            # are then added to the model, which is solved again.
            ignored = callback.ignored_rows()
            if not ignored or program.gurobi.Status != GRB.OPTIMAL:
                return _result(program, model, options, callback, has_solution=not ignored)
            program.add_rows(ignored)


def _configure(program: GurobiLp, model: Model, options: MipOptions) -> None:
    gurobi, parameters = program.gurobi, program.gurobi.Params
    gurobi.update()
    integers = [column for v, column in zip(model.variables, program.variables, strict=True) if v.integer]
    gurobi.setAttr("VType", integers, [GRB.INTEGER] * len(integers))
    if not integers:
        # Gurobi would solve an LP, and never ask for lazy rows.
        gurobi.addVar(ub=0.0, vtype=GRB.INTEGER)
    gurobi.update()
    parameters.MIPGap = parameters.MIPGapAbs = 0.0
    parameters.IntFeasTol = 1e-6
    parameters.Threads = options.threads
    parameters.Seed = options.seed % GRB.MAXINT
    if options.node_limit is not None:
        parameters.NodeLimit = options.node_limit
    if options.generator:
        parameters.LazyConstraints = parameters.PreCrush = 1
    if options.start is not None:
        gurobi.setAttr("Start", program.variables, options.start.tolist())
        if options.good_start:
            parameters.Heuristics = 0.0


class _GurobiCallback:
    def __init__(self, program: GurobiLp, model: Model, options: MipOptions, origin: float) -> None:
        self.program = program
        self.origin = origin
        self.options = options
        width = options.generator.width if options.generator else 0
        self.visible = program.variables[:width]
        self.integer = np.array([variable.integer for variable in model.variables[:width]], dtype=bool)
        self.reported: tuple[float | None, float] | None = None
        self.root_bound = -math.inf
        self.seconds, self.nodes = 0.0, 0
        self.accepted: set[bytes] = set()
        self.failure: BaseException | None = None

    def __call__(self, gurobi: Any, where: int) -> None:
        started = time.perf_counter()
        try:
            # A solution is judged even after a stop, or Gurobi would keep it as its incumbent.
            if where == GRB.Callback.MIPSOL and not self.failure:
                self._judge_solution(gurobi)
            if self.failure or self.options.stop.stopped():
                gurobi.terminate()
            elif where == GRB.Callback.MIPNODE:
                self._cut_node(gurobi)
            elif where == GRB.Callback.MIP:
                self._report(gurobi)
        except BaseException as error:  # gurobipy would print it and carry on.
            self.failure = error
            gurobi.terminate()
        self.seconds += time.perf_counter() - started

    def cost(self, objective: float) -> float:
        """Return one of Gurobi's objective values in the model's terms. Gurobi writes infinity as 1e100."""
        return objective + self.origin if abs(objective) < 1e100 else math.copysign(math.inf, objective)

    def _judge_solution(self, gurobi: Any) -> None:
        if generator := self.options.generator:
            point = self._rounded(gurobi.cbGetSolution(self.visible))
            if rows := generator.lazy_rows(point):
                self._add(gurobi.cbLazy, rows)
            else:
                self.accepted.add(point.tobytes())

    def ignored_rows(self) -> Sequence[Row]:
        """Return the lazy rows that Gurobi's final solution violates."""
        gurobi, generator = self.program.gurobi, self.options.generator
        if generator is None or not gurobi.SolCount:
            return ()
        point = self._rounded(gurobi.getAttr("X", self.visible))
        return () if point.tobytes() in self.accepted else generator.lazy_rows(point)

    def _rounded(self, values: Sequence[float]) -> Values:
        return np.where(self.integer, np.round(values), values) + 0.0

    def _cut_node(self, gurobi: Any) -> None:
        at_root = gurobi.cbGet(GRB.Callback.MIPNODE_NODCNT) == 0
        if at_root:
            self.root_bound = max(self.root_bound, self.cost(gurobi.cbGet(GRB.Callback.MIPNODE_OBJBND)))
        generator = self.options.generator
        if generator and gurobi.cbGet(GRB.Callback.MIPNODE_STATUS) == GRB.OPTIMAL:
            values = np.array(gurobi.cbGetNodeRel(self.visible))
            self._add(gurobi.cbCut, generator.cuts(values, 0 if at_root else None))

    def _add(self, add: Callable[..., None], rows: Sequence[Row]) -> None:
        for row in rows:
            for sense, side in row.sides():
                add(self.program.expression(row), sense, side)

    def _report(self, gurobi: Any) -> None:
        if self.options.on_progress:
            best = self.cost(gurobi.cbGet(GRB.Callback.MIP_OBJBST))
            bound = min(best, self.cost(gurobi.cbGet(GRB.Callback.MIP_OBJBND)))
            state = (best if best < math.inf else None, bound)
            if state != self.reported and bound < math.inf:
                self.reported = state
                self.options.on_progress(*state)


def _result(
    program: GurobiLp, model: Model, options: MipOptions, callback: _GurobiCallback, *, has_solution: bool
) -> MipResult:
    gurobi = program.gurobi
    status, nodes = gurobi.Status, callback.nodes
    if status == GRB.INFEASIBLE or (status == GRB.INF_OR_UNBD and has_bounded_objective(model)):
        return MipResult("infeasible", None, None, math.inf, callback.root_bound, nodes, callback.seconds)
    if status != GRB.OPTIMAL and status not in _LIMITS:
        raise status_error(status)
    values = (
        np.array(gurobi.getAttr("X", program.variables))
        if gurobi.SolCount and has_solution
        else unsolved(model, options).values
    )
    objective = None
    if values is not None:
        values = np.where([variable.integer for variable in model.variables], values.round(), values) + 0.0
        objective = float(np.dot([variable.cost for variable in model.variables], values))
    ceiling = math.inf if objective is None else objective
    bound = min(ceiling, callback.cost(gurobi.ObjVal if status == GRB.OPTIMAL else gurobi.ObjBound))
    root_bound = bound if nodes <= 1 else min(bound, callback.root_bound)
    proved = status == GRB.OPTIMAL
    return MipResult(
        "optimal" if proved else "stopped", values, objective, bound, root_bound, nodes, callback.seconds
    )

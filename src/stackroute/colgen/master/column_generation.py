"""Column generation: solves the master over all routes, with a proved bound at every step."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from stackroute.colgen.context import SearchContext
from stackroute.colgen.master.bundle_method import BoundForecast, BundleMethod
from stackroute.colgen.master.restricted_master import (
    REDUCED_COST_TOLERANCE,
    VALUE_TOLERANCE,
    MasterSolution,
    RestrictedMaster,
)
from stackroute.colgen.master.scaling import BOUND_TOLERANCE
from stackroute.colgen.master.smoothing import DualSmoothing
from stackroute.colgen.pricing.beam_control import EXACT
from stackroute.colgen.pricing.oracle import PricedRoutes
from stackroute.colgen.pricing.subproblems import Graphs
from stackroute.errors import BackendError
from stackroute.problem.travel import Floats

# A pivot costs in proportion to the columns, and a dropped one is quickly found again.
_MOST_COLUMNS_FOR_A_ROW, _COLUMNS_KEPT_FOR_A_ROW, _SPARE_COLUMNS = 3.0, 1.0, 100
# Without smoothing, the duals swing back to columns that were dropped.
_SPARE_COLUMNS_UNSMOOTHED = 700
# A pricing that finds no route counts as this many mispricings, so the next is at the master's own duals.
_NOTHING_FOUND = 8
_LARGEST_PENALTY = 1e12
_PHASE_ONE_PENALTY, _PHASE_ONE_NOISE = 1e4, 1e-3

BoundFormula = Callable[[float, float], float]
"""A function that gives a bound from the value of some duals and the least reduced cost under them."""
StoppingRule = Callable[[float, MasterSolution], bool]
"""A function that says whether a bound and the master's solution are all that is needed."""


@dataclass(frozen=True)
class DualCertificate:
    """Duals that prove a bound.

    Attributes:
        duals: The duals.
        value: Their dual objective. A plan costs at least that plus its routes' reduced costs.
        least: A lower bound on every reduced cost.
        bound: The bound that follows.
    """

    duals: Floats
    value: float
    least: float
    bound: float

    def gap(self, cutoff: float) -> float:
        """Return a reduced cost that no route of a plan below `cutoff` reaches."""
        return max(cutoff - self.bound + self.least, 0.0) + BOUND_TOLERANCE


_NO_CERTIFICATE = DualCertificate(np.zeros(0), -math.inf, 0.0, -math.inf)


class ColumnGeneration:
    """Column generation on one restricted master.

    Attributes:
        graphs: The graphs that are priced.
        certificate: The best certificate of the last run.
        converged: Whether the last run went on until no route could improve the master.
    """

    def __init__(
        self, context: SearchContext, master: RestrictedMaster, graphs: Graphs, bound_from: BoundFormula
    ) -> None:
        self._context, self._master, self._bound_from = context, master, bound_from
        self.graphs = graphs
        self.certificate = _NO_CERTIFICATE
        self.converged = False

    def run_bundle_method(
        self,
        converged: Callable[[float, BoundForecast], bool],
        centre: Floats,
        centre_bound: float = -math.inf,
    ) -> tuple[Floats, float]:
        """Return a better stability centre and its bound, found without the LP.

        `converged` is given the proved bound and the forecast after each step.
        """
        context, master = self._context, self._master
        self.certificate, self.converged = _NO_CERTIFICATE, False
        if not context.settings.uses("bundle"):
            return centre, centre_bound
        dual_mapping = context.dual_mapping(master)

        def price(duals: Floats, level: int) -> tuple[PricedRoutes, float]:
            found = context.pricing.price(self.graphs, dual_mapping.at(duals), level)
            return found, self._record(duals, found)

        method = BundleMethod(context, master, centre, centre_bound)
        for level in range(EXACT + 1):
            forecast = method.improve(
                price, lambda forecast: converged(self.certificate.bound, forecast), level
            )
            proved = self.certificate.bound
            if forecast is None or converged(proved, replace(forecast, reached=proved)):
                break
        method.hand_over()
        return method.centre, method.value

    def run(
        self,
        enough: StoppingRule,
        centre: Floats | None = None,
        centre_bound: float = -math.inf,
        *,
        resume: bool = False,
    ) -> MasterSolution:
        """Solve the LP and price in turn, until `enough` holds or no route improves the master.

        Args:
            enough: The stopping rule.
            centre: A guess at the best duals, which is the first stability centre.
            centre_bound: The bound that they are known to give.
            resume: Whether the certificate from the bundle method still counts.

        Returns:
            The last solution of the LP.
        """
        context, master = self._context, self._master
        dual_mapping = context.dual_mapping(master)
        smoothing = DualSmoothing(centre, centre_bound, enabled=context.settings.uses("smoothing"))
        if not resume:
            self.certificate, self.converged = _NO_CERTIFICATE, False
        spare = _SPARE_COLUMNS if context.settings.uses("smoothing") else _SPARE_COLUMNS_UNSMOOTHED
        purged_at = math.inf
        while True:
            with context.statistics.timing("lp"):
                solution = master.solve(context.stop)
            context.statistics.counts["lp_solves"] += 1
            rows = len(solution.duals)
            # Dropping columns only after progress rules out cycling.
            if master.width > _MOST_COLUMNS_FOR_A_ROW * rows + 2 * spare and solution.objective < purged_at:
                master.keep_best(solution, int(_COLUMNS_KEPT_FOR_A_ROW * rows) + spare)
                purged_at = solution.objective - 1e-6
            misses = level = 0
            while not enough(self.certificate.bound, solution) and not self.converged:
                duals = smoothing.point(solution.duals, misses)
                found = context.pricing.price(self.graphs, dual_mapping.at(duals), level)
                if misses == 0 and found.routes:
                    smoothing.steer(solution.duals, master.subgradient(duals, found.routes[0]))
                smoothing.offer(duals, self._record(duals, found))
                if master.add_routes(found.routes, improving_on=solution.duals):
                    break
                if duals is not solution.duals:
                    misses += 1 if found.routes else _NOTHING_FOUND
                elif found.exact:
                    self.converged = True
                else:
                    level = min(level + 1, EXACT)
                    smoothing.forget_value()
            else:
                return solution

    def prove_infeasible(self, solution: MasterSolution) -> bool:
        """Return whether phase one proves a master infeasible that has converged with artificial columns.

        If it does not, the artificial columns get dearer.
        """
        assert solution.shortfall > VALUE_TOLERANCE
        master = self._master
        costs, penalty = master.costs, master.penalty
        if penalty > _LARGEST_PENALTY:
            raise BackendError("the master is too close to infeasible for this LP solver to decide")
        # Without costs every plan is worth 0, so a positive bound rules them all out.
        master.set_objective(costs.scaled(0.0, 0.0), _PHASE_ONE_PENALTY)
        self.run(lambda bound, found: bound > _PHASE_ONE_NOISE or found.objective <= _PHASE_ONE_NOISE)
        master.set_objective(costs, 8 * penalty)
        return self.certificate.bound > _PHASE_ONE_NOISE

    def _record(self, duals: Floats, found: PricedRoutes) -> float:
        """Keep the certificate if it is the best. Return the bound as if `found` had missed nothing."""
        value = self._master.dual_value(duals)
        if (
            found.least > -math.inf
            and (bound := self._bound_from(value, found.least)) > self.certificate.bound
        ):
            self.certificate = DualCertificate(duals, value, found.least, bound)
        return self._bound_from(value, min(found.best, -REDUCED_COST_TOLERANCE))

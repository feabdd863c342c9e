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
from stackroute.colgen.master.scaling import NOISE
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
# So many misses take the point all the way to the master's duals.
_NOTHING_FOUND = 8
_LARGEST_PENALTY = 1e12
_PHASE_ONE_PENALTY, _PHASE_ONE_NOISE = 1e4, 1e-3

Bound = Callable[[float, float], float]
"""From a certificate's value and least reduced cost."""
Enough = Callable[[float, MasterSolution], bool]
"""Whether a bound and the master's solution say all that is needed."""


@dataclass(frozen=True)
class DualCertificate:
    """A plan costs at least `value` plus its routes' reduced costs, none of which is less than `least`."""

    duals: Floats
    value: float
    least: float
    bound: float

    def gap(self, cutoff: float) -> float:
        """Every route of a plan below `cutoff` has a smaller reduced cost."""
        return max(cutoff - self.bound + self.least, 0.0) + NOISE


_NO_CERTIFICATE = DualCertificate(np.zeros(0), -math.inf, 0.0, -math.inf)


class ColumnGeneration:
    def __init__(
        self, context: SearchContext, master: RestrictedMaster, graphs: Graphs, bound_from: Bound
    ) -> None:
        self._context, self._master, self._bound_from = context, master, bound_from
        self.graphs = graphs
        self.certificate = _NO_CERTIFICATE
        """The best of the last run."""
        self.converged = False
        """Whether the last run went on until no route could improve the master."""

    def ascend(
        self,
        far_enough: Callable[[float, BoundForecast], bool],
        centre: Floats,
        centre_bound: float = -math.inf,
    ) -> tuple[Floats, float]:
        """Improves on the arguments of `run` without the LP. `far_enough` also gets the proved bound."""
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
            forecast = method.climb(
                price, lambda forecast: far_enough(self.certificate.bound, forecast), level
            )
            proved = self.certificate.bound
            if forecast is None or far_enough(proved, replace(forecast, seen=proved)):
                break
        method.hand_over()
        return method.centre, method.value

    def run(
        self,
        enough: Enough,
        centre: Floats | None = None,
        centre_bound: float = -math.inf,
        *,
        resume: bool = False,
    ) -> MasterSolution:
        """`centre` is a guess at the best duals, and `centre_bound` what they are known to be worth.

        With `resume`, the certificate of the method before it still counts.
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
        """For a converged master with artificial columns in use. If a plan may exist, they get dearer."""
        assert solution.shortfall > VALUE_TOLERANCE
        master = self._master
        costs, penalty = master.costs, master.penalty
        if penalty > _LARGEST_PENALTY:
            raise BackendError("the master is too close to infeasible for this LP solver to decide")
        # Without costs every plan is worth 0, so a positive bound rules them all out.
        master.set_objective(np.zeros_like(costs), _PHASE_ONE_PENALTY)
        self.run(lambda bound, found: bound > _PHASE_ONE_NOISE or found.objective <= _PHASE_ONE_NOISE)
        master.set_objective(costs, 8 * penalty)
        return self.certificate.bound > _PHASE_ONE_NOISE

    def _record(self, duals: Floats, found: PricedRoutes) -> float:
        """Keeps the certificate if it is the best. Returns the bound as if `found` had missed nothing."""
        value = self._master.dual_value(duals)
        if (
            found.least > -math.inf
            and (bound := self._bound_from(value, found.least)) > self.certificate.bound
        ):
            self.certificate = DualCertificate(duals, value, found.least, bound)
        return self._bound_from(value, min(found.best, -REDUCED_COST_TOLERANCE))

"""Column generation: solves the master over all routes, with a proved bound at every step."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from stackroute.colgen.ascent import Ascent, Outlook
from stackroute.colgen.effort import EXACT
from stackroute.colgen.fleet import Graphs
from stackroute.colgen.master import REDUCED_COST_TOLERANCE, VALUE_TOLERANCE, Master, Solution
from stackroute.colgen.pricing import Found
from stackroute.colgen.scale import NOISE
from stackroute.colgen.smoothing import Smoothing
from stackroute.colgen.workshop import Workshop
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
Enough = Callable[[float, Solution], bool]
"""Whether a bound and the master's solution say all that is needed."""


@dataclass(frozen=True)
class Certificate:
    """A plan costs at least `value` plus its routes' reduced costs, none of which is less than `least`."""

    duals: Floats
    value: float
    least: float
    bound: float

    def gap(self, cutoff: float) -> float:
        """Every route of a plan below `cutoff` has a smaller reduced cost."""
        return max(cutoff - self.bound + self.least, 0.0) + NOISE


_NO_CERTIFICATE = Certificate(np.zeros(0), -math.inf, 0.0, -math.inf)


class Generation:
    def __init__(self, workshop: Workshop, master: Master, graphs: Graphs, bound_from: Bound) -> None:
        self._workshop, self._master, self._bound_from = workshop, master, bound_from
        self.graphs = graphs
        self.certificate = _NO_CERTIFICATE
        """The best of the last run."""
        self.converged = False
        """Whether the last run went on until no route could improve the master."""

    def ascend(
        self, far_enough: Callable[[float, Outlook], bool], centre: Floats, centre_bound: float = -math.inf
    ) -> tuple[Floats, float]:
        """Improves on the arguments of `run` without the LP. `far_enough` also gets the proved bound."""
        workshop, master = self._workshop, self._master
        self.certificate, self.converged = _NO_CERTIFICATE, False
        if not workshop.settings.uses("bundle"):
            return centre, centre_bound
        price_list = workshop.price_list(master)

        def price(duals: Floats, level: int) -> tuple[Found, float]:
            found = workshop.pricing.price(self.graphs, price_list.at(duals), level)
            return found, self._record(duals, found)

        ascent = Ascent(workshop, master, centre, centre_bound)
        for level in range(EXACT + 1):
            outlook = ascent.climb(price, lambda outlook: far_enough(self.certificate.bound, outlook), level)
            proved = self.certificate.bound
            if outlook is None or far_enough(proved, replace(outlook, seen=proved)):
                break
        ascent.hand_over()
        return ascent.centre, ascent.value

    def run(
        self,
        enough: Enough,
        centre: Floats | None = None,
        centre_bound: float = -math.inf,
        *,
        resume: bool = False,
    ) -> Solution:
        """`centre` is a guess at the best duals, and `centre_bound` what they are known to be worth.

        With `resume`, the certificate of the ascent before it still counts.
        """
        workshop, master = self._workshop, self._master
        price_list = workshop.price_list(master)
        smoothing = Smoothing(centre, centre_bound, enabled=workshop.settings.uses("smoothing"))
        if not resume:
            self.certificate, self.converged = _NO_CERTIFICATE, False
        spare = _SPARE_COLUMNS if workshop.settings.uses("smoothing") else _SPARE_COLUMNS_UNSMOOTHED
        purged_at = math.inf
        while True:
            with workshop.tally.timing("lp"):
                solution = master.solve(workshop.stop)
            workshop.tally.counts["lp_solves"] += 1
            rows = len(solution.duals)
            # Dropping columns only after progress rules out cycling.
            if master.width > _MOST_COLUMNS_FOR_A_ROW * rows + 2 * spare and solution.objective < purged_at:
                master.keep_best(solution, int(_COLUMNS_KEPT_FOR_A_ROW * rows) + spare)
                purged_at = solution.objective - 1e-6
            misses = level = 0
            while not enough(self.certificate.bound, solution) and not self.converged:
                duals = smoothing.point(solution.duals, misses)
                found = workshop.pricing.price(self.graphs, price_list.at(duals), level)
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

    def prove_infeasible(self, solution: Solution) -> bool:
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

    def _record(self, duals: Floats, found: Found) -> float:
        """Keeps the certificate if it is the best. Returns the bound as if `found` had missed nothing."""
        value = self._master.dual_value(duals)
        if (
            found.least > -math.inf
            and (bound := self._bound_from(value, found.least)) > self.certificate.bound
        ):
            self.certificate = Certificate(duals, value, found.least, bound)
        return self._bound_from(value, min(found.best, -REDUCED_COST_TOLERANCE))

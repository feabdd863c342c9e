"""Scaling of costs into the range where a solver's absolute tolerances are harmless."""

import math

import numpy as np

from stackroute.backends.mip import MipResult
from stackroute.backends.model import Model, Variable
from stackroute.control import StopToken
from stackroute.control.polling import polled
from stackroute.problem.travel import Floats

# The range into which the length of a tour is scaled.
_SMALLEST_TOUR, _LARGEST_TOUR = 1e3, 1e8
_SOLVER_NOISE = 1e-6
# With integer costs, a proof is exact for a tour shorter than `_EXACT_BELOW`. Such a tour scales one unit of
# cost to at least `_SMALLEST_UNIT`, which is far above the solver's noise.
_EXACT_BELOW, _SMALLEST_UNIT = 1e11, 2.0**-10
# Half of the resolution that docs/correctness.md promises for all other costs.
_RESOLUTION = 5e-9
# A solver's tolerances explain a difference up to this share of the objective, and no more.
_LARGEST_ERROR = 1e-5

IMPRECISE = "the solver's tolerances are too coarse for these costs; another backend may prove the optimum"


class ScaledObjective:
    """The objective of a model, rescaled in place by a power of two, which is exact.

    Args:
        model: A model whose leading columns are its arcs.
        costs: The cost of each arc.
        known_length: The value of a feasible plan. Dearer arcs, such as those that a user forbids with a
            huge cost, are fixed at 0 so that they do not set the scale.
        fixed_cost: What a plan costs on top of its arcs.
        stop: If it fires during the scaling, `Stopped` is raised.
    """

    def __init__(
        self,
        model: Model,
        costs: Floats,
        known_length: float | None,
        fixed_cost: float,
        stop: StopToken | None = None,
    ) -> None:
        useful = costs <= (math.inf if known_length is None else known_length)
        self._fixed_cost, self._arcs = fixed_cost, costs.size
        self._integral = bool(np.all(costs[useful] == np.rint(costs[useful])))
        typical = known_length or float(costs[useful].max(initial=0.0)) or 1.0
        self._typical, self._scale = typical, 1.0
        if typical > _LARGEST_TOUR:
            self._scale = 2.0 ** math.floor(math.log2(_LARGEST_TOUR / typical))
        elif typical < _SMALLEST_TOUR and not self._integral:
            self._scale = 2.0 ** min(math.ceil(math.log2(_SMALLEST_TOUR) - math.log2(typical)), 1023)
        for arc in polled(np.flatnonzero(~useful | (self._scale != 1)).tolist(), stop or StopToken()):
            name, cost, lower, upper, integer = model.variables[arc]
            cost, upper = (cost * self._scale, upper) if useful[arc] else (0.0, 0.0)
            model.variables[arc] = Variable(name, cost, lower, upper, integer)

    def resolves(self, length: float) -> bool:
        """Return whether the scale suits a plan of this length, so that a proof of it can be trusted."""
        if length == 0 or self._is_exact(length):
            return length == 0 or self._scale >= _SMALLEST_UNIT
        return length * self._scale >= 0.1 * min(_SMALLEST_TOUR, self._typical * self._scale)

    def _is_exact(self, length: float) -> bool:
        return self._integral and length < _EXACT_BELOW

    def conclusion(self, answer: MipResult, length: float | None) -> tuple[bool, float | None]:
        """Return whether a solver's answer is a proof, and its bound on the plan's cost.

        The bound of a proof is the solver's own objective value, which the result compares with the
        checker's cost. A value that misses `length` by a solver's tolerance is only a bound.

        Args:
            answer: What the solver made of the scaled model.
            length: The best plan's value in the unscaled model, or `None` without a plan.
        """
        if answer.status != "optimal" or length is None:
            return answer.status == "infeasible", self.bound(answer.bound)
        value = max(answer.bound, 0.0) / self._scale
        if self._is_exact(length):
            value = float(round(value))
        error = abs(value - length)
        if (0.0 if self._is_exact(length) else _RESOLUTION * length) < error <= _LARGEST_ERROR * length:
            return False, self.bound(answer.bound * (1 - 2 * _LARGEST_ERROR))
        return True, value + self._fixed_cost

    def cost(self, objective: float) -> float:
        """Return the cost of a plan with this scaled objective."""
        return objective / self._scale + self._fixed_cost

    def relaxed_cost(self, objective_bound: float) -> float:
        """Return a relaxation's value as a bound on the plan's cost, not rounded up."""
        return min(self.cost(objective_bound), self.bound(objective_bound) or 0.0)

    def bound(self, objective_bound: float) -> float | None:
        """Return a scaled bound as a safe bound on the plan's cost. Whole distances round it up."""
        if not math.isfinite(objective_bound):
            return None
        # Far below the scale, every arc's cost may lie within the solver's tolerance and be overlooked.
        overlooked = 1 if self.resolves(objective_bound / self._scale) else self._arcs
        length = max(objective_bound - overlooked * _SOLVER_NOISE, 0.0) / self._scale
        if self._integral:
            length = math.ceil(length - 1e-5 - 1e-9 * length)
        return length + self._fixed_cost

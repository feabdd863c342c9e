"""Two ways to estimate a child's bound in strong branching."""

import numpy as np

from stackroute.colgen.master.cutting_plane_model import CuttingPlaneModel
from stackroute.colgen.master.restricted_master import RestrictedMaster
from stackroute.control import StopToken
from stackroute.problem.indexed import Path
from stackroute.problem.travel import Floats

_STEP = 1.0


class LpTrial:
    """The estimate from the restricted master's LP."""

    def __init__(self, master: RestrictedMaster, stop: StopToken) -> None:
        self._master, self._stop = master, stop

    def solve(self) -> tuple[float, Floats]:
        """Return the objective and the duals."""
        solution = self._master.solve(self._stop)
        return solution.objective, solution.duals

    def add(self, routes: list[Path], duals: Floats) -> bool:
        """Add the routes that improve on the duals, and return whether there were any."""
        return self._master.add_routes(routes, improving_on=duals) > 0


class BundleTrial:
    """The estimate from one step of the bundle method. `centre` has no duals yet for the trial rows."""

    def __init__(self, master: RestrictedMaster, centre: Floats, stop: StopToken) -> None:
        self._master, self._stop = master, stop
        self._centre = np.pad(centre, (0, master.indexed.requests + len(master.rows) - len(centre)))
        self._model = CuttingPlaneModel(master, self._centre)

    def solve(self) -> tuple[float, Floats]:
        """Return the dual objective and the duals after the step."""
        self._model.follow_sides()
        point = self._model.propose(self._centre, _STEP, self._stop)
        duals = self._centre if point is None else point.duals
        return self._master.dual_value(duals), duals

    def add(self, routes: list[Path], duals: Floats) -> bool:
        """Add routes, and return whether there were any."""
        self._model.add(routes)
        # The children start from the master's routes.
        self._master.add_routes(routes)
        return bool(routes)

"""Two ways to estimate the master's objective, and its duals, once a trial row has sides."""

import numpy as np

from stackroute.colgen.layout import Path
from stackroute.colgen.master.cutting_plane_model import CuttingPlaneModel
from stackroute.colgen.master.restricted_master import RestrictedMaster
from stackroute.control import StopToken
from stackroute.problem.travel import Floats

_STEP = 1.0


class LpTrial:
    def __init__(self, master: RestrictedMaster, stop: StopToken) -> None:
        self._master, self._stop = master, stop

    def solve(self) -> tuple[float, Floats]:
        solution = self._master.solve(self._stop)
        return solution.objective, solution.duals

    def add(self, routes: list[Path], duals: Floats) -> bool:
        """False if they change nothing."""
        return self._master.add_routes(routes, improving_on=duals) > 0


class BundleTrial:
    """One step of the bundle method from `centre`, which has no duals yet for the trial rows."""

    def __init__(self, master: RestrictedMaster, centre: Floats, stop: StopToken) -> None:
        self._master, self._stop = master, stop
        self._centre = np.pad(centre, (0, master.layout.requests + len(master.rows) - len(centre)))
        self._model = CuttingPlaneModel(master, self._centre)

    def solve(self) -> tuple[float, Floats]:
        self._model.follow_sides()
        proposal = self._model.propose(self._centre, _STEP, self._stop)
        duals = self._centre if proposal is None else proposal.duals
        return self._master.dual_value(duals), duals

    def add(self, routes: list[Path], duals: Floats) -> bool:
        self._model.add(routes)
        # The children start from the master's routes.
        self._master.add_routes(routes)
        return bool(routes)

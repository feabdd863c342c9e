"""The solvers that PuLP finds, behind both protocols."""

import importlib.util
import inspect
import math
import os
import shutil
from contextlib import closing
from importlib import metadata

import pulp

from stackroute.backends.cbc import Cbc
from stackroute.backends.lp import LinearProgram
from stackroute.backends.mip import MipOptions, MipResult
from stackroute.backends.model import Model
from stackroute.backends.pulp_lp import PulpLp
from stackroute.backends.pulp_problem import PulpRunner
from stackroute.backends.pulp_process import PulpProcess
from stackroute.backends.pulp_tuning import TUNED_SOLVERS
from stackroute.backends.rounds import solve_in_rounds
from stackroute.backends.session import SolverSession
from stackroute.errors import BackendError

# PuLP cannot set their gap, but it is 0 by default.
_EXACT_BY_DEFAULT = ("GLPK_CMD", "PYGLPK")


class PulpSolver:
    """One of PuLP's solvers, behind both protocols.

    Args:
        name: PuLP's name for it, or `None` for PuLP's own CBC.
        session: The owner of its process. Without one, each LP or MIP has a process of its own.

    Raises:
        BackendError: If PuLP does not find the solver, or cannot set its gap to 0, or if it has no licence.
    """

    def __init__(self, name: str | None, session: SolverSession | None) -> None:
        self._session = session
        self.version = metadata.version("pulp")
        if not self.version.startswith("3."):
            raise BackendError(
                f"the pulp backend needs PuLP 3, not {self.version}; run: pip install 'pulp<4'"
            )
        self._name = "PULP_CBC_CMD" if name is None else _known_name(name)
        self._cbc = _find_cbc(self._name)
        self._keywords = frozenset() if self._cbc else _usable_keywords(self._name)
        if self._name == "GUROBI" and session is None:
            # A solve takes its one licence in the solver's process, so only a mere inquiry tries it here.
            from stackroute.backends.gurobi_lp import licensed_version

            licensed_version(None)
        self._is_tuned = bool(self._cbc) or self._name in TUNED_SOLVERS
        self.infinity = 1e20 if "SCIP" in self._name else math.inf
        self.takes_start = bool(self._cbc) or "warmStart" in self._keywords

    def create_lp(self) -> LinearProgram:
        """Return an empty linear program."""
        return self._lp(self._session, check_duals=not self._is_tuned)

    def _lp(self, session: SolverSession | None, *, check_duals: bool) -> LinearProgram:
        if self._name == "SCIP_PY":
            # PuLP reads no duals from SCIP, so its LPs go to SCIP's own LP interface.
            from stackroute.backends.scip_lp import ScipLp

            return ScipLp()
        return PulpLp(self._runner(session), check_duals=check_duals)

    def solve_mip(self, model: Model, options: MipOptions) -> MipResult:
        """Solve a model by the MIP protocol, in rounds."""
        session = self._session or SolverSession()
        with closing(self._runner(session)) as runner, self._lp(session, check_duals=False) as root_lp:
            return solve_in_rounds(
                model,
                options,
                root_lp,
                lambda relaxed, settings, on_solution: runner.solve(relaxed, settings).result,
                precise=self._is_tuned,
            )

    def _runner(self, session: SolverSession | None) -> PulpRunner:
        return Cbc(self._cbc) if self._cbc else PulpProcess(self._name, self._keywords, session)


def other_solver_names() -> list[str]:
    """Return the names of the solvers that PuLP finds on this machine, apart from its own CBC."""
    return [name for name in dict.fromkeys(pulp.listSolvers()) if name != "PULP_CBC_CMD" and _is_found(name)]


def _known_name(name: str) -> str:
    known: list[str] = pulp.listSolvers()
    if matches := [other for other in known if other.lower() == name.lower()]:
        return matches[0]
    raise BackendError(f"PuLP has no solver {name!r}; `stackroute backends` lists those that it finds")


def _find_cbc(name: str) -> str | None:
    if name not in ("PULP_CBC_CMD", "COIN_CMD"):
        return None
    if path := shutil.which(pulp.PULP_CBC_CMD.pulp_cbc_path if name == "PULP_CBC_CMD" else "cbc"):
        return os.path.abspath(path)  # noqa: PTH100
    raise BackendError(f"PuLP does not find the CBC of its solver {name} on this machine")


def _is_found(name: str) -> bool:
    if name == "GUROBI":
        # PuLP's own test would print Gurobi's banner.
        return importlib.util.find_spec("gurobipy") is not None
    try:
        return bool(pulp.getSolver(name, msg=False).available())
    except Exception:  # Each of PuLP's solvers fails in its own way.
        return False


def _usable_keywords(name: str) -> frozenset[str]:
    if not _is_found(name):
        raise BackendError(f"PuLP does not find its solver {name} on this machine")
    # The class of the solver that PuLP lists as CyLP is CYLP.
    solver = getattr(pulp, name, None) or getattr(pulp, name.upper())
    keywords = frozenset(inspect.signature(solver).parameters)
    if "gapRel" not in keywords and name not in _EXACT_BY_DEFAULT:
        raise BackendError(f"PuLP cannot set the gap of {name} to 0, so that solver would prove nothing")
    return keywords

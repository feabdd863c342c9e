"""The backends by name, and what each can do."""

import importlib
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from stackroute.backends._screening import has_empty_range
from stackroute.backends.evaluation import solve_without_variables, unsolved
from stackroute.backends.lp import LinearProgram
from stackroute.backends.mip import MipOptions, MipResult, MipSolver
from stackroute.backends.model import Model
from stackroute.backends.session import current_session
from stackroute.errors import BackendError


@dataclass(frozen=True)
class Capabilities:
    """What a backend does natively, and so quickly. Every backend honours both protocols.

    Attributes:
        lazy_callback: It adds lazy rows within one search, and not in rounds.
        cut_callback: It adds cuts within one search.
        warm_start: It uses a starting solution.
        incremental_lp: Its LPs keep their basis between solves.
    """

    lazy_callback: bool = False
    cut_callback: bool = False
    warm_start: bool = False
    incremental_lp: bool = False


@dataclass(frozen=True)
class Backend:
    """A solver that is ready to use, as `load_backend` returns it.

    Attributes:
        name: The name by which it was loaded.
        version: The solver's version, or PuLP's.
        capabilities: What it does natively.
    """

    name: str
    version: str
    capabilities: Capabilities
    _mip_solver: MipSolver
    _lp_factory: Callable[[], LinearProgram]
    _infinity: float = math.inf

    def solve_mip(self, model: Model, options: MipOptions) -> MipResult:
        """Solve a mixed-integer program with a gap of 0.

        Args:
            model: The model, without its lazy rows.
            options: The limits, the start and the generator of lazy rows and cuts.

        Returns:
            The status, the best solution and the bound.

        Raises:
            BackendError: If the model is unbounded or holds an unusable number, or the solver fails.
        """
        if not model.variables:
            return solve_without_variables(model, options)
        if has_empty_range(model, self._infinity, options.stop):
            return MipResult("infeasible", bound=math.inf)
        if options.stop.stopped():
            return unsolved(model, options)
        return self._mip_solver(model, options)

    def create_lp(self, model: Model | None = None) -> LinearProgram:
        """Return a linear program, which the caller should close.

        Args:
            model: A model whose relaxation it holds. Without one it is empty.
        """
        program = self._lp_factory()
        if model is not None:
            program.add_relaxation(model)
        return program


_WITH_CALLBACKS = Capabilities(lazy_callback=True, cut_callback=True, warm_start=True, incremental_lp=True)


def _scip(name: str) -> Backend:
    from stackroute.backends import scip_lp, scip_mip

    return Backend(
        name, scip_lp.version(), _WITH_CALLBACKS, scip_mip.solve_mip, scip_lp.ScipLp, scip_mip.INFINITY
    )


def _highs(name: str) -> Backend:
    from stackroute.backends import highs_lp, highs_mip

    capabilities = Capabilities(warm_start=True, incremental_lp=True)
    return Backend(name, highs_lp.version(), capabilities, highs_mip.solve_mip, highs_lp.HighsLp)


def _gurobi(name: str) -> Backend:
    from stackroute.backends import gurobi_lp, gurobi_mip

    session = current_session()
    solve_mip, create_lp = partial(gurobi_mip.solve_mip, session), partial(gurobi_lp.GurobiLp, session)
    return Backend(name, gurobi_lp.licensed_version(session), _WITH_CALLBACKS, solve_mip, create_lp)


def _pulp(name: str) -> Backend:
    from stackroute.backends.pulp_backend import PulpSolver

    solver = PulpSolver(name.removeprefix("pulp:") if name != "pulp" else None, current_session())
    capabilities = Capabilities(warm_start=solver.takes_start)
    return Backend(name, solver.version, capabilities, solver.solve_mip, solver.create_lp, solver.infinity)


# name: the module that it needs, what to install to get it, and its loader
_BACKENDS = {
    "scip": ("pyscipopt", "pyscipopt", _scip),
    "gurobi": ("gurobipy", "gurobipy", _gurobi),
    "highs": ("highspy", "highspy", _highs),
    "pulp": ("pulp", "'pulp<4'", _pulp),
}
BACKEND_NAMES = tuple(_BACKENDS)


def load_backend(name: str) -> Backend:
    """Return the backend of this name, ready to solve.

    Args:
        name: `scip`, `gurobi`, `highs`, `pulp` or `pulp:NAME`.

    Raises:
        BackendError: If it is unknown, not installed or not licensed. The message says which.
    """
    family = "pulp" if name.startswith("pulp:") else name
    if family not in _BACKENDS:
        raise BackendError(f"there is no backend {name!r}; choose {', '.join(BACKEND_NAMES)} or pulp:NAME")
    module, requirement, loader = _BACKENDS[family]
    try:
        importlib.import_module(module)
    except (ImportError, OSError) as error:
        missing = isinstance(error, ModuleNotFoundError) and error.name == module
        state = "is not installed" if missing else f"fails to load ({' '.join(str(error).split())})"
        raise BackendError(
            f"the {family} backend needs {module}, which {state}; run: pip install {requirement}"
        ) from error
    return loader(name)


def known_backend_names() -> list[str]:
    """Return the four backends, available or not, and `pulp:NAME` for each other solver that PuLP finds."""
    try:
        load_backend("pulp")
    except BackendError:
        return list(BACKEND_NAMES)
    from stackroute.backends.pulp_backend import other_solver_names

    return [*BACKEND_NAMES, *(f"pulp:{name}" for name in other_solver_names())]
